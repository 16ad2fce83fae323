import type { Json, JsonObject } from '../../../support/json';
import { canonicalJson, own, stringifyJson, withPlainNumbers } from '../../../support/json';
import { matchesIfReadable } from '../patterns';
import { numberAt } from '../values';
import { listed } from './issue';

/** What the document asks of a value, as in "at most 5". */
export interface Unmet {
  keyword: string;
  wanted: string;
  isUndecided?: boolean;
}

/** Other formats are taken as remarks. */
const FORMATS: Record<string, RegExp> = {
  date: /^\d{4}-\d\d-\d\d$/,
  'date-time': /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?(Z|[-+]\d\d:?\d\d)$/i,
  uuid: /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i,
  email: /^[^@]+@[^@\s]+$/,
  uri: /^[a-z][a-z\d+.-]*:\S*$/i,
};

/** The keywords of one schema that a value of the right type does not meet, apart from those about its members. */
export function unmetConstraints(schema: JsonObject, value: Json): Unmet[] {
  return [
    ...unlisted('enum', Array.isArray(schema.enum) ? schema.enum : undefined, value),
    ...unlisted('const', schema.const === undefined ? undefined : [schema.const], value),
    ...(typeof value === 'number' ? ofNumber(schema, value) : []),
    ...(typeof value === 'string' ? ofText(schema, value) : []),
    ...(Array.isArray(value) ? ofList(schema, value) : []),
  ];
}

export function outOfBounds(
  schema: JsonObject,
  noun: 'Length' | 'Items' | 'Properties' | 'Contains',
  size: number,
): Unmet[] {
  const [least = 0, most = Infinity] = [numberAt(schema, `min${noun}`), numberAt(schema, `max${noun}`)];
  const unit = { Length: 'characters', Items: 'items', Properties: 'fields', Contains: 'items of a kind' }[noun];
  if (size < least) return [{ keyword: `min${noun}`, wanted: `at least ${least} ${unit}` }];
  return size > most ? [{ keyword: `max${noun}`, wanted: `at most ${most} ${unit}` }] : [];
}

function unlisted(keyword: string, allowed: Json[] | undefined, value: Json): Unmet[] {
  if (allowed === undefined || allowed.includes(value)) return [];
  const text = canonicalJson(value);
  if (allowed.some((one) => canonicalJson(withPlainNumbers(one)) === text)) return [];
  const values = listed(allowed.map((one) => stringifyJson(one)));
  return [{ keyword, wanted: allowed.length === 1 ? values : `one of ${values}` }];
}

function ofNumber(schema: JsonObject, value: number): Unmet[] {
  const limit = (keyword: string, words: string, holds: (bound: number) => boolean): Unmet[] => {
    const bound = numberAt(schema, keyword);
    return bound === undefined || holds(bound) ? [] : [{ keyword, wanted: `${words} ${bound}` }];
  };
  const above = (keyword: string): Unmet[] => limit(keyword, 'more than', (bound) => value > bound);
  const below = (keyword: string): Unmet[] => limit(keyword, 'less than', (bound) => value < bound);
  const overflows = schema.format === 'int32' && (value < -(2 ** 31) || value >= 2 ** 31);
  return [
    ...(schema.exclusiveMinimum === true ? above('minimum') : limit('minimum', 'at least', (bound) => value >= bound)),
    ...(schema.exclusiveMaximum === true ? below('maximum') : limit('maximum', 'at most', (bound) => value <= bound)),
    ...above('exclusiveMinimum'),
    ...below('exclusiveMaximum'),
    ...limit('multipleOf', 'a multiple of', (unit) => Number.isInteger(Number((value / unit).toPrecision(15)))),
    ...(overflows ? [{ keyword: 'format', wanted: 'the format int32' }] : []),
  ];
}

function ofText(schema: JsonObject, value: string): Unmet[] {
  const { pattern, format } = schema;
  const unmet = outOfBounds(schema, 'Length', Array.from(value).length);
  if (typeof format === 'string' && own(FORMATS, format)?.test(value) === false) {
    unmet.push({ keyword: 'format', wanted: `the format ${format}` });
  }
  if (typeof pattern !== 'string') return unmet;
  const matches = matchesIfReadable(pattern, value);
  if (!matches)
    unmet.push({ keyword: 'pattern', wanted: `the pattern ${pattern}`, isUndecided: matches === undefined });
  return unmet;
}

function ofList(schema: JsonObject, items: Json[]): Unmet[] {
  const repeats = schema.uniqueItems === true && new Set(items.map(canonicalJson)).size < items.length;
  const unmet = outOfBounds(schema, 'Items', items.length);
  return repeats ? [...unmet, { keyword: 'uniqueItems', wanted: 'items that all differ' }] : unmet;
}
