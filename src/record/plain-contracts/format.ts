import type { ErrorObject } from 'ajv';
import type { JsonSchema, Scalar } from '../../core/schema/json-schema';
import { schemaMismatches } from '../../core/schema/mismatches';
import { Validator } from '../../core/schema/validator';
import { isObject, own, withPlainNumbers, type Json, type JsonObject } from '../../support/json';
import type { ValuePath } from '../../support/json-path';
import { suggestion } from '../../support/nearest-name';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- the file that editors use lies outside src/
const FORMAT = require('../../../schemas/plain-contract.schema.json') as JsonSchema;

/** The keywords of a matcher that mean what they do in JSON Schema, by the type that they imply. */
export const BOUNDS = {
  string: ['minLength', 'maxLength'],
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
  array: ['minItems', 'maxItems'],
} as const;

export interface Matcher extends Pick<JsonSchema, (typeof BOUNDS)[keyof typeof BOUNDS][number]> {
  type?: JsonSchema['type'];
  enum?: Scalar[];
  pattern?: string;
  format?: string;
  items?: Matcher;
  properties?: Matchers;
  optional?: boolean;
  nullable?: boolean;
  fromState?: string;
}

export type Matchers = Record<string, Matcher>;

export interface PlainMessage {
  headers?: JsonObject;
  body?: Json;
  /** Read these with `matchersOf`. */
  matchers?: JsonObject;
}

type PlainState = string | { name: string; params?: JsonObject };

export interface PlainInteraction {
  interaction: string;
  given?: PlainState | PlainState[];
  request: PlainMessage & { method: string; path: string; params?: JsonObject; query?: JsonObject };
  response: PlainMessage & { status: number };
}

export function matchersOf({ matchers = {} }: PlainMessage): { path?: Matcher } & {
  [Part in 'params' | 'query' | 'headers' | 'body']?: Matchers;
} {
  return withPlainNumbers(matchers) as object;
}

/** Holds a file to the JSON Schema that editors use, so that the two cannot disagree. */
export function interactionsIn(file: Json): { plain: PlainInteraction; location: ValuePath }[] {
  checkFormat(withPlainNumbers(file));
  const wrapped = isObject(file) ? own(file, 'interactions') : undefined;
  const list = wrapped ?? file;
  const found = Array.isArray(list)
    ? list.map((plain, index) => ({ plain, location: wrapped ? ['interactions', index] : [index] }))
    : [{ plain: file, location: [] }];
  return found as unknown as { plain: PlainInteraction; location: ValuePath }[];
}

function checkFormat(file: Json): void {
  if (isObject(file) && 'consumer' in file && 'metadata' in file) {
    throw new PlainContractError([], 'is a pact already, not a plain contract');
  }
  const validator = Validator.of(FORMAT);
  const errors = validator.errors(file);
  // A misspelt key is also a missing one, and says more.
  const error = errors.find(({ keyword }) => keyword === 'additionalProperties') ?? errors[0];
  if (error === undefined) return;
  // The format has no unions, so each error is one mismatch.
  const mismatch = schemaMismatches(validator, file)[errors.indexOf(error)] ?? schemaMismatches(validator, file)[0];
  throw new PlainContractError((mismatch?.at ?? []) as ValuePath, causeOf(error) ?? `must be ${mismatch?.expected}`);
}

const USUAL_NAMES: Record<string, string[]> = {
  description: ['interaction'],
  name: ['interaction'],
  state: ['given'],
  states: ['given'],
  providerState: ['given'],
  providerStates: ['given'],
  url: ['path'],
  regex: ['pattern'],
  required: ['optional'],
  const: ['enum'],
  min: ['minItems', 'minimum', 'minLength'],
  max: ['maxItems', 'maximum', 'maxLength'],
};

function causeOf({ keyword, params, data, schema, parentSchema }: ErrorObject): string | undefined {
  switch (keyword) {
    case 'additionalProperties': {
      const key = String(params.additionalProperty);
      const known = Object.keys((parentSchema as JsonSchema).properties ?? {});
      return `is not a known key.${adviceOn(key, known, isObject(own(data as JsonObject, key)))}`;
    }
    case 'enum': {
      const known = schema as string[];
      const advice =
        typeof data === 'string' ? suggestion(data, known) : ' For a value that may be null, add "nullable"';
      return `must be one of ${known.join(', ')}.${advice}`;
    }
    case 'type':
      return `must be of the type ${[schema].flat().join(' or ')}`;
    case 'required':
      return 'is missing';
    case 'pattern':
    case 'minLength':
    case 'minItems':
    case 'minProperties':
      return 'is empty';
    default:
      return undefined;
  }
}

function adviceOn(key: string, known: string[], holdsObject: boolean): string {
  const usual = own(USUAL_NAMES, key)?.filter((name) => known.includes(name)) ?? [];
  if (usual.length > 0) return ` Use "${usual.join('" or "')}"`;
  if (key === 'consumer' || key === 'provider') return ` Give it as --${key}`;
  if (key === 'matchers') return ' Put it inside "request" or "response"';
  const nesting = ' The matcher of a nested field goes under its path, such as "a.b", or under "properties"';
  return suggestion(key, known) + (holdsObject && known.includes('properties') ? nesting : '');
}

/** Something wrong in a plain contract. The message is shown after the name of its location. */
export class PlainContractError extends Error {
  constructor(
    readonly location: ValuePath,
    cause: string,
  ) {
    super(cause);
  }
}
