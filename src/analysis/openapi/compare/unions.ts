/** Finds, for one arm of what is sent, the arm of the other side that takes it or comes nearest. */
import { show } from '../../../core/match/mismatch';
import { canonicalJson, withPlainNumbers, type Json } from '../../../support/json';
import { formatPath } from '../../../support/json-path';
import { listUpTo } from '../../../support/text';
import { finding, isError, type Draft } from '../finding';
import { isAspNetNumber } from '../frameworks';
import type { Budget } from '../limits';
import { kindInWords, kindOf, type Arm, type Kind } from '../schema/arm';
import { armsOf } from '../schema/arms';
import { keyOf, madeSchema, ownKeywords, type Schema } from '../schema/schema';
import { conditionGaps } from './conditions';
import { arrayGaps, objectGaps } from './containers';
import { allows, fits } from './fit';
import { aboutValue, doubted, excess, undecided, unsettled, type Pair, type Sides } from './gap';
import { sampleOfArm } from './samples';
import { lastInteger, numberGaps, stringGaps } from './scalars';
import { listedValues, mayOverlap, splitByTag, tagsOf } from './tags';

const MAX_COUNTED_INTEGERS = 100;
const ANY_TEXT = madeSchema({ type: 'string' });
const COERCIONS = ['string', 'number', 'boolean', 'bigint', 'date'];

export function armGaps(arm: Arm, sides: Sides): Draft[] {
  if (arm.values !== undefined) return valueGaps(arm, [...arm.values.values()], sides);
  const isAlwaysNumber =
    sides.search.direction === 'response' &&
    arm.kinds.includes('number') &&
    arm.textRules.some(({ source = '' }) => isAspNetNumber(source));
  return arm.kinds.flatMap((kind) => (isAlwaysNumber && kind === 'string' ? [] : kindGaps(arm, kind, sides)));
}

function valueGaps(arm: Arm, values: Json[], sides: Sides): Draft[] {
  const { budget, isText } = sides.search;
  const accepted = armsOf(sides.accepted, budget);
  // A text that would be null is left out.
  const possible = values.filter((value) => !(isText && value === null) && fits(arm, value, budget));
  const rejected = possible.filter((value) => !allows(sides.accepted, value, budget, isText));
  const gaps: Draft[] = [];
  if (rejected.includes(null)) gaps.push(excess(sides, 'schema-null', 'null', undefined, () => null));
  else if (possible.includes(null) && accepted.filter((other) => fits(other, null, budget)).every(coercionOf)) {
    const message = 'The document allows null, which the consumer coerces into a value that was never sent.';
    gaps.push({ ...finding('error', 'schema-null', [], undefined, message), isLoss: true });
  }
  const text = possible.find((value) => typeof value === 'string' && /^(false|no|off|n|0)$/i.test(value));
  if (text !== undefined && accepted.every((other) => coercionOf(other) === 'boolean' || other.isOnly('null'))) {
    const message = `The document allows ${show(text)}, which the consumer coerces into true.`;
    gaps.push({ ...finding('error', 'schema-type', [], undefined, message), isLoss: true });
  }
  const [first, ...others] = rejected.filter((value) => value !== null);
  if (first === undefined) return gaps;
  const code = accepted.some(({ kinds }) => kinds.includes(kindOf(first))) ? 'schema-enum' : 'schema-type';
  const shown = [first, ...others].map((value) => show(value));
  const gap = excess(sides, code, listUpTo(3, shown), undefined, () => first);
  return [...gaps, { ...aboutValue(gap, sides), detail: canonicalJson(others) }];
}

function coercionOf({ parts, isTyped }: Arm): string | undefined {
  const steps = isTyped ? [] : parts.map((part) => ownKeywords(part)['x-after']?.steps[0]);
  return steps.find((step) => COERCIONS.includes(step ?? ''));
}

function kindGaps(arm: Arm, kind: Kind, sides: Sides): Draft[] {
  if (kind === 'null') return valueGaps(arm, [null], sides);
  if (kind === 'boolean') return valueGaps(arm, [true, false], sides);
  const { budget, isText } = sides.search;
  const ofKind = armsOf(sides.accepted, budget).filter(({ kinds }) => kinds.includes(kind));
  if (isText && ofKind.length === 0) return otherTextGaps(kind, sides);
  const isListed = ofKind.length > 1 || ofKind[0]?.values !== undefined;
  const integers = kind === 'number' && isListed ? fewIntegers(arm) : undefined;
  if (integers !== undefined) return valueGaps(arm, integers, sides);

  const candidates = ofKind.length > 1 ? ofKind.filter((other) => mayOverlap(arm, other, kind, budget)) : ofKind;
  const split = kind === 'object' && candidates.length > 1 ? splitByTag(arm, candidates, budget) : undefined;
  if (split !== undefined) return split.flatMap((narrower) => kindGaps(narrower, kind, sides));
  if (candidates.length === 0) return [untaken(arm, kind, ofKind, sides)];

  const attempts: Draft[][] = [];
  for (const acceptedArm of meantBy(arm, candidates, budget)) {
    const pair = { ...sides, sentArm: arm, acceptedArm };
    const gaps = [...pairGaps(pair, kind), ...rivalGaps(pair, kind)];
    if (gaps.length === 0) return [];
    attempts.push(gaps);
  }
  return nearest(attempts, sides);
}

/** A request with matchers is meant for the arm that its example fits. */
function meantBy({ parts }: Arm, candidates: Arm[], budget: Budget): Arm[] {
  const example = candidates.length > 1 ? parts.find(({ origin }) => origin.example)?.origin.example : undefined;
  const fitting = example === undefined ? [] : candidates.filter((arm) => fits(arm, withPlainNumbers(example), budget));
  return fitting.length > 0 ? fitting : candidates;
}

/** Any value can be written as text, so a difference in type alone proves nothing. */
function otherTextGaps(kind: Kind, sides: Sides): Draft[] {
  const { sent, accepted, search } = sides;
  const list = armsOf(accepted, search.budget).find(({ kinds }) => kinds.includes('array'));
  if (list !== undefined) return search.gaps(sent, list.item(0));
  const isOneText = kind === 'number' || (kind !== 'string' && search.direction === 'response');
  if (isOneText && search.gaps([ANY_TEXT], accepted).length === 0) return [];
  const wanted = armsOf(accepted, search.budget).flatMap(({ kinds }) => kinds.map(kindInWords));
  // The message names no bound, so the documents themselves have to tell whether the doubt has grown.
  const gap = aboutValue(
    unsettled(sides, `a text that reads as ${[...new Set(wanted)].join(' or ')}, within its bounds`),
    sides,
  );
  return [{ ...gap, detail: keyOf(gap.documented ?? []) }];
}

/** The gaps of an arm that may take everything, else of the nearest arm whose errors no other arm takes away. */
function nearest(attempts: Draft[][], { accepted, search }: Sides): Draft[] {
  const errors = (gaps: Draft[]): number => gaps.filter(isError).length;
  const doubts = (gaps: Draft[]): number => gaps.filter(({ severity }) => severity !== 'warning').length;
  const [first = []] = attempts.sort((a, b) => errors(a) - errors(b) || doubts(a) - doubts(b));
  if (errors(first) === 0 || attempts.length === 1) return first;
  const isSame = (a: Draft, b: Draft): boolean => a.message === b.message && formatPath(a.at) === formatPath(b.at);
  const stands = (gap: Draft): boolean => {
    if (!isError(gap)) return false;
    if (gap.isLoss || gap.isFromExample || attempts.every((gaps) => gaps.some((other) => isSame(gap, other))))
      return true;
    const value = gap.counterExample?.();
    return value !== undefined && !allows(accepted, value, search.budget, search.isText);
  };
  const gaps = attempts.find((attempt) => attempt.some(stands)) ?? first;
  return gaps.map((gap) => (stands(gap) ? gap : doubted(gap, 'another arm of the union may take it')));
}

function fewIntegers(arm: Arm): number[] | undefined {
  const [lower, upper] = [arm.bound(-1), arm.bound(1)];
  if (!arm.isInteger || lower === undefined || upper === undefined) return undefined;
  const first = lastInteger(lower, -1);
  const length = lastInteger(upper, 1) - first + 1;
  return length <= MAX_COUNTED_INTEGERS ? Array.from({ length }, (_, index) => first + index) : undefined;
}

function untaken(arm: Arm, kind: Kind, others: Arm[], sides: Sides): Draft {
  const { budget } = sides.search;
  const keys = new Set(others.flatMap((other) => [...tagsOf(other, budget).keys()]));
  const tags = [...keys].flatMap((key) => {
    const values = listedValues(arm, key, budget);
    return values ? `"${key}": ${[...values.keys()].join(' or ')}` : [];
  });
  const what = kindInWords(kind) + (tags.length > 0 ? ` with ${tags.join(', ')}` : '');
  const sample = (): Json | undefined => sampleOfArm(arm, kind, budget);
  return others.length > 0
    ? excess(sides, 'schema-arm', what, 'one of the arms of its union', sample)
    : excess(sides, 'schema-type', what, undefined, sample);
}

function pairGaps(pair: Pair, kind: Kind): Draft[] {
  const { sentArm, acceptedArm, search } = pair;
  search.budget.spend(20);
  const converted = acceptedArm.parts.flatMap((part) => conversionGaps(pair, kind, part));
  const own = [...converted, ...conditionGaps(pair)];
  if (kind === 'string' || kind === 'number') {
    return [...(kind === 'string' ? stringGaps(pair) : numberGaps(pair)), ...own].map((gap) => aboutValue(gap, pair));
  }
  if (acceptedArm.values !== undefined) return [untaken(sentArm, kind, [], pair)];
  const isInOtherArm = (key: string): boolean =>
    armsOf(pair.sent, search.budget).some(
      (other) =>
        other.declared.has(key) && !other.isWriteOnly(key) && mayOverlap(other, acceptedArm, kind, search.budget),
    );
  return [...(kind === 'array' ? arrayGaps(pair) : objectGaps(pair, isInOtherArm)), ...own];
}

function conversionGaps(pair: Pair, kind: Kind, part: Schema): Draft[] {
  const steps = ownKeywords(part)['x-after']?.steps;
  const rest = part.sub('x-after', 'schema');
  if (steps === undefined || rest === undefined) return [];
  const [{ sentArm }, [step]] = [pair, steps];
  const isUnchanged = step === kind || (step === 'bigint' && kind === 'number' && sentArm.isInteger);
  if (steps.length === 1 && isUnchanged) return kindGaps(sentArm, kind, { ...pair, accepted: [rest] });
  const isDate = kind === 'string' && (sentArm.hasFormat('date') || sentArm.hasFormat('date-time'));
  const keepsMeaning = (step === 'string' && kind === 'number') || (step === 'date' && isDate);
  if (steps.length === 1 && keepsMeaning && Object.keys(rest.keywords).length === 0) return [];
  return [unsettled(pair, `${kindInWords(kind)} that passes its checks after conversion (${steps.join(', ')})`)];
}

function rivalGaps(pair: Pair, kind: Kind): Draft[] {
  const { budget } = pair.search;
  const overlaps = (rival: Arm): boolean =>
    mayOverlap(pair.acceptedArm, rival, kind, budget) && mayOverlap(pair.sentArm, rival, kind, budget);
  const mayFitTwo = pair.acceptedArm.exclusions.some(
    ({ arms, taken }) =>
      taken.source === undefined && arms.some((rival) => rival !== taken && armsOf([rival], budget).some(overlaps)),
  );
  return mayFitTwo ? [undecided("A value may fit two arms of the consumer's exclusive union.")] : [];
}
