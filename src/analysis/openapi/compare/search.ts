/** The one question: is all that one side may send within what the other accepts? */
import { digestOf } from '../../../core/pact/content-identity';
import type { Segment } from '../../../support/json-path';
import { below, finding, GRAVEST_FIRST, identityOf, type Draft } from '../finding';
import { Budget, MAX_DEPTH, PastLimit } from '../limits';
import type { Arm } from '../schema/arm';
import { armsOf, documentedAt } from '../schema/arms';
import { keyOf, madeSchema, placeOf, type Schema, type Direction } from '../schema/schema';
import { allows } from './fit';
import { doubted, isFromExample, undecided, unsettled, type Search, type Sides } from './gap';
import { joinArms } from './tags';
import { armGaps } from './unions';

const MAX_GAPS = 1000;
/** Keywords that ask nothing of a value by themselves. */
const WITHOUT_DEMANDS = ['$defs', 'x-catch', 'allOf', 'anyOf', 'description', 'title', 'example', 'examples'];

/**
 * Interactions share schemas, so a consumer's whole schema is compared once with each of the document's.
 * The document's schema is the key: a consumer's outlives the document, and would keep it in memory.
 */
const settled = new WeakMap<Schema, Map<string, Draft[]>>();

export class GapSearch implements Search {
  readonly budget = new Budget();
  private readonly known = new Map<string, Draft[]>();
  /** The pairs under way, each with whether a pair inside it has taken it to hold. */
  private readonly open = new Map<string, boolean>();
  private readonly passed: string[] = [];
  private isInsideSchema = false;

  constructor(
    readonly direction: Direction,
    readonly isText = false,
  ) {}

  gaps(sent: Schema[], accepted: Schema[]): Draft[] {
    if (accepted.length === 0 || isPlainlyWithin(sent, accepted)) return [];
    const sides = { sent, accepted, search: this };
    const key = `${keyOf(sent)}:${keyOf(accepted)}:${this.isText}`;
    const [owner] = this.direction === 'response' ? sent : accepted;
    if (owner === undefined || this.isInsideSchema || isFromExample(sides)) return this.once(key, sides);

    const known = settled.get(owner) ?? new Map<string, Draft[]>();
    this.isInsideSchema = true;
    const gaps = known.get(key) ?? this.once(key, sides);
    this.isInsideSchema = false;
    settled.set(owner, known.set(key, gaps));
    return gaps;
  }

  private once(key: string, sides: Sides): Draft[] {
    if (this.open.has(key)) {
      this.open.set(key, true);
      return [];
    }
    const known = this.known.get(key);
    if (known !== undefined) return known;

    const passedBefore = this.passed.length;
    this.open.set(key, false);
    const gaps = below([], this.withinLimits(sides), placeOf([...sides.sent, ...sides.accepted]));
    // What passed on the strength of this pair falls with it.
    if (gaps.length > 0 && this.open.get(key)) {
      for (const inner of this.passed.splice(passedBefore)) this.known.delete(inner);
    }
    this.open.delete(key);
    this.known.set(key, gaps);
    if (gaps.length === 0) this.passed.push(key);
    return gaps;
  }

  private withinLimits(sides: Sides): Draft[] {
    try {
      if (this.open.size > MAX_DEPTH) throw new PastLimit(`more than ${MAX_DEPTH} levels`);
      const accepted = armsOf(sides.accepted, this.budget);
      if (accepted.some(takesAnything)) return this.despiteFallback(sides.sent, accepted);
      const sent = this.possibleArms(sides.sent, accepted);
      const isGuessWrong = this.knowsNoGuess(sent, accepted) || this.knowsNoGuess(accepted, sent);
      const found = sent.map((arm) => ({ arm, gaps: this.ofArm(arm, sides) }));
      const gaps = limited(joinArms(found).filter((gap) => !this.isInAnotherArm(gap, sides, accepted)));
      return isGuessWrong ? gaps.map((gap) => doubted(gap, "the document's discriminator has no mapping")) : gaps;
    } catch (cause) {
      if (cause instanceof PastLimit) return [finding('unchecked', cause.code, [], undefined, cause.message)];
      if (cause instanceof SyntaxError) return [undecided(`A pattern cannot be read. ${cause.message}.`)];
      throw cause;
    }
  }

  /** An optional field is not gone while some arm has it, if the consumer reads all arms in one way. */
  private isInAnotherArm({ code, at, union, detail }: Draft, { sent }: Sides, accepted: Arm[]): boolean {
    if (code !== 'schema-field-removed' || detail !== 'optional' || at.length < 2 || union?.depth !== at.length)
      return false;
    const owners = armsOf(documentedAt(madeSchema({ allOf: sent }), at.slice(0, -1)), this.budget);
    const key = at.at(-1);
    const hasIt = (arm: Arm): boolean => typeof key === 'string' && arm.declared.has(key) && !arm.isWriteOnly(key);
    return accepted.filter(({ isContainer }) => isContainer).length === 1 && owners.some(hasIt);
  }

  /** Where a pact pins a field to one value, its provider state has ruled out the arms that cannot have that value. */
  private possibleArms(sent: Schema[], accepted: Arm[]): Arm[] {
    const arms = armsOf(sent, this.budget);
    const mayHold = (arm: Arm, { parts }: Arm): boolean =>
      parts.every(({ origin: { exact = [] } }) =>
        exact.every(([key, value]) => allows(arm.field(key), value, this.budget)),
      );
    const possible = arms.length > 1 ? arms.filter((arm) => accepted.some((other) => mayHold(arm, other))) : arms;
    return possible.length > 0 ? possible : arms;
  }

  /** The document's tags were guessed from the names of its schemas, and the consumer takes none of them. */
  private knowsNoGuess(documented: Arm[], consumer: Arm[]): boolean {
    const guesses = documented
      .flatMap(({ parts }) => parts.filter(({ origin }) => origin.isTag))
      .flatMap((tag) => tag.names('properties').map((key) => ({ key, field: tag.sub('properties', key) })))
      .flatMap(({ key, field }) => (field?.origin.isGuess ? field.names('enum').map((value) => ({ key, value })) : []));
    const isTaken = ({ key, value }: { key: string; value: string }): boolean =>
      consumer.some((arm) => arm.kinds.includes('object') && allows(arm.field(key), value, this.budget));
    return guesses.length > 0 && consumer.some(({ kinds }) => kinds.includes('object')) && !guesses.some(isTaken);
  }

  /** A `.catch()` is meant for a new value. A field that is gone, or has another type or only other values, leaves only the fallback. */
  private despiteFallback(sent: Schema[], accepted: Arm[]): Draft[] {
    const [arm, ...others] = accepted.filter((one) => !one.isOnly('null'));
    const hoped = others.length === 0 ? (arm?.subs('x-catch') ?? []) : [];
    if (hoped.length === 0) return [];
    const kinds = armsOf(hoped, this.budget).flatMap((one) => one.kinds);
    const isRetyped = !armsOf(sent, this.budget).some((one) => one.kinds.some((kind) => kinds.includes(kind)));
    const isNeverHoped = (one: Arm): boolean =>
      one.isOnly('null') ||
      (one.values !== undefined && ![...one.values.values()].some((value) => allows(hoped, value, this.budget)));
    const isRenamed = armsOf(sent, this.budget).every(isNeverHoped);
    const takesNull = accepted.some((one) => one.isOnly('null'));
    return this.gaps(sent, hoped).flatMap((gap): Draft[] => {
      if (takesNull && gap.code === 'schema-null' && gap.at.length === 0) return [];
      if (gap.code === 'schema-enum' && isRenamed) return [{ ...gap, counterExample: undefined, isLoss: true }];
      if (gap.isLoss || gap.severity === 'warning' || gap.severity === 'unchecked') return [gap];
      if (gap.code !== 'schema-type') return [];
      const lost = { ...gap, counterExample: undefined, isLoss: true };
      return [isRetyped ? lost : doubted(gap, 'the consumer has a fallback for it')];
    });
  }

  private ofArm(arm: Arm, sides: Sides): Draft[] {
    const gaps = armGaps(arm, sides);
    if (gaps.length === 0) return gaps;
    if (!arm.isTyped) return [unsettled(sides, 'a value of a certain type')];
    if (arm.parts.some(({ origin }) => origin.mayBeNoSubtype)) {
      return gaps.map((gap) => doubted(gap, "the discriminator's mapping does not name this schema"));
    }
    if (arm.conditions.length === 0 && !arm.has('dependentRequired')) return below([], gaps, arm.placeOf());
    const isNarrowed = (key: Segment | undefined): boolean =>
      typeof key === 'string' &&
      (arm.parts.some(({ keywords }) =>
        JSON.stringify(keywords.dependentRequired ?? '').includes(JSON.stringify(key)),
      ) ||
        arm.conditions.some((condition) => armsOf([condition], this.budget).some(({ keys }) => keys.includes(key))));
    // Only a condition that names the field can rule out what was found there.
    const checked = gaps.map((gap) =>
      isNarrowed(gap.at[0]) ? doubted(gap, 'a condition in the document may rule it out') : gap,
    );
    return below([], checked, arm.placeOf());
  }
}

/** The commonest case by far: a value of one type, of which the receiver asks only that type. */
function isPlainlyWithin([sent]: Schema[], [accepted, another]: Schema[]): boolean {
  if (sent === undefined || accepted === undefined || another !== undefined || accepted.origin.rules) return false;
  const { type, nullable, allOf } = sent.keywords;
  const asked = accepted.keywords.type;
  const isSameType = typeof type === 'string' && (type === asked || (type === 'integer' && asked === 'number'));
  return isSameType && nullable === undefined && allOf === undefined && Object.keys(accepted.keywords).length === 1;
}

function takesAnything({ parts }: Arm): boolean {
  return parts.every(({ keywords }) => Object.keys(keywords).every((keyword) => WITHOUT_DEMANDS.includes(keyword)));
}

/** The gravest come first. One finding stands for those past the limit, and is new if any of them has changed. */
function limited(gaps: Draft[]): Draft[] {
  const rank = (gap: Draft): number => GRAVEST_FIRST.indexOf(gap.isFromExample ? 'undecided' : gap.severity);
  const sorted = gaps.toSorted((a, b) => rank(a) - rank(b));
  if (sorted.length <= MAX_GAPS) return sorted;
  const rest = sorted.splice(MAX_GAPS - 1);
  const detail = digestOf(rest.map((gap) => `${identityOf(gap)} ${gap.union?.giving.size}`).join());
  return [...sorted, { ...undecided(`There are ${rest.length} more findings in this value.`), detail }];
}
