/** Puts generated values into a request, a response or a message. All else stays exactly as the pact has it. */
import { codedError } from '../../support/errors';
import { asText, isObject, type Json, type JsonObject } from '../../support/json';
import type { Segment } from '../../support/json-path';
import { rewriteBody } from '../match/body';
import { Content } from '../match/body/content';
import type { Change } from '../match/body/format';
import { changedJson } from '../match/body/json';
import { changedFields, withPlainNames } from '../match/fields';
import { cut } from '../match/mismatch';
import { parseRulePath } from '../match/rule-paths';
import { contentTypeOf } from '../pact/body/media-type';
import {
  encodeComponent,
  Unsupported,
  type Body,
  type ExpectedMessage,
  type HttpRequest,
  type HttpResponse,
  type MultiMap,
} from '../pact/model';
import { evaluate, expressionOf, namesIn, type StateValues } from './state-values';
import { generate, type Chance } from './values';

/** A generator whose source is not given leaves its example as it is. */
export interface Sources {
  states?: StateValues;
  chance?: Chance;
  /** Random values go only where the example is null or an empty text. */
  onlyBlanks?: boolean;
  /** Called for a state's value that is missing or has no path in the example. Without it, that is an error. */
  onUnused?: (cause: string) => void;
}

/** `hasPathParams` says that each state value in the path is one segment. */
export function generatedRequest(request: HttpRequest, sources: Sources, hasPathParams = false): HttpRequest {
  const { path, query, header, body } = request.generators;
  const escape = hasPathParams ? encodeComponent : (text: string) => text.replace(/[?#]/g, encodeURIComponent);
  const newQuery = inFields(request.query, query, sources);
  return {
    ...request,
    path:
      path?.type === undefined
        ? request.path
        : asText(makerOf('the path', path, sources, escape)?.(request.path) ?? request.path),
    ...(newQuery !== request.query && { query: newQuery, search: undefined }),
    headers: inFields(request.headers, header, sources, lowerCase),
    body: inBody(request.body, contentTypeOf(request), body, sources),
  };
}

export function generatedResponse(response: HttpResponse, sources: Sources): HttpResponse {
  const { status, header, body } = response.generators;
  const make = status?.type === undefined ? undefined : makerOf('the status', status, sources);
  return {
    ...response,
    // Pact PHP writes 0 for a status that is left to its generator.
    status: Number(asText(make?.(response.status || null) ?? response.status)),
    headers: inFields(response.headers, header, sources, lowerCase),
    body: inBody(response.body, contentTypeOf(response), body, sources),
  };
}

export function generatedMessage(message: ExpectedMessage, sources: Sources): ExpectedMessage {
  const { contents, metadata, generators } = message;
  const changed = applying(generators.metadata, Object.keys(metadata), sources, (changes) =>
    changedJson(metadata, changes),
  );
  return {
    ...message,
    contents: inBody(contents, contents?.contentType, generators.body, sources),
    metadata: isObject(changed) ? changed : metadata,
  };
}

const lowerCase = (name: string): string => name.toLowerCase();

function inFields(
  fields: MultiMap,
  generators: JsonObject | undefined,
  sources: Sources,
  fold?: typeof lowerCase,
): MultiMap {
  const added = sources.chance === undefined ? [] : namesLeftToChance(Object.keys(fields), generators, fold);
  const all = { ...fields, ...Object.fromEntries(added.map((name) => [name, ['']])) };
  return applying(generators, Object.keys(all), sources, (changes) => changedFields(all, changes), fold) ?? fields;
}

/** The fields that the example lacks and that a random generator would add. */
function namesLeftToChance(names: string[], generators: JsonObject | undefined, fold?: typeof lowerCase): string[] {
  return withPlainNames(keyed(generators, []), names, fold).flatMap(({ key, path: [first], rule }) => {
    if (typeof first !== 'string' || names.includes(first) || !isByChance(rule)) return [];
    return /^\$[.[]/.test(key) ? first : key;
  });
}

/** Whether a generator is random. Links are left to the mock, since only it knows its address. */
function isByChance({ type }: JsonObject): boolean {
  return type !== 'MockServerURL' && type !== 'ProviderState';
}

function inBody(
  body: Body | undefined,
  contentType: string | undefined,
  generators: JsonObject | undefined,
  sources: Sources,
): Body | undefined {
  const rewrite = (changes: Change[]): Uint8Array =>
    rewriteBody(new Content(body?.bytes ?? new Uint8Array(), contentType), changes);
  const bytes = applying(generators, [], sources, rewrite);
  return bytes === undefined || (body === undefined && bytes.length === 0)
    ? body
    : { contentType: body?.contentType, bytes };
}

/** Undefined if no generator has anything to do. */
function applying<T>(
  generators: JsonObject | undefined,
  names: string[],
  sources: Sources,
  apply: (changes: Change[]) => T,
  fold?: typeof lowerCase,
): T | undefined {
  if (generators === undefined) return undefined;
  const unapplied = new Set<string>();
  let hasChanged = false;
  const changes = withPlainNames(keyed(generators, []), names, fold).flatMap(
    ({ key, path, rule: generator }): Change[] => {
      const make = makerOf(key, generator, sources);
      if (make === undefined) return [];
      if (expressionOf(generator) !== undefined) unapplied.add(key);
      const valueFor = (old: Json): Json => {
        unapplied.delete(key);
        const value = make(old);
        hasChanged ||= value !== old;
        return value;
      };
      return [{ path, valueFor }];
    },
  );
  const result = changes.length === 0 ? undefined : apply(changes);
  for (const key of unapplied) {
    const cause = `The pact puts a state's value at ${cut(key)}, but its example has no such place.`;
    if (sources.onUnused === undefined) throw codedError('invalid-generator', cause);
    sources.onUnused(cause);
  }
  return hasChanged ? result : undefined;
}

/** The generators by their paths, with those of an `ArrayContains` at its variants. */
function keyed(generators: Json | undefined, root: Segment[]): { key: string; path: Segment[]; rule: JsonObject }[] {
  return Object.entries(isObject(generators) ? generators : {}).flatMap(([key, generator]) => {
    const [path, rule] = [[...root, ...parseRulePath(key)], isObject(generator) ? generator : {}];
    if (rule.type !== 'ArrayContains') return [{ key, path, rule }];
    const variants = Array.isArray(rule.variants) ? rule.variants.filter((variant) => isObject(variant)) : [];
    return variants.flatMap((variant) => keyed(variant.generators, [...path, Number(variant.index ?? 0)]));
  });
}

/** Undefined if this generator leaves the example alone. */
function makerOf(
  where: string,
  generator: JsonObject,
  sources: Sources,
  escape?: (text: string) => string,
): ((old: Json) => Json) | undefined {
  const { states, chance, onlyBlanks, onUnused } = sources;
  const expression = expressionOf(generator);
  if (expression !== undefined) {
    const missing = namesIn(expression).find((name) => states?.get(name) === undefined);
    if (states === undefined || missing === undefined || onUnused === undefined)
      return states && (() => evaluate(expression, generator.dataType, states, escape));
    onUnused(`No state gave the value "${missing}" for ${cut(where)}, so the pact's example stands.`);
    return undefined;
  }
  if (chance === undefined || !isByChance(generator)) return undefined;
  return (old) => {
    if (onlyBlanks && old !== null && old !== '') return old;
    const name = JSON.stringify(generator.type ?? null);
    let value: Json | undefined;
    try {
      value = generate(generator, chance);
    } catch (error) {
      if (error instanceof SyntaxError)
        throw new Unsupported(`Its generator ${name} for ${cut(where)} cannot be used: ${error.message}.`);
      throw error;
    }
    if (value === undefined) throw new Unsupported(`It has the generator ${name}, which Pact does not have.`);
    // A number for a field that the example has as text travels as text.
    return typeof old === 'string' ? asText(value) : value;
  };
}
