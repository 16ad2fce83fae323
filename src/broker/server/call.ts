import type { Request } from 'express';
import type { ZodType } from 'handfast-zod';
import { decodeText } from '../../support/bytes';
import { parseJson, type Json } from '../../support/json';
import { groupBy } from '../../support/lists';
import { Refusal } from './refusal';
import type { Call } from './route';

const SOURCE = 'The request body';
const SHOWN_ERRORS = 20;

type CallContext = Pick<Call, 'store' | 'settings' | 'baseUrl' | 'limitedTo'>;

export function callOf(request: Request, bytes: Buffer, context: CallContext): Call {
  const params: Record<string, string | string[] | undefined> = request.params;
  const optionalParam = (name: string): string | undefined => {
    const value = params[name];
    return Array.isArray(value) ? value.join('/') : value;
  };
  const text = (): string => decodeText(bytes, SOURCE);
  let json: Json | undefined;
  return {
    ...context,
    target: request.url,
    query: new URLSearchParams(request.url.replace(/^[^?]*/, '')),
    optionalParam,
    param(name) {
      const value = optionalParam(name);
      if (value === undefined) throw new Error(`The route has no parameter "${name}".`);
      return value;
    },
    text,
    body(schema) {
      json ??= bytes.length === 0 ? {} : parseJson(text(), SOURCE);
      return checkedBody(json, schema);
    },
  };
}

function checkedBody<T>(json: Json, schema: ZodType<T>): T {
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const byField = groupBy(parsed.error.issues.slice(0, SHOWN_ERRORS), ({ path }) => path.join('.') || 'body');
  const fields = Object.fromEntries(
    [...byField].map(([field, issues]) => [field, issues.map(({ message }) => message)]),
  );
  throw new Refusal(400, `${SOURCE} has faults in: ${Object.keys(fields).join(', ')}.`, fields);
}
