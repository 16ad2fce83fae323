import { show } from '../../../../../core/match/mismatch';
import { isObject, type Json, type JsonObject } from '../../../../../support/json';
import { ANY_KEY, parsePath, type Segment } from '../../../../../support/json-path';

export type Place = (string | number)[];

export interface PlacedRule {
  path: Segment[];
  rule: JsonObject;
}

export const EXACT = 'exactly this';

const EQUALITY = { matchers: [{ match: 'equality' }] };

/** The rules of a body, with those inside `arrayContains` and `eachValue` at the places that they speak of. */
export function placeRules(rules: Json | undefined, root: Segment[] = []): PlacedRule[] {
  return Object.entries(isObject(rules) ? rules : {}).flatMap(([key, rule]) => {
    const segments = parsePath(key);
    if (segments === undefined || !isObject(rule)) return [];
    const path = [...root, ...segments];
    const inner = objectsIn(rule.matchers).flatMap(({ match, variants, rules: ofEach = [] }): PlacedRule[] => {
      if (match === 'eachValue') return [{ path: [...path, ANY_KEY], rule: { matchers: ofEach } }];
      return objectsIn(variants).flatMap(({ index, rules: ofItem }) =>
        typeof index === 'number'
          ? [...placeRules(ofItem, [...path, index]), { path: [...path, index], rule: EQUALITY }]
          : [],
      );
    });
    return [{ path, rule }, ...inner];
  });
}

export function leadsTo(path: readonly Segment[], at: Place): boolean {
  const fits = (step: Segment, index: number): boolean =>
    typeof step === 'object' ? step.any === 'key' || typeof at[index] === 'number' : String(step) === String(at[index]);
  return path.length <= at.length && path.every(fits);
}

/** As in the engine, rules cascade, and the one that spells out most of the place wins. */
export function ruleAt(rules: readonly PlacedRule[], at: Place): PlacedRule | undefined {
  const weight = ({ path }: PlacedRule): number => path.filter((step) => typeof step !== 'object').length;
  return rules
    .filter(({ path }) => leadsTo(path, at))
    .sort((a, b) => weight(b) - weight(a) || b.path.length - a.path.length)[0];
}

/** Undefined where the rule adds nothing to an object's own fields. */
export function ruleWords(rule: Json | undefined, example: Json, isInherited = false): string | undefined {
  const { matchers, combine }: JsonObject = isObject(rule) ? rule : {};
  const isContainer = isObject(example) || Array.isArray(example);
  const words = objectsIn(matchers).flatMap(
    (matcher) => (isContainer ? containerWords(matcher, example, isInherited) : scalarWords(matcher, example)) ?? [],
  );
  if (words.length > 0) return [...new Set(words)].join(combine === 'OR' ? ', or ' : ', and ');
  if (Array.isArray(example)) return example.length === 0 ? 'an empty list' : 'these items, in this order';
  return isContainer ? undefined : EXACT;
}

function containerWords(matcher: JsonObject, example: Json, isInherited: boolean): string | undefined {
  const { match, min, max, rules = [] } = matcher;
  if (match === 'type' && Array.isArray(example)) {
    const bounds = isInherited ? [] : [bound('at least', min), bound('at most', max)].flat();
    return bounds.length === 0 ? 'a list of any length' : `a list with a length of ${bounds.join(' and ')}`;
  }
  if (match === 'notEmpty') return 'not empty';
  if (isInherited) return undefined;
  if (match === 'arrayContains') return 'a list that has an item like each of these';
  if (match === 'eachKey') return `each key is ${ruleWords({ matchers: rules }, '')}`;
  if (match !== 'values' && match !== 'eachValue') return undefined;
  return Array.isArray(example) ? 'a list of any length' : 'any keys, with values like these';
}

function bound(words: string, count: Json | undefined): string[] {
  return count === undefined || count === null ? [] : [`${words} ${show(count)}`];
}

const FIXED_WORDS = new Map<Json | undefined, string>([
  ['equality', EXACT],
  ['integer', 'any integer'],
  ['decimal', 'any decimal number'],
  ['number', 'any number'],
  ['boolean', 'true or false'],
  ['null', 'null'],
  ['notEmpty', 'not empty'],
  ['semver', 'a semantic version'],
]);

function scalarWords({ match, regex, value, format, status }: JsonObject, example: Json): string | undefined {
  switch (match) {
    case 'type':
      if (example === null) return 'null';
      return typeof example === 'boolean' ? 'true or false' : typeof example === 'string' ? 'any string' : 'any number';
    case 'regex':
      return `text that matches /${typeof regex === 'string' ? regex : ''}/`;
    case 'include':
      return `text that contains ${show(value)}`;
    case 'date':
    case 'time':
    case 'datetime':
      return `a ${match === 'datetime' ? 'date and time' : match}${typeof format === 'string' ? ` as ${format}` : ''}`;
    case 'contentType':
      return `any content of the type ${show(value)}`;
    case 'statusCode':
      return `any status in ${show(status)}`;
    default:
      return FIXED_WORDS.get(match);
  }
}

function objectsIn(list: Json | undefined): JsonObject[] {
  return Array.isArray(list) ? list.filter((item) => isObject(item)) : [];
}
