import { groupBy } from '../support/lists';
import { compareTied, type Candidate } from './candidate';
import type { Family } from './families';

/** Members of one family that fit the asked states equally well, in the order that settles a tie. */
interface Entry {
  members: Candidate[];
}

/** With no state asked, every interaction may be served. */
export function isServedUnder(asked: readonly string[], { states }: Candidate): boolean {
  return asked.length === 0 || states.length === 0 || states.some((state) => asked.includes(state));
}

export function isDescribedAs(description: string | undefined, { interaction }: Candidate): boolean {
  return description === undefined || interaction.description === description;
}

/** From the most specific down. Whatever matches within one rank is tied. */
export function ranksOf(families: readonly Family[], asked: readonly string[]): Entry[][] {
  const scored = families.flatMap((family) =>
    byStateFit(family, asked).map(({ fit, members }) => ({ members, score: [...fit, ...family.specificity] })),
  );
  scored.sort((a, b) => b.score.map((points, i) => points - (a.score[i] ?? 0)).find((lead) => lead !== 0) ?? 0);
  return [...groupBy(scored, ({ score }) => score.join()).values()];
}

/** The fit grows with each state that was asked for, and then falls with each that was not. */
function byStateFit(family: Family, asked: readonly string[]): { fit: number[]; members: Candidate[] }[] {
  if (asked.length === 0) return [{ fit: [], members: family.members }];
  const fitOf = ({ states }: Candidate): number[] => {
    const shared = states.filter((state) => asked.includes(state)).length;
    return [shared, shared - states.length];
  };
  const stated = [...new Set(asked.flatMap((state) => family.byState.get(state) ?? []))].sort(compareTied);
  const groups = [...groupBy(stated, (member) => fitOf(member).join()).values()];
  return [
    ...groups.map((members) => ({ fit: fitOf(members[0]), members })),
    { fit: [0, 0], members: family.stateless },
  ];
}
