/** The keywords that hold for a value itself, apart from its type and its members. */
import { applySteps } from '../../../core/schema/steps';
import { canonicalJson, isObject, type Json } from '../../../support/json';
import { listed } from '../finding';
import type { Arm, Bound } from '../schema/arm';
import { ownKeywords, Schema } from '../schema/schema';

export interface Need {
  keyword: string;
  /** Such as "at most 5". */
  words: string;
  /** It may be met. */
  isUnknown?: boolean;
}

type Allows = (schemas: Schema[], value: Json) => boolean;

/** `isPartial`: the value may lack members, so nothing is asked of it as a whole. */
export function unmetNeeds(arm: Arm, value: Json, isPartial: boolean, allows: Allows): Need[] {
  const needs: Need[] = [];
  if (arm.values?.has(canonicalJson(value)) === false) {
    const values = listed([...arm.values.keys()]);
    const isUnknown = arm.parts.some(({ origin }) => origin.isGuess);
    needs.push({ keyword: 'enum', words: arm.values.size === 1 ? values : `one of ${values}`, isUnknown });
  }
  if (typeof value === 'number') needs.push(...ofNumber(arm, value));
  if (typeof value === 'string') {
    needs.push(...ofSize(arm, 'Length', Array.from(value).length));
    for (const rule of arm.textRules) {
      const verdict = rule.takes(value);
      if (verdict !== true) needs.push({ keyword: rule.keyword, words: rule.words, isUnknown: verdict === undefined });
    }
  }
  if (Array.isArray(value)) needs.push(...ofSize(arm, 'Items', value.length));
  if (isPartial) return needs;

  if (isObject(value)) needs.push(...ofSize(arm, 'Properties', Object.keys(value).length));
  for (const part of arm.parts) {
    const [not, contains, after] = [part.sub('not'), part.sub('contains'), ownKeywords(part)['x-after']];
    if (not && allows([not], value)) needs.push({ keyword: 'not', words: 'a value outside its "not"' });
    if (after) {
      const [result, rest] = [applySteps(after.steps, value), part.sub('x-after', 'schema')];
      if (result === undefined || (rest && !allows([rest], result)))
        needs.push({ keyword: 'x-after', words: 'a value that converts' });
    }
    if (!Array.isArray(value)) continue;
    if (contains) needs.push(...ofSize(arm, 'Contains', value.filter((item) => allows([contains], item)).length));
    if (part.keywords.uniqueItems === true && new Set(value.map((item) => canonicalJson(item))).size < value.length) {
      needs.push({ keyword: 'uniqueItems', words: 'items that all differ' });
    }
  }
  return needs;
}

const UNITS = { Length: 'characters', Items: 'items', Properties: 'fields', Contains: 'items of a kind' };

function ofSize(arm: Arm, noun: keyof typeof UNITS, size: number): Need[] {
  const stated = arm.numbers(`min${noun}`);
  const least = noun === 'Contains' && stated.length === 0 ? 1 : Math.max(...stated);
  const most = Math.min(...arm.numbers(`max${noun}`));
  if (size < least) return [{ keyword: `min${noun}`, words: `at least ${least} ${UNITS[noun]}` }];
  return size > most ? [{ keyword: `max${noun}`, words: `at most ${most} ${UNITS[noun]}` }] : [];
}

function ofNumber(arm: Arm, value: number): Need[] {
  const needs = ([-1, 1] as const).flatMap((side): Need[] => {
    const bound = arm.bound(side);
    return bound && !isWithin(bound, side, value)
      ? [{ keyword: side < 0 ? 'minimum' : 'maximum', words: boundInWords(bound, side) }]
      : [];
  });
  for (const step of arm.numbers('multipleOf')) {
    if (!isMultiple(value, step)) needs.push({ keyword: 'multipleOf', words: `a multiple of ${step}` });
  }
  if (arm.hasFormat('int32') && (value < -(2 ** 31) || value >= 2 ** 31))
    needs.push({ keyword: 'format', words: 'the format int32' });
  return needs;
}

export function boundInWords({ value, isExclusive }: Bound, side: -1 | 1): string {
  return `${side < 0 ? (isExclusive ? 'more than' : 'at least') : isExclusive ? 'less than' : 'at most'} ${value}`;
}

export function isWithin(bound: Bound, side: -1 | 1, value: number): boolean {
  return side * value < side * bound.value || (value === bound.value && !bound.isExclusive);
}

export function isMultiple(value: number, step: number): boolean {
  return Number.isInteger(Number((value / step).toPrecision(15)));
}
