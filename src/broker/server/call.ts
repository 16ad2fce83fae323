import type { Request } from 'express';
import type { ZodType } from 'handfast-zod';
import { decodeText } from '../../support/bytes';
import { parseJson, type Json } from '../../support/json';
import { groupBy } from '../../support/lists';
import { Refusal } from './refusal';
import type { Call } from './route';

const SOURCE = 'The request body';
const SHOWN_FAULTS = 20;

type CounterpartFacts = Pick<Call, 'store' | 'settings' | 'baseUrl' | 'limitedTo'>;

export function callOf(request: Request, bytes: Buffer, surroundings: CounterpartFacts): Call {
  const params: Record<string, string | string[] | undefined> = request.params;
  const optionalParam = (name: string): string | undefined => {
    const value = params[name];
    return Array.isArray(value) ? value.join('/') : value;
  };
  const text = (): string => decodeText(bytes, SOURCE);
  let json: Json | undefined;
  return {
    ...surroundings,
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
      return fitted(json, schema);
    },
  };
}

function fitted<T>(json: Json, schema: ZodType<T>): T {
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const faults = groupBy(parsed.error.issues.slice(0, SHOWN_FAULTS), ({ path }) => path.join('.') || 'body');
  const fields = Object.fromEntries(
    [...faults].map(([field, issues]) => [field, issues.map(({ message }) => message)]),
  );
  throw new Refusal(400, `${SOURCE} has faults in: ${Object.keys(fields).join(', ')}.`, fields);
}
