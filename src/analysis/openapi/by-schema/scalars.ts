import { show } from '../../../core/match/mismatch';
import { toRegExp } from '../../../core/schema/coded-formats';
import type { Json } from '../../../support/json';
import { fits, isMultiple, isWithin, ownKeywords } from './allows';
import { Arm, type Bound } from './arm';
import { isSameFormat, samplesOfFormat, TIME_WITH_OFFSET } from './formats';
import { error, shown, undecided, unsettled, type Gap, type Pair } from './gap';
import { examplesOf, listOf, numbersNear, textsFor } from './samples';
import type { Schema } from './schema';

/** An error if the document allows a candidate that breaks the constraint. */
function shownBy<T extends Json>({ offered, search }: Pair, candidates: T[], code: string, constraint: string): Gap {
  const witness = candidates.find((candidate) => fits(offered, candidate, search.budget));
  if (witness === undefined) return unsettled(constraint);
  return error(code, `The document allows ${shown(witness)}, but the consumer needs ${constraint}.`, witness);
}

/** The consumer lists its values and the document does not. */
function closedGaps(pair: Pair, values: Json[], candidates: Json[]): Gap[] {
  const others = candidates.filter((candidate) => !values.includes(candidate));
  return [shownBy(pair, others, 'schema-enum', `one of ${show(values)}`)];
}

export function stringGaps(pair: Pair): Gap[] {
  const { offered, wanted } = pair;
  if (wanted.values !== undefined)
    return closedGaps(pair, [...wanted.values.values()], [...textsFor(offered), 'other']);
  return [...lengthGaps(pair, 'string'), ...wanted.parts.flatMap((part) => patternGaps(pair, part))];
}

/** A text of another format than the consumer's, or the document's own example of its pattern. */
function refusedText(
  { offered, search }: Pair,
  format: string | undefined,
  takes: (text: string) => boolean,
): string | undefined {
  const others = offered.texts('format').filter((name) => format !== undefined && !isSameFormat(name, format));
  const formatted = others.map(samplesOfFormat).flatMap((samples) => (samples.some(takes) ? [] : samples));
  const examples = offered.texts('pattern').length > 0 ? examplesOf(offered) : [];
  return [...formatted, ...examples].find((text) => fits(offered, text, search.budget) && !takes(text));
}

function patternGaps(pair: Pair, part: Schema): Gap[] {
  const { offered, search } = pair;
  const { format, pattern, 'x-pattern': flagged, 'x-format': coded } = ownKeywords(part);
  const takes = (sample: string): boolean => fits(new Arm([part]), sample, search.budget);
  const hasFormat =
    format !== undefined &&
    (coded?.protocol ?? coded?.hostname ?? coded?.alg) === undefined &&
    offered.texts('format').some((name) => isSameFormat(name, format) && samplesOfFormat(name).every(takes));
  const stated = offered.texts('pattern');
  const refused = refusedText(pair, format, takes);
  if (refused !== undefined && (format ?? pattern ?? flagged) !== undefined) {
    const need = format === undefined ? 'another pattern' : `the format ${format}`;
    return [error('schema-format', `The document allows ${shown(refused)}, but the consumer needs ${need}.`, refused)];
  }
  const gaps = coded !== undefined && !hasFormat ? [unsettled(`its form of the format ${coded.name}`)] : [];
  // A format that is checked by code has no pattern, so one beside it is the consumer's own.
  const isFormats = format !== undefined && coded === undefined;
  if (isFormats && hasFormat) {
    if (format !== 'datetime' || takes(TIME_WITH_OFFSET) || !fits(offered, TIME_WITH_OFFSET, search.budget))
      return gaps;
    const message = `The document allows "${TIME_WITH_OFFSET}", but the consumer takes no offset.`;
    // Most providers that write a bare `date-time` send only Z, and some do not.
    return stated.length > 0
      ? [error('schema-format', message, TIME_WITH_OFFSET)]
      : [
          undecided(
            `${message} Use z.iso.datetime({ offset: true }), or add a pattern that ends in Z to the document.`,
          ),
        ];
  }

  const open = [pattern !== undefined && !stated.includes(pattern) && { source: pattern, flags: '' }, flagged];
  for (const regex of open.flatMap((found) => (found ? [toRegExp(found)] : []))) {
    const constraint = isFormats ? `its form of the format ${format}` : `a match for ${String(regex)}`;
    gaps.push(
      stated.length === 0
        ? unsettled(constraint)
        : undecided(`The consumer needs ${constraint}, and the document has another pattern, ${show(stated[0])}.`),
    );
  }
  return gaps;
}

export function lengthGaps(pair: Pair, kind: 'string' | 'array'): Gap[] {
  const { offered, wanted, search } = pair;
  const [least = 0, most = Infinity] = wanted.lengths(kind);
  const [offeredLeast, offeredMost] = offered.lengths(kind);
  const gap = (stated: number | undefined, length: number, constraint: string): Gap => {
    if (stated === undefined) return unsettled(constraint);
    const nearest = Math.min(offeredMost ?? Infinity, Math.max(offeredLeast ?? 0, length));
    const candidates: Json[] =
      kind === 'string'
        ? textsFor(offered, nearest).filter((text) => Array.from(text).length === nearest)
        : [listOf(offered, nearest, search.budget)].filter((list) => list !== undefined);
    return shownBy(pair, candidates, 'schema-bound', constraint);
  };
  return [
    ...((offeredLeast ?? 0) < least ? [gap(offeredLeast, least - 1, `a length of at least ${least}`)] : []),
    ...((offeredMost ?? Infinity) > most ? [gap(offeredMost, most + 1, `a length of at most ${most}`)] : []),
  ];
}

export function numberGaps(pair: Pair): Gap[] {
  const { offered, wanted } = pair;
  if (wanted.values !== undefined) {
    const values = [...wanted.values.values()];
    const numbers = values.filter((value) => typeof value === 'number');
    return closedGaps(pair, values, numbersNear(offered, numbers));
  }
  const gaps = [...boundGaps(pair, -1), ...boundGaps(pair, 1)];
  if (wanted.isInteger && !offered.isInteger) {
    const fractions = numbersNear(offered, [1.5]).filter((value) => !Number.isInteger(value));
    gaps.push(shownBy(pair, fractions, 'schema-type', 'an integer'));
  }
  const stated = offered.numbers('multipleOf');
  for (const step of wanted.numbers('multipleOf')) {
    if ([...stated, ...(offered.isInteger ? [1] : [])].some((unit) => isMultiple(unit, step))) continue;
    const others = stated.length === 0 ? [] : numbersNear(offered, []).filter((value) => !isMultiple(value, step));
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

function boundGaps(pair: Pair, side: -1 | 1): Gap[] {
  const { offered, wanted } = pair;
  const [needed, stated] = [chosenBound(wanted, side), chosenBound(offered, side)];
  if (needed === undefined) return [];
  const isInside = (value: number): boolean => isWithin(wanted, side, value);
  if (offered.texts('format').includes('int32') && isInside(side < 0 ? -(2 ** 31) : 2 ** 31 - 1)) return [];
  if (stated !== undefined) {
    const edge = offered.isInteger ? lastInteger(stated, side) : stated.value;
    if (isInside(edge) || (stated.isExclusive && stated.value === needed.value)) return [];
  }
  const words = side < 0 ? ['at least', 'more than'] : ['at most', 'less than'];
  const near = stated === undefined ? [] : numbersNear(offered, [needed.value, (needed.value + stated.value) / 2]);
  const outside = near.filter((value) => !isInside(value));
  return [shownBy(pair, outside, 'schema-bound', `${words[Number(needed.isExclusive)]} ${needed.value}`)];
}
