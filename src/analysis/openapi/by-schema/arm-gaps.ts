import type { Json } from '../../../support/json';
import { listUpTo } from '../../../support/text';
import { allows, fits, ownKeywords } from './allows';
import { kindOf, type Arm, type Kind } from './arm';
import { armsOf } from './arms';
import { arrayGaps, objectGaps } from './containers';
import { doubted, error, shown, undecided, unsettled, type Gap, type Pair, type Search } from './gap';
import { sampleOfArm } from './samples';
import { lastInteger, numberGaps, stringGaps } from './scalars';
import type { Schema } from './schema';
import { mayOverlap, splitByTag } from './tags';

const MAX_COUNTED_INTEGERS = 100;

/** The whole schemas of both sides at one place. */
export interface Sides {
  offered: Schema[];
  wanted: Schema[];
  search: Search;
}

/** What one arm of the document allows and the consumer does not take. */
export function armGaps(arm: Arm, sides: Sides): Gap[] {
  if (arm.values !== undefined) return valueGaps(arm, [...arm.values.values()], sides);
  return arm.kinds.flatMap((kind) => kindGaps(arm, kind, sides));
}

function valueGaps(arm: Arm, values: Json[], { wanted, search: { budget } }: Sides): Gap[] {
  const rejected = values.filter((value) => !allows(wanted, value, budget) && fits(arm, value, budget));
  const [first] = rejected;
  if (first === undefined) return [];
  const isOfKind = armsOf(wanted, budget).some(({ kinds }) => kinds.includes(kindOf(first)));
  const code = first === null ? 'schema-null' : isOfKind ? 'schema-enum' : 'schema-type';
  const list = listUpTo(3, rejected.map(shown));
  return [error(code, `The document allows ${list}, which the consumer's schema rejects.`, first)];
}

function kindGaps(arm: Arm, kind: Kind, sides: Sides): Gap[] {
  if (kind === 'null') return valueGaps(arm, [null], sides);
  if (kind === 'boolean') return valueGaps(arm, [true, false], sides);
  const { budget } = sides.search;
  const ofKind = armsOf(sides.wanted, budget).filter(({ kinds }) => kinds.includes(kind));
  const isListed = ofKind.length > 1 || ofKind[0]?.values !== undefined;
  const integers = kind === 'number' && isListed ? fewIntegers(arm) : undefined;
  if (integers !== undefined) return valueGaps(arm, integers, sides);

  const candidates = ofKind.length > 1 ? ofKind.filter((other) => mayOverlap(arm, other, kind, budget)) : ofKind;
  const split = kind === 'object' && candidates.length > 1 ? splitByTag(arm, candidates, budget) : undefined;
  if (split !== undefined) return split.flatMap((narrower) => kindGaps(narrower, kind, sides));
  if (candidates.length === 0) return [untaken(arm, kind, ofKind.length > 0, sides)];

  const attempts: Gap[][] = [];
  for (const wanted of candidates) {
    const pair = { offered: arm, wanted, search: sides.search };
    const gaps = [...pairGaps(pair, kind, sides), ...rivalGaps(pair, kind)];
    if (gaps.length === 0) return [];
    attempts.push(gaps);
  }
  return closest(attempts, sides);
}

/** The gaps of an arm that may take everything, else of the nearest arm whose errors stand. */
function closest(attempts: Gap[][], sides: Sides): Gap[] {
  const errors = (gaps: Gap[]): number => gaps.filter(({ severity }) => severity === 'error').length;
  const doubts = (gaps: Gap[]): number => gaps.filter(({ severity }) => severity !== 'warning').length;
  const [nearest = []] = attempts.sort((a, b) => errors(a) - errors(b) || doubts(a) - doubts(b));
  if (errors(nearest) === 0 || attempts.length === 1) return nearest;
  return attempts.find((gaps) => gaps.some((gap) => confirmed(gap, sides).severity === 'error')) ?? nearest;
}

function fewIntegers(arm: Arm): number[] | undefined {
  const [lower, upper] = [arm.bound(-1), arm.bound(1)];
  if (!arm.isInteger || lower === undefined || upper === undefined) return undefined;
  const first = lastInteger(lower, -1);
  const length = lastInteger(upper, 1) - first + 1;
  return length <= MAX_COUNTED_INTEGERS ? Array.from({ length }, (_, index) => first + index) : undefined;
}

function untaken(arm: Arm, kind: Kind, isUnion: boolean, sides: Sides): Gap {
  const witness = sampleOfArm(arm, kind, sides.search.budget);
  const what = kind === 'array' ? 'a list' : kind === 'object' ? 'an object' : `a ${kind}`;
  const example = witness === undefined ? '' : ` such as ${shown(witness)}`;
  const outcome = isUnion ? "no arm of the consumer's union takes" : "the consumer's schema rejects";
  return error(
    isUnion ? 'schema-arm' : 'schema-type',
    `The document allows ${what}${example}, which ${outcome}.`,
    witness,
  );
}

/** An error stands only if the whole document schema allows its witness and the consumer's whole schema rejects it. */
export function confirmed(gap: Gap, { offered, wanted, search: { budget } }: Sides): Gap {
  const { severity, isLoss, witness } = gap;
  if (severity !== 'error' || isLoss) return gap;
  if (witness === undefined || !allows(offered, witness, budget)) {
    return doubted(gap, 'no such value was found that fits the rest of the document');
  }
  return allows(wanted, witness, budget) ? doubted(gap, "another part of the consumer's schema may take it") : gap;
}

function pairGaps(pair: Pair, kind: Kind, sides: Sides): Gap[] {
  const { offered, wanted, search } = pair;
  search.budget.spend(20);
  const isInOtherArm = (key: string): boolean =>
    armsOf(sides.offered, search.budget).some(
      (other) => other.declared.has(key) && !other.isWriteOnly(key) && mayOverlap(other, wanted, kind, search.budget),
    );
  const converted = wanted.parts.flatMap((part) => conversionGaps(offered, kind, part, sides));
  if (kind === 'string') return [...stringGaps(pair), ...converted];
  if (kind === 'number') return [...numberGaps(pair), ...converted];
  if (wanted.values !== undefined) return [untaken(offered, kind, false, sides)];
  return [...(kind === 'array' ? arrayGaps(pair) : objectGaps(pair, isInOtherArm)), ...converted];
}

function conversionGaps(arm: Arm, kind: Kind, part: Schema, sides: Sides): Gap[] {
  const steps = ownKeywords(part)['x-after']?.steps;
  const rest = part.sub('x-after', 'schema');
  if (steps === undefined || rest === undefined) return [];
  const [step] = steps;
  const isUnchanged = step === kind || (step === 'bigint' && kind === 'number' && arm.isInteger);
  if (steps.length === 1 && isUnchanged) return kindGaps(arm, kind, { ...sides, wanted: [rest] });
  const isDate = kind === 'string' && arm.texts('format').some((name) => name === 'date' || name === 'date-time');
  const survives = step === 'boolean' || step === 'string' || (step === 'date' && isDate);
  if (steps.length === 1 && survives && Object.keys(rest.keywords).length === 0) return [];
  return [unsettled(`a value that passes its checks after conversion (${steps.join(', ')})`)];
}

function rivalGaps({ offered, wanted, search: { budget } }: Pair, kind: Kind): Gap[] {
  const overlaps = (rival: Arm): boolean =>
    mayOverlap(wanted, rival, kind, budget) && mayOverlap(offered, rival, kind, budget);
  const mayFitTwo = wanted.exclusions.some(({ arms, taken }) =>
    arms.some((rival) => rival !== taken && armsOf([rival], budget).some(overlaps)),
  );
  return mayFitTwo ? [undecided("A value may fit two arms of the consumer's exclusive union.")] : [];
}
