import { codedError } from '../../support/errors';

const MAX_NAME_LENGTH = 255;

/** Refuses a name, version, branch or tag that a database or a terminal would not give back as it was written. */
export function checkName(value: string, what: string): void {
  const cause = whyInvalid(value);
  if (cause !== undefined) throw codedError('invalid-name', `${what} ${cause}.`);
}

export function checkOptionalName(value: string | undefined, what: string): void {
  if (value !== undefined) checkName(value, what);
}

function whyInvalid(value: string): string | undefined {
  if (value.trim() === '') return 'is empty';
  if (value.length > MAX_NAME_LENGTH) return `is longer than ${MAX_NAME_LENGTH} characters`;
  if (/[\p{Cc}\p{Cs}]/u.test(value)) return 'holds a line break or another character that is not text';
  return undefined;
}

const FILLER_WORDS = new Set(['', 'api', 'provider', 'service']);

/** Equal for names that probably mean one application, such as `Shop`, `shops` and `shop-api`. */
export function resemblanceKey(name: string): string {
  return name
    .normalize()
    .replace(/\p{Cf}/gu, '')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[\s_-]+/)
    .map((word) => word.replace(/s$/, ''))
    .filter((word) => !FILLER_WORDS.has(word))
    .join(' ');
}

/** The first branch or tag with such a name becomes its application's main branch. */
export function isMainBranchName(name: string): boolean {
  return ['main', 'master', 'develop'].includes(name);
}
