import { z, type ZodType } from 'handfast-zod';
import { checkName } from '../../core/gate/names';
import { decodeText } from '../../support/bytes';
import { HandfastError } from '../../support/errors';
import { badField } from './refusal';

/** Text that the broker's own check accepts, so that a refusal names the field. */
export function checkedText(check: (text: string) => void): ZodType<string> {
  return z.string().superRefine((text, context) => {
    try {
      check(text);
    } catch (error) {
      if (!(error instanceof HandfastError)) throw error;
      context.addIssue(error.message);
    }
  });
}

export const nameText = checkedText((text) => checkName(text, 'It'));

/** Clients send null for what they were not given. */
export function optional<T>(schema: ZodType<T>): ZodType<T | undefined> {
  return schema.nullish().transform((value) => value ?? undefined);
}

/** Clients send null or an empty text for what their user left out. */
export const optionalText = z
  .string()
  .nullish()
  .transform((text) => text || undefined);

export const MAX_TAGS = 100;

export const tagList = z
  .array(z.string())
  .max(MAX_TAGS)
  .nullish()
  .transform((tags) => tags ?? []);

/** Node's own decoding skips whatever is not base64. Some clients break theirs into lines. */
export function decodeContent(content: string, field: string): string {
  const digits = content.replace(/\r?\n/g, '').replace(/={1,2}$/, '');
  if (/[^A-Za-z0-9+/]/.test(digits) || digits.length % 4 === 1) throw badField(field, 'It is not base64.');
  return decodeText(Buffer.from(digits, 'base64'), field);
}
