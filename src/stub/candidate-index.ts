import { groupBy } from '../support/lists';
import type { Candidate } from './candidate';
import { compareTied } from './candidate';

/** Candidates that require the same traits, in the order that settles a tie. */
export type CandidateGroup = [Candidate, ...Candidate[]];

/** Finds the few candidates that a request may match, however many there are. */
export class CandidateIndex {
  readonly groups: CandidateGroup[];
  /** Those of the expected bodies. */
  readonly formats: ReadonlySet<string>;
  private readonly byRarestTrait: Map<string, CandidateGroup[]>;

  constructor(candidates: readonly Candidate[]) {
    this.groups = [...groupBy(candidates.toSorted(compareTied), ({ traits }) => traits.join('\n')).values()];
    this.formats = new Set(candidates.flatMap(({ expected }) => expected.body?.tree?.format ?? []));
    const uses = groupBy(
      this.groups.flatMap(([{ traits }]) => traits),
      (trait) => trait,
    );
    const countOf = (trait: string): number => uses.get(trait)?.length ?? 0;
    this.byRarestTrait = groupBy(this.groups, ([{ traits }]) =>
      traits.reduce((rarest, trait) => (countOf(trait) < countOf(rarest) ? trait : rarest)),
    );
  }

  possibleFor(traits: ReadonlySet<string>): CandidateGroup[] {
    const found: CandidateGroup[] = [];
    for (const trait of traits) {
      for (const group of this.byRarestTrait.get(trait) ?? [])
        if (group[0].traits.every((required) => traits.has(required))) found.push(group);
    }
    return found;
  }
}
