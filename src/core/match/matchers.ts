/** Reads the matchers of a rule, in the spellings that Pact's implementations have used. */
import { messageOf } from '../../support/errors';
import { asText, isObject, own, stringifyJson, type Json, type JsonObject } from '../../support/json';
import { misspeltKey } from '../../support/nearest-name';
import type { ByCategory } from '../pact/model';
import { Unsupported } from '../pact/model';
import type { MatcherName } from '../pact/rules';
import { knownMatcher } from '../pact/rules';
import { DatePattern } from './dates/pattern';
import { cut } from './mismatch';
import { RulePattern } from './patterns/rule-pattern';
import { parseRulePath, type KeyedRule } from './rule-paths';

export type Matcher =
  | { kind: 'type'; min?: number; max?: number }
  | { kind: 'equality' | 'null' | 'boolean' | 'number' | 'integer' | 'decimal' | 'semver' | 'notEmpty' | 'values' }
  /** With `isWhole` it must match the whole value, even if the example fits it only as a search. */
  | { kind: 'regex'; pattern: RulePattern; isWhole?: true }
  | { kind: 'include'; text: string }
  | { kind: 'date' | 'time' | 'datetime'; pattern: DatePattern }
  | { kind: 'contentType'; type: string }
  | { kind: 'statusCode'; name: string; ranges: [from: number, to: number][] }
  | { kind: 'eachKey' | 'eachValue'; matchers: Matcher[] }
  | { kind: 'arrayContains'; variants: { index: number; rules: KeyedRule<Rule>[] }[] }
  /** Pact has no such matcher. It stands for the pattern that Handfast writes for a value of any type. */
  | { kind: 'anything' }
  /** No pact has this one either. The values under `eachKey` get it, as nothing is said of them. */
  | { kind: 'unread' };

export interface Rule {
  /** Under OR one matcher must hold, and otherwise all. */
  isOr: boolean;
  matchers: Matcher[];
}

const ISO_TIME = 'HH:mm[:ss[.SSSSSSSSS][.SSSSSS][.SSS]][XXX]';
const DEFAULT_FORMATS = { date: 'yyyy-MM-dd', time: `['T']${ISO_TIME}`, datetime: `yyyy-MM-dd'T'${ISO_TIME}` };

const STATUS_CLASSES: Record<string, [number, number]> = {
  info: [100, 199],
  information: [100, 199],
  success: [200, 299],
  redirect: [300, 399],
  clientError: [400, 499],
  serverError: [500, 599],
  nonError: [100, 399],
  error: [400, 599],
};

/** The rules of one category, by their keys. Throws `Unsupported` for any that cannot be read in full. */
export function readKeyedRules(rules: Json | undefined): KeyedRule<Rule>[] {
  if (!isObject(rules)) return [];
  const keyed =
    alreadyRead.get(rules) ??
    Object.entries(rules).flatMap(([key, written]) => {
      const rule = readRule(written);
      return rule === undefined ? [] : [{ key, path: parseRulePath(key), rule }];
    });
  alreadyRead.set(rules, keyed);
  return keyed;
}

/** A pact's reader tries its rules, and the compiler then needs the same ones. */
const alreadyRead = new WeakMap<JsonObject, KeyedRule<Rule>[]>();

/** Some tools write every category on both sides. */
const HTTP_PARTS = ['status', 'header', 'body', 'path', 'query'];

/** Every rule of a request, a response or a message. Throws `Unsupported` for a rule that cannot be read. */
export function readAllRules(rules: ByCategory, whole: 'a request' | 'a response' | 'a message'): Rule[] {
  return Object.entries(rules).flatMap(([category, content]) => {
    const isSingle = category === 'path' || category === 'status';
    const found = isSingle ? (readRule(content) ?? []) : readKeyedRules(content).map(({ rule }) => rule);
    const parts = whole === 'a message' ? ['body', 'metadata'] : HTTP_PARTS;
    if (parts.includes(category) || [found].flat().length === 0) return found;
    throw new Unsupported(`It has matching rules for "${category}", which is no part of ${whole}.`);
  });
}

/** Undefined if it has no matchers, and so says nothing. */
export function readRule(written: Json | undefined): Rule | undefined {
  if (!isObject(written) || Object.keys(written).length === 0) return undefined;
  const { matchers = [written], combine } = written;
  if (!Array.isArray(matchers)) throw new Unsupported('It has a matching rule whose "matchers" are no list.');
  const isOr = typeof combine === 'string' && combine.toUpperCase() === 'OR' && matchers.length > 1;
  return matchers.length === 0 ? undefined : { isOr, matchers: matchers.map(readMatcher) };
}

/** Early pacts leave `match` out, and let the other key say which matcher it is. */
const IMPLYING = ['regex', 'min', 'max', 'timestamp', 'date', 'time'];

function readMatcher(written: Json): Matcher {
  const fields = isObject(written) ? written : {};
  const name = typeof fields.match === 'string' ? fields.match : IMPLYING.find((key) => key in fields);
  const refuse = (cause: string): Unsupported =>
    new Unsupported(`It uses the matcher ${cut(stringifyJson(name ?? fields.match ?? written))}${cause}.`);
  const kind = name === undefined ? undefined : knownMatcher(name);
  if (kind === undefined) throw refuse(', which Pact does not have');

  const misspelt = Object.keys(fields).length > 1 ? misspeltKey(fields, ['min', 'max'], ['match', 'regex']) : undefined;
  if (misspelt !== undefined) throw refuse(` with "${misspelt.key}", which should be "${misspelt.meant}"`);
  if (kind !== 'type' && (fields.min ?? fields.max ?? null) !== null)
    throw refuse(' with a min or max, which only "type" takes');
  try {
    return withAttributes(kind, fields);
  } catch (error) {
    throw error instanceof SyntaxError ? refuse(` with ${error.message}`) : error;
  }
}

/** A SyntaxError's message follows "with". */
function withAttributes(kind: MatcherName, fields: JsonObject): Matcher {
  switch (kind) {
    case 'type':
      return { kind, min: countOf(fields.min), max: countOf(fields.max) };
    case 'regex':
      return { kind, pattern: readable(textOf(fields.regex, 'pattern'), (source) => RulePattern.of(source)) };
    case 'include':
      return { kind, text: textOf(fields.value, 'value') };
    case 'contentType':
      return { kind, type: textOf(fields.value, 'value') };
    case 'date':
    case 'time':
    case 'datetime': {
      const format = asText(fields.format ?? fields[kind] ?? fields.timestamp ?? '') || DEFAULT_FORMATS[kind];
      return { kind, pattern: readable(format, (text) => DatePattern.of(text)) };
    }
    case 'statusCode':
      return { kind, name: stringifyJson(fields.status ?? null), ranges: rangesOf(fields.status ?? null) };
    case 'eachKey':
    case 'eachValue':
      return { kind, matchers: listOf(fields.rules, 'rules').map(readMatcher) };
    case 'arrayContains':
      return { kind, variants: listOf(fields.variants, 'variants').map(readVariant) };
    default:
      return { kind };
  }
}

function countOf(bound: Json = null): number | undefined {
  if (bound === null) return undefined;
  if (!/^\d+(\.0+)?$/.test(asText(bound))) throw new SyntaxError('a min or max that is no count');
  return Number(asText(bound));
}

function textOf(value: Json = null, what: string): string {
  if (value === null || isObject(value) || Array.isArray(value)) throw new SyntaxError(`no ${what}`);
  return asText(value);
}

function listOf(value: Json | undefined, what: string): Json[] {
  if (!Array.isArray(value) || value.length === 0) throw new SyntaxError(`no ${what}`);
  return value;
}

function readable<T>(source: string, read: (source: string) => T): T {
  try {
    return read(source);
  } catch (error) {
    // JavaScript's own message quotes the pattern as it was translated.
    const cause = messageOf(error).replace(/^Invalid regular expression: .*: (.*)$/s, (_, why: string) =>
      why.toLowerCase(),
    );
    throw new SyntaxError(`the pattern ${cut(source)}, which cannot be read: ${cause}`, { cause: error });
  }
}

function rangesOf(status: Json): [number, number][] {
  if (status === null) throw new SyntaxError('no status');
  const codes = Array.isArray(status) && status.length > 0 ? status : [status];
  return codes.map((code) => {
    const range = /^\d{3}$/.test(asText(code)) ? undefined : own(STATUS_CLASSES, asText(code));
    if (range === undefined && !/^\d{3}$/.test(asText(code)))
      throw new SyntaxError(`the unknown status ${cut(asText(code))}`);
    return range ?? [Number(asText(code)), Number(asText(code))];
  });
}

function readVariant(variant: Json): { index: number; rules: KeyedRule<Rule>[] } {
  if (!isObject(variant) || !/^\d+$/.test(asText(variant.index ?? 0))) throw new SyntaxError('a variant with no index');
  return { index: Number(asText(variant.index ?? 0)), rules: readKeyedRules(variant.rules) };
}

/** These matchers, and those inside `arrayContains`, `eachKey` and `eachValue`. */
export function withInner(matchers: readonly Matcher[]): Matcher[] {
  return matchers.flatMap((matcher) => {
    if ('matchers' in matcher) return [matcher, ...withInner(matcher.matchers)];
    const rules = 'variants' in matcher ? matcher.variants.flatMap((variant) => variant.rules) : [];
    return [matcher, ...rules.flatMap(({ rule }) => withInner(rule.matchers))];
  });
}
