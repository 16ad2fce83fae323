/** Which of several interactions that match is served. */
import { compareText } from '../support/json';
import type { Candidate } from './candidate';

/** With no state asked, every interaction may be served. */
export function isServedUnder(asked: readonly string[], { states }: Candidate): boolean {
  return asked.length === 0 || states.length === 0 || states.some((state) => asked.includes(state));
}

export function isDescribedAs(description: string | undefined, { interaction }: Candidate): boolean {
  return description === undefined || interaction.description === description;
}

/** The more specific first. Zero means that the two are tied. */
export function compareRanks(a: Candidate, b: Candidate, asked: readonly string[]): number {
  // The fit grows with each state that was asked for, and then falls with each that was not.
  const shared = ({ states }: Candidate): number => states.filter((state) => asked.includes(state)).length;
  const byState = asked.length === 0 ? 0 : shared(b) - shared(a) || a.states.length - b.states.length;
  return a.specificity.reduce((lead, points, index) => lead || (b.specificity[index] ?? 0) - points, byState);
}

/** Settles a tie by content alone, so that the order of files has no say: success first, then the fewest states. */
export function compareTied(a: Candidate, b: Candidate): number {
  const statusClass = ({ response }: Candidate): number => Math.floor(response.status / 100);
  return (
    statusClass(a) - statusClass(b) ||
    a.states.length - b.states.length ||
    a.response.status - b.response.status ||
    compareText(a.interaction.description, b.interaction.description) ||
    compareText(a.answerId, b.answerId)
  );
}
