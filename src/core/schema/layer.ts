import { TextDecoder } from 'node:util';
import { isObject, own, type Json, type JsonObject } from '../../support/json';
import { formatPath, type Segment } from '../../support/json-path';
import { mismatch, type Mismatch } from '../match/mismatch';
import { bodyKind, fieldsOf, textOf } from '../pact/body';
import { headerValues, type ActualRequest, type HttpMessage } from '../pact/model';
import { paramsOf } from '../pact/path-template';
import { under } from '../pact/rules';
import type { Unchecked } from './from-zod';
import type { JsonSchema } from './json-schema';
import { describe, schemaProblems, type Problem } from './problems';
import { problemsOfClosest, shapeOf, shapeProblems } from './shape';
import { Validator } from './validator';

/** The key in an interaction's `comments`. */
export const LAYER_KEY = 'handfast';

/** The second layer of a contract: what `schema()` means beyond Pact's matching rules. */
export interface Layer {
  version: 1;
  /** The request's path with its `{placeholders}`, if it has any. */
  path?: string;
  request?: Check[];
  /** For a message too. */
  response?: Check[];
}

/** An interaction's `comments` with this layer, or nothing if the layer would say nothing. */
export function commentsWith({ path, request = [], response = [] }: Omit<Layer, 'version'>): JsonObject | undefined {
  if (path === undefined && request.length + response.length === 0) return undefined;
  const layer: Layer = {
    version: 1,
    ...(path !== undefined && { path }),
    ...(request.length > 0 && { request }),
    ...(response.length > 0 && { response }),
  };
  return { [LAYER_KEY]: layer } as unknown as JsonObject;
}

/** At the top, `at` starts with `body`, `path`, or `header`, `query`, `params` or `metadata` and a name. */
export type Check = SchemaCheck | SomeItemCheck;

export interface SchemaCheck {
  at: Segment[];
  schema: JsonSchema;
  example: Json;
  unchecked?: Unchecked[];
}

/** One item of the list must pass all of these. */
export interface SomeItemCheck {
  at: Segment[];
  some: Check[];
}

/** The checks that hold a schema, each with its whole path. */
export function schemaChecks(checks: readonly Check[] = []): SchemaCheck[] {
  return checks.flatMap((check) =>
    'some' in check
      ? schemaChecks(check.some).map((inner) => ({
          ...inner,
          at: [...check.at, { any: 'item' as const }, ...inner.at],
        }))
      : [check],
  );
}

export function formatPlace([part, ...rest]: readonly Segment[]): string {
  if (part === 'body') return formatPath(rest);
  const [name, ...inner] = rest;
  return formatPath(inner, [part, name].filter((word) => typeof word === 'string').join('.'));
}

/** How a request or response breaks the second layer. `expected` says how its body is to be read. */
export function layerMismatches(
  checks: readonly Check[] = [],
  expected: HttpMessage,
  actual: HttpMessage | ActualRequest,
  pathTemplate?: string,
): Mismatch[] {
  if (checks.length === 0) return [];
  const kind = bodyKind(expected);
  const json = kind === 'json' ? parseAsClientsDo(actual) : undefined;

  const problemsOf = (check: Check): Problem[] => {
    const [part, name, ...inner] = check.at;
    if (part === 'body' && kind === 'json') return under(part, problemsAt(check.at.slice(1), check, json));
    if (typeof name !== 'string') {
      const text = part === 'body' ? textOf(actual) : 'path' in actual ? actual.path : undefined;
      return under(part ?? '', problemsAt([], check, text));
    }
    const value = fromText(textValues(part, name, actual, pathTemplate), check, inner);
    return under(part ?? '', under(name, problemsAt(inner, check, value)));
  };
  return checks.flatMap(problemsOf).map(({ at, expected, actual }) => mismatch(formatPlace(at), expected, actual));
}

function parseAsClientsDo(message: HttpMessage): Json | undefined {
  try {
    return JSON.parse(new TextDecoder().decode(message.body?.bytes)) as Json;
  } catch {
    return undefined;
  }
}

function textValues(
  part: Segment | undefined,
  name: string,
  actual: HttpMessage | ActualRequest,
  pathTemplate = '',
): string[] {
  if (part === 'header') return headerValues(actual.headers, name) ?? [];
  if (part === 'body') return own(fieldsOf(actual), name) ?? [];
  if (!('path' in actual)) return [];
  return own(part === 'query' ? actual.query : paramsOf(pathTemplate, actual.path), name) ?? [];
}

/** Text is read as the type that the example has: a number, a boolean, or a list of values. */
function fromText(texts: string[], check: Check, inner: Segment[]): Json | undefined {
  const example = schemaChecks([check])[0]?.example;
  const sample = Array.isArray(example) ? example[0] : example;
  const read = (text: string): Json => {
    if (typeof sample === 'number' && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text)) return Number(text);
    return typeof sample === 'boolean' && /^(true|false)$/.test(text) ? text === 'true' : text;
  };
  if (Array.isArray(example) || inner.length > 0 || 'some' in check) return texts.map(read);
  // Clients see a repeated header as one, joined by commas.
  if (check.at[0] === 'header' && texts.length > 1) return read(texts.join(', '));
  return texts.length > 1 ? texts : texts.map(read)[0];
}

function problemsAt([segment, ...rest]: Segment[], check: Check, value: Json | undefined): Problem[] {
  if (segment === undefined) return 'some' in check ? someItemProblems(check, value) : valueProblems(check, value);
  const wantsList = typeof segment === 'number' || (typeof segment === 'object' && segment.any === 'item');
  const descend = (key: string | number, child: Json | undefined): Problem[] =>
    under(key, problemsAt(rest, check, child));
  if (wantsList && Array.isArray(value)) {
    return typeof segment === 'number'
      ? descend(segment, value[segment])
      : value.flatMap((item, i) => descend(i, item));
  }
  if (!wantsList && isObject(value)) {
    if (typeof segment === 'string') return descend(segment, own(value, segment));
    return Object.entries(value).flatMap(([key, child]) => descend(key, child));
  }
  return [{ at: [], expected: wantsList ? 'a list' : 'an object', actual: value }];
}

function someItemProblems({ some }: SomeItemCheck, value: Json | undefined): Problem[] {
  if (!Array.isArray(value)) return [{ at: [], expected: 'a list', actual: value }];
  return problemsOfClosest(value, 0, (item) => some.flatMap((check) => problemsAt(check.at, check, item)));
}

function valueProblems({ schema, example }: SchemaCheck, value: Json | undefined): Problem[] {
  if (value === undefined) return [{ at: [], expected: describe(schema), actual: value }];
  const validator = Validator.of(schema);
  const problems = schemaProblems(validator, value);
  return problems.length > 0 ? problems : shapeProblems(validator, shapeOf(validator, example), value);
}
