/** One budget of work for each interaction, whatever its rules, schemas and patterns make of a value. */
import { codedError } from '../../support/errors';
import { withinTimeLimit } from '../../support/time-limit';

/** A few tenths of a second at worst. Nearly all interactions need less, and so are spared the cost of a timer. */
const STEPS_WITHOUT_TIMER = 100_000_000;

const BASE_SECONDS = 5;
const BYTES_PER_SECOND = 2 ** 20;

interface Budget {
  /** Undefined once a timer runs. */
  stepsLeft?: number;
  /** Makes the error for the work that is under way, if it knows more than that the time is up. */
  blame?: (seconds: number) => Error;
}

let current: Budget | undefined;

const NEEDS_TIMER = new Error('The work has to start again, under a timer.');

/** The work may be started twice, so it must change nothing outside itself. `bytes` is the size of what it judges. */
export function withinBudget<T>(bytes: number, work: () => T): T {
  if (current !== undefined) return work();
  try {
    return (untimed(work) ?? timed(BASE_SECONDS + Math.floor(bytes / BYTES_PER_SECOND), work)).result;
  } finally {
    current = undefined;
  }
}

function untimed<T>(work: () => T): { result: T } | undefined {
  const budget = (current = { stepsLeft: STEPS_WITHOUT_TIMER });
  try {
    const result = work();
    // A `catch` inside the work may have swallowed NEEDS_TIMER, and gone on to a wrong result.
    return budget.stepsLeft < 0 ? undefined : { result };
  } catch (error) {
    if (budget.stepsLeft < 0) return undefined;
    throw error;
  }
}

function timed<T>(seconds: number, work: () => T): { result: T } {
  const budget: Budget = (current = {});
  const finished = withinTimeLimit(seconds * 1000, work);
  if (finished !== undefined) return finished;
  throw (
    budget.blame?.(seconds) ??
    codedError(
      'too-complex',
      `Judging it took more than ${seconds} s, so it was given up. Simplify its rules or its schema: ` +
        'give the arms of a recursive union a tag, and use smaller test data.',
    )
  );
}

/** Says how much the next piece of work costs at most. Outside a budget it does nothing. */
export function spend(steps: number): void {
  if (current?.stepsLeft !== undefined && (current.stepsLeft -= steps) < 0) throw NEEDS_TIMER;
}

export function isBudgeted(): boolean {
  return current !== undefined;
}

/** Names the work that is to blame if the time runs out now. */
export function blameOn(blame: Budget['blame']): void {
  if (current !== undefined) current.blame = blame;
}
