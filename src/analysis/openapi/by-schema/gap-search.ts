import { isObject } from '../../../support/json';
import { PastLimit } from '../past-limit';
import type { Arm } from './arm';
import { armGaps, confirmed } from './arm-gaps';
import { armsOf } from './arms';
import { doubted, givenUp, undecided, type Gap, type Search } from './gap';
import { Budget, MAX_DEPTH } from './limits';
import { keyOf, type Schema } from './schema';

const MAX_GAPS = 100;
const GRAVEST_FIRST = ['error', 'unchecked', 'undecided', 'warning'];

/** These only narrow what a document allows. So a pass holds without them, but a witness may not. */
const NOT_FOLLOWED = ['not', 'if', 'dependentRequired', 'dependentSchemas', 'contains', 'unevaluatedItems'];

/** Keywords that ask nothing of a value by themselves. */
const WITHOUT_DEMANDS = ['$defs', 'x-catch', 'allOf', 'anyOf'];

/** One search for values that the document's schemas allow and the consumer's reject. */
export class GapSearch implements Search {
  readonly budget = new Budget();
  private readonly known = new Map<string, Gap[]>();
  /** The pairs under way, each with whether a pair inside it has taken it to hold. */
  private readonly open = new Map<string, boolean>();
  private readonly passed: string[] = [];

  gaps(offered: Schema[], wanted: Schema[]): Gap[] {
    if (wanted.length === 0) return [];
    const key = `${keyOf(offered)}:${keyOf(wanted)}`;
    if (this.open.has(key)) {
      this.open.set(key, true);
      return [];
    }
    const known = this.known.get(key);
    if (known !== undefined) return known;

    const passedBefore = this.passed.length;
    this.open.set(key, false);
    const gaps = this.withinLimits(offered, wanted).map((gap) => placed(gap, offered));
    // What passed on the strength of this pair falls with it.
    if (gaps.length > 0 && this.open.get(key)) {
      for (const inner of this.passed.splice(passedBefore)) this.known.delete(inner);
    }
    this.open.delete(key);
    this.known.set(key, gaps);
    if (gaps.length === 0) this.passed.push(key);
    return gaps;
  }

  private withinLimits(offered: Schema[], wanted: Schema[]): Gap[] {
    try {
      if (this.open.size > MAX_DEPTH) throw new PastLimit(`more than ${MAX_DEPTH} levels`);
      const arms = armsOf(wanted, this.budget);
      if (arms.some(takesAnything)) return this.despiteFallback(offered, arms);
      return distinct(armsOf(offered, this.budget).flatMap((arm) => this.ofArm(arm, offered, wanted)));
    } catch (cause) {
      return [givenUp(cause)];
    }
  }

  /** A `.catch()` is meant for a new value. A field that is gone or has another type leaves only the fallback. */
  private despiteFallback(offered: Schema[], wanted: Arm[]): Gap[] {
    const [arm, ...others] = wanted.filter(({ kinds }) => kinds.join() !== 'null');
    const hoped = others.length === 0 ? (arm?.subs('x-catch') ?? []) : [];
    const kinds = armsOf(hoped, this.budget).flatMap((one) => one.kinds);
    const isRetyped = !armsOf(offered, this.budget).some((one) => one.kinds.some((kind) => kinds.includes(kind)));
    return this.gaps(offered, hoped).flatMap((gap): Gap[] => {
      if (gap.isLoss || gap.severity === 'warning' || gap.severity === 'unchecked') return [gap];
      if (gap.code !== 'schema-type') return [];
      const lost = { ...gap, witness: undefined, isLoss: true };
      return [isRetyped ? lost : doubted(gap, 'the consumer has a fallback for it')];
    });
  }

  private ofArm(arm: Arm, offered: Schema[], wanted: Schema[]): Gap[] {
    const sides = { offered, wanted, search: this };
    const gaps = armGaps(arm, sides);
    if (gaps.length === 0) return gaps;
    if (!arm.isTyped) return [undecided("The document gives no type here, and the consumer's schema needs one.")];
    const unfollowed = NOT_FOLLOWED.find((keyword) => arm.parts.some(({ keywords }) => keyword in keywords));
    const doubt = unfollowed
      ? `the document's "${unfollowed}" may rule it out`
      : offered.some(isSupertype) && 'the subtypes of a discriminator without oneOf are not looked up';
    return gaps.map((gap) => placed(doubt ? doubted(gap, doubt) : confirmed(gap, sides), arm.parts.toReversed()));
  }
}

function takesAnything({ parts }: Arm): boolean {
  return parts.every(({ keywords }) => Object.keys(keywords).every((keyword) => WITHOUT_DEMANDS.includes(keyword)));
}

function isSupertype({ keywords: { discriminator, oneOf, anyOf } }: Schema): boolean {
  return isObject(discriminator) && oneOf === undefined && anyOf === undefined;
}

function placed(gap: Gap, schemas: Schema[]): Gap {
  return gap.source ? gap : { ...gap, source: schemas.find(({ source }) => source)?.source };
}

/** The cut never hides a graver one. */
function distinct(gaps: Gap[]): Gap[] {
  const unique = [...new Map(gaps.map((gap) => [JSON.stringify([gap.at, gap.message]), gap])).values()];
  return unique
    .sort((a, b) => GRAVEST_FIRST.indexOf(a.severity) - GRAVEST_FIRST.indexOf(b.severity))
    .slice(0, MAX_GAPS);
}
