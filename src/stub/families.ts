import type { HttpRequest } from '../core/pact/model';
import { isSecretName } from '../core/pact/secrets';
import { groupBy } from '../support/lists';
import { compareTied, type Candidate } from './candidate';
import { holdOf, holdOnName } from './rule-reach';
import { requiredPathTraits, requiredTraits } from './traits';

/** Candidates about which the engine has one verdict, whatever the request. */
export interface Family {
  /** In the order that settles a tie. */
  members: [Candidate, ...Candidate[]];
  byState: Map<string, Candidate[]>;
  stateless: Candidate[];
  traits: string[];
  pathTraits: string[];
  /** The greater wins, and an earlier number outweighs all later ones. */
  specificity: number[];
}

/** Finds the few families that a request may match, however many there are. */
export class Families {
  readonly all: Family[];
  private readonly byRarestTrait: Map<string, Family[]>;

  constructor(candidates: readonly Candidate[]) {
    this.all = [...groupBy(candidates.toSorted(compareTied), ({ likeness }) => likeness).values()].map(toFamily);
    const uses = groupBy(
      this.all.flatMap(({ traits }) => traits),
      (trait) => trait,
    );
    const countOf = (trait: string): number => uses.get(trait)?.length ?? 0;
    this.byRarestTrait = groupBy(this.all, ({ traits }) =>
      traits.reduce((rarest, trait) => (countOf(trait) < countOf(rarest) ? trait : rarest)),
    );
  }

  possibleFor(traits: ReadonlySet<string>): Family[] {
    return [...traits]
      .flatMap((trait) => this.byRarestTrait.get(trait) ?? [])
      .filter((family) => family.traits.every((trait) => traits.has(trait)));
  }
}

function toFamily(members: Family['members']): Family {
  const { request } = members[0].expected;
  const traits = requiredTraits(request);
  const stated = members.flatMap((member) => member.states.map((state) => ({ state, member })));
  const byState = [...groupBy(stated, ({ state }) => state)];
  return {
    members,
    byState: new Map(byState.map(([state, group]) => [state, group.map(({ member }) => member)])),
    stateless: members.filter(({ states }) => states.length === 0),
    traits,
    pathTraits: requiredPathTraits(request),
    specificity: specificityOf(request, traits),
  };
}

function specificityOf({ headers, query, body, rules }: HttpRequest, traits: string[]): number[] {
  const names = Object.keys(headers);
  const exactHeaders = names.filter((name) => holdOnName(rules.header, name) === 'exact');
  return [
    names.filter(isSecretName).length,
    names.length + Object.keys(query).length + Number(body !== undefined),
    Number(holdOf(rules.path) === 'exact'),
    traits.length + exactHeaders.length,
  ];
}
