import { groupBy } from '../support/lists';
import type { Candidate } from './candidate';
import { compareTied } from './ranking';

/** Candidates that require the same traits, in the order that settles a tie. */
export type Family = [Candidate, ...Candidate[]];

/** Finds the few candidates that a request may match, however many there are. */
export class CandidateIndex {
  readonly families: Family[];
  /** Those of the expected bodies. */
  readonly formats: ReadonlySet<string>;
  private readonly byRarestTrait: Map<string, Family[]>;

  constructor(candidates: readonly Candidate[]) {
    this.families = [...groupBy(candidates.toSorted(compareTied), ({ traits }) => traits.join('\n')).values()];
    this.formats = new Set(candidates.flatMap(({ expected }) => expected.body?.tree?.format ?? []));
    const uses = groupBy(
      this.families.flatMap(([{ traits }]) => traits),
      (trait) => trait,
    );
    const countOf = (trait: string): number => uses.get(trait)?.length ?? 0;
    this.byRarestTrait = groupBy(this.families, ([{ traits }]) =>
      traits.reduce((rarest, trait) => (countOf(trait) < countOf(rarest) ? trait : rarest)),
    );
  }

  possibleFor(traits: ReadonlySet<string>): Family[] {
    const found: Family[] = [];
    for (const trait of traits) {
      for (const family of this.byRarestTrait.get(trait) ?? [])
        if (family[0].traits.every((required) => traits.has(required))) found.push(family);
    }
    return found;
  }
}
