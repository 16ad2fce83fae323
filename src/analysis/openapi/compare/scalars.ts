/** The gaps between two arms for a text or a number. */
import { show } from '../../../core/match/mismatch';
import { canonicalJson, type Json } from '../../../support/json';
import { plural } from '../../../support/text';
import { finding, isError, type Draft } from '../finding';
import type { Arm, Bound } from '../schema/arm';
import { armsOf } from '../schema/arms';
import { samplesOfFormat, TIME_WITH_OFFSET, type TextRule } from '../schema/formats';
import { fits } from './fit';
import { excess, isFromExample, unsettled, type Pair } from './gap';
import { boundInWords, isMultiple, isWithin } from './needs';
import { listOf, numbersNear, promisedTexts, textsFor } from './samples';

/** An error if the sender allows a candidate, each of which breaks the need. */
function shownBy(pair: Pair, candidates: Json[], code: string, need: string): Draft {
  const value = candidates.find((candidate) => fits(pair.sentArm, candidate, pair.search.budget));
  return value === undefined ? unsettled(pair, need) : excess(pair, code, show(value), need, () => value);
}

/** A document that says "any" means it. A consumer's schema for a request may just say less than its code does. */
function shownByAny(pair: Pair, candidates: Json[], code: string, need: string): Draft {
  return shownBy(pair, pair.search.direction === 'response' ? candidates : [], code, need);
}

/** The receiver lists its values, perhaps one in each arm, and the sender does not. */
function unlistedGap(pair: Pair, candidates: Json[]): Draft {
  const arms = armsOf(pair.accepted, pair.search.budget);
  const values = [...new Map(arms.flatMap((arm) => [...(arm.values ?? [])])).values()];
  const others = candidates.filter((candidate) => !values.includes(candidate));
  return { ...shownByAny(pair, others, 'schema-enum', `one of ${show(values)}`), detail: canonicalJson(values) };
}

export function stringGaps(pair: Pair): Draft[] {
  const { sentArm, acceptedArm } = pair;
  if (acceptedArm.values !== undefined) return [unlistedGap(pair, [...textsFor(sentArm), 'other'])];
  return [...lengthGaps(pair, 'string'), ...acceptedArm.textRules.flatMap((rule) => ruleGaps(pair, rule))];
}

function ruleGaps(pair: Pair, rule: TextRule): Draft[] {
  const { sentArm, search } = pair;
  const promised = sentArm.textRules;
  if (rule.source !== undefined && promised.some(({ source }) => source === rule.source)) return [];
  const samples = promisedTexts(sentArm).filter((text) => fits(sentArm, text, search.budget));
  const refused = samples.filter((text) => rule.takes(text) === false);
  const formats = promised.flatMap(({ format }) => format ?? []);
  // A pact's pattern for a UUID or a time stands for the format, if it takes each sample of it.
  const isSameFormat = formats.some(
    (format) => format === rule.format || (isFromExample(pair) && samplesOfFormat(format).length > 0),
  );
  if (refused.length === 0 && isSameFormat) return [];

  const hasPattern = promised.some(({ keyword }) => keyword === 'pattern');
  if (
    refused.length > 0 &&
    (hasPattern || (refused.length === samples.length && !formats.includes(rule.format ?? '')))
  ) {
    return [shownBy(pair, refused, 'schema-format', rule.words)];
  }
  const gap = unsettled(pair, rule.words);
  // Most providers that write a bare `date-time` send only Z, and some do not.
  const hint =
    refused.join() === TIME_WITH_OFFSET
      ? ` It allows "${TIME_WITH_OFFSET}". Take offsets, as z.iso.datetime({ offset: true }) does, or add a pattern that ends in Z to the document.`
      : promised.length > 0
        ? ` It has ${promised.map(({ words }) => words).join(' and ')}.`
        : '';
  return [{ ...gap, message: gap.message + hint }];
}

export function lengthGaps(pair: Pair, kind: 'string' | 'array'): Draft[] {
  const { sentArm, acceptedArm, search } = pair;
  const [least = 0, most = Infinity] = acceptedArm.lengths(kind);
  const [sentLeast, sentMost] = sentArm.lengths(kind);
  const gap = (stated: number | undefined, length: number, need: string): Draft => {
    if (stated === undefined) return unsettled(pair, need);
    const nearest = Math.min(sentMost ?? Infinity, Math.max(sentLeast ?? 0, length));
    const isOfLength = (text: string): boolean => Array.from(text).length === nearest;
    if (kind === 'string') return shownBy(pair, textsFor(sentArm, nearest).filter(isOfLength), 'schema-bound', need);
    return excess(pair, 'schema-bound', `a list of ${plural(nearest, 'item')}`, need, () =>
      listOf(sentArm, nearest, search.budget),
    );
  };
  // A text of any format has a character.
  const known = kind === 'string' && sentArm.textRules.some((rule) => rule.takes('') === false) ? 1 : 0;
  return [
    ...(Math.max(sentLeast ?? 0, known) < least ? [gap(sentLeast, least - 1, `a length of at least ${least}`)] : []),
    ...((sentMost ?? Infinity) > most ? [gap(sentMost, most + 1, `a length of at most ${most}`)] : []),
  ];
}

export function numberGaps(pair: Pair): Draft[] {
  const { sentArm, acceptedArm } = pair;
  if (acceptedArm.values !== undefined) {
    const values = [...acceptedArm.values.values()];
    const numbers = values.filter((value) => typeof value === 'number');
    return [unlistedGap(pair, numbersNear(sentArm, numbers))];
  }
  const gaps = [...boundGaps(pair, -1), ...boundGaps(pair, 1)];
  if (acceptedArm.isInteger && !sentArm.isInteger) {
    const fractions = numbersNear(sentArm, [1.5]).filter((value) => !Number.isInteger(value));
    const gap = shownByAny(pair, fractions, 'schema-type', 'an integer');
    // Unlike an example, an `integer` matcher is the consumer's own word.
    const message = 'The consumer expects an integer, but the document has a number.';
    gaps.push(
      gap.isFromExample && isError(gap) ? finding('error', 'type-changed', [], sentArm.placeOf('type'), message) : gap,
    );
  }
  const stated = sentArm.numbers('multipleOf');
  for (const step of acceptedArm.numbers('multipleOf')) {
    if ([...stated, ...(sentArm.isInteger ? [1] : [])].some((unit) => isMultiple(unit, step))) continue;
    const others = stated.length === 0 ? [] : numbersNear(sentArm, []).filter((value) => !isMultiple(value, step));
    gaps.push(shownBy(pair, others, 'schema-bound', `a multiple of ${step}`));
  }
  return gaps;
}

/** zod gives every integer the safe range, on both sides. That is nobody's decision. */
function chosenBound(arm: Arm, side: -1 | 1): Bound | undefined {
  const bound = arm.bound(side);
  return arm.isInteger && bound?.value === side * Number.MAX_SAFE_INTEGER ? undefined : bound;
}

/** The last integer inside a bound. */
export function lastInteger({ value, isExclusive }: Bound, side: -1 | 1): number {
  return side * (isExclusive ? Math.ceil(side * value) - 1 : Math.floor(side * value));
}

function boundGaps(pair: Pair, side: -1 | 1): Draft[] {
  const { sentArm, acceptedArm } = pair;
  const int32 = { value: side < 0 ? -(2 ** 31) : 2 ** 31 - 1, isExclusive: false };
  const stated = chosenBound(sentArm, side);
  const needed = chosenBound(acceptedArm, side) ?? (stated && acceptedArm.hasFormat('int32') ? int32 : undefined);
  if (needed === undefined) return [];
  const isInside = (value: number): boolean => isWithin(needed, side, value);
  if (sentArm.hasFormat('int32') && isInside(int32.value)) return [];
  if (stated !== undefined) {
    const edge = sentArm.isInteger ? lastInteger(stated, side) : stated.value;
    if (isInside(edge) || (stated.isExclusive && stated.value === needed.value)) return [];
  }
  const near = stated === undefined ? [] : numbersNear(sentArm, [needed.value, (needed.value + stated.value) / 2]);
  const outside = near.filter((value) => !isInside(value));
  return [shownBy(pair, outside, 'schema-bound', boundInWords(needed, side))];
}
