import type { ActualRequest, ActualResponse, HttpInteraction, Interaction, Pact } from '../core/pact/model';
import { withOwnLinks } from '../record/mock/own-links';
import { messageOf } from '../support/errors';
import { compareText } from '../support/json';
import { compareTied, toCandidate, type Candidate } from './candidate';
import { Families } from './families';
import { Hearing } from './hearing';
import { nearestTo, type NearMiss } from './nearest';
import { isDescribedAs, ranksOf } from './ranking';

export interface Match {
  kind: 'match';
  interaction: HttpInteraction;
  /** Some of those that match as specifically, and would answer otherwise. */
  tiedWith: HttpInteraction[];
  response(baseUrl: string): ActualResponse;
}

export interface Miss {
  kind: 'miss';
  nearest: NearMiss[];
}

export type Choice = Match | Miss;

export interface Skipped {
  pact: Pact;
  interaction: Interaction;
  reason: string;
}

/** Thousands may be tied, and a few are enough to say so. */
const MAX_ANSWERS = 4;

/** Chooses the interaction that answers a request. */
export class Stub {
  readonly stateNames: string[];
  readonly descriptions: ReadonlySet<string>;
  /** How many interactions it can serve. */
  readonly size: number;
  readonly skipped: Skipped[] = [];
  private readonly families: Families;

  constructor(pacts: readonly Pact[]) {
    const candidates = pacts.flatMap((pact) => pact.interactions.flatMap((one) => this.admit(pact, one)));
    this.families = new Families(candidates);
    this.descriptions = new Set(candidates.map(({ interaction }) => interaction.description));
    this.size = candidates.length;
    this.stateNames = [...new Set(candidates.flatMap(({ states }) => states))].sort(compareText);
  }

  /** `description` singles out an interaction that neither its request nor the names of its states set apart. */
  async choose(request: ActualRequest, states: string[], description?: string): Promise<Choice> {
    const hearing = new Hearing(request);
    const match = await this.bestFor(hearing, states, description);
    return match ?? { kind: 'miss', nearest: await nearestTo(hearing, this.families.all, states, description) };
  }

  /** Like `choose`, without the cost of explaining a miss. */
  match(request: ActualRequest, states: string[]): Promise<Match | undefined> {
    return this.bestFor(new Hearing(request), states);
  }

  private async bestFor(hearing: Hearing, states: string[], description?: string): Promise<Match | undefined> {
    for (const rank of ranksOf(this.families.possibleFor(hearing.traits), states)) {
      const matching: Candidate[] = [];
      for (const { members } of rank) {
        const named = description === undefined ? members : members.filter((one) => isDescribedAs(description, one));
        matching.push(...(await distinctMatches(hearing, named)));
      }
      const [winner, ...others] = matching.sort(compareTied);
      if (winner === undefined) continue;
      return {
        kind: 'match',
        interaction: winner.interaction,
        tiedWith: others.filter(({ answerId }) => answerId !== winner.answerId).map(({ interaction }) => interaction),
        response: (baseUrl) => withOwnLinks(winner.response, winner.interaction.response.generators, baseUrl),
      };
    }
    return undefined;
  }

  private admit(pact: Pact, interaction: Interaction): Candidate[] {
    let reason = interaction.kind === 'unsupported' ? interaction.reason : 'It is a message.';
    try {
      if (interaction.kind === 'http') return [toCandidate(interaction)];
    } catch (error) {
      reason = messageOf(error);
    }
    this.skipped.push({ pact, interaction, reason });
    return [];
  }
}

/** The first members that match, each with another answer. */
async function distinctMatches(hearing: Hearing, members: Candidate[]): Promise<Candidate[]> {
  const found: Candidate[] = [];
  for (const member of members) {
    if (found.length === MAX_ANSWERS || hearing.isRuledOut(member)) break;
    if (found.some(({ answerId }) => answerId === member.answerId)) continue;
    if ((await hearing.mismatchesWith(member)).length === 0) found.push(member);
  }
  return found;
}
