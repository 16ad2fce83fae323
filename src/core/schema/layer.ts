import { type Json, type JsonObject } from '../../support/json';
import { formatPath, type Segment } from '../../support/json-path';
import type { JsonSchema, Unchecked } from './json-schema';

/** The key in an interaction's `comments`. */
export const LAYER_KEY = 'handfast';

/** The second layer of a contract: what `schema()` means beyond Pact's matching rules, which are the first layer. */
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
  /** For a `jsonString()`: what is asked of the JSON in the string. Paths are relative to that JSON. */
  inside?: { example: Json; rules: JsonObject; checks: Check[]; isRequest?: boolean };
}

/** The reason under which a matcher inside `arrayContaining` is listed as unchecked. It stands for no code of the user's. */
export const BESIDE_A_SCHEMA = 'that this matcher and the schema() beside it hold for the same item';

/** The reason under which the code of a transform is listed as unchecked. */
export const AFTER_TRANSFORM = 'a transform, and anything after it';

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

export function formatCheckPath([part, ...rest]: readonly Segment[]): string {
  if (part === 'body') return formatPath(rest);
  const [name, ...inner] = rest;
  return formatPath(inner, [part, name].filter((word) => typeof word === 'string').join('.'));
}
