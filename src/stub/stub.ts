import { withOwnLinks } from '../core/generate/own-links';
import { Content } from '../core/match/body/content';
import { withinBudget } from '../core/match/budget';
import { matchRequest } from '../core/match/request';
import type { ActualRequest, ActualResponse, HttpInteraction, Interaction, Pact } from '../core/pact/model';
import { messageOf } from '../support/errors';
import { compareText } from '../support/json';
import { compareRanks, compareTied, isDescribedAs, isServedUnder, toCandidate, type Candidate } from './candidate';
import { CandidateIndex } from './candidate-index';
import type { StubRequest } from './nearest';
import { nearestTo, type NearMiss } from './nearest';
import { traitsOf } from './traits';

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
  private readonly index: CandidateIndex;

  constructor(pacts: readonly Pact[]) {
    const candidates = pacts.flatMap((pact) => pact.interactions.flatMap((one) => this.admit(pact, one)));
    this.index = new CandidateIndex(candidates);
    this.descriptions = new Set(candidates.map(({ interaction }) => interaction.description));
    this.size = candidates.length;
    this.stateNames = [...new Set(candidates.flatMap(({ states }) => states))].sort(compareText);
  }

  /** `description` singles out an interaction that neither its request nor the names of its states set apart. */
  choose(request: ActualRequest, states: string[], description?: string): Choice {
    return this.asking(
      request,
      states,
      description,
      (stubRequest) =>
        this.bestFor(stubRequest) ?? { kind: 'miss', nearest: nearestTo(stubRequest, this.index.groups) },
    );
  }

  /** Like `choose`, without the cost of explaining a miss. */
  match(request: ActualRequest, states: string[]): Match | undefined {
    return this.asking(request, states, undefined, (stubRequest) => this.bestFor(stubRequest));
  }

  /** One request has one budget, however many interactions it is compared with. */
  private asking<T>(
    request: ActualRequest,
    states: string[],
    description: string | undefined,
    answer: (stubRequest: StubRequest) => T,
  ): T {
    const content = Content.of(request);
    const traits = traitsOf(request, content, this.index.formats);
    return withinBudget(content?.bytes.length ?? 0, () => answer({ request, content, traits, states, description }));
  }

  private bestFor({ request, content, traits, states, description }: StubRequest): Match | undefined {
    const eligible = this.index
      .possibleFor(traits)
      .flatMap((group) => group.filter((one) => isServedUnder(states, one) && isDescribedAs(description, one)))
      .sort((a, b) => compareRanks(a, b, states) || compareTied(a, b));
    const matching: Candidate[] = [];
    for (const candidate of eligible) {
      if (matching.length === MAX_ANSWERS || compareRanks(matching[0] ?? candidate, candidate, states) !== 0) break;
      const isNewAnswer = matching.every(({ answerId }) => answerId !== candidate.answerId);
      if (isNewAnswer && matchRequest(candidate.expected, request, content).mismatches.length === 0)
        matching.push(candidate);
    }
    const [winner, ...others] = matching;
    return (
      winner && {
        kind: 'match',
        interaction: winner.interaction,
        tiedWith: others.map(({ interaction }) => interaction),
        response: (baseUrl) => withOwnLinks(winner.response, winner.interaction.response.generators, baseUrl),
      }
    );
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
