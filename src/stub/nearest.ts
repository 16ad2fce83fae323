import { distance } from 'fastest-levenshtein';
import type { Content } from '../core/match/body/content';
import { mismatch, nearestFirst, type Mismatch } from '../core/match/mismatch';
import { matchRequest } from '../core/match/request';
import type { ActualRequest, HttpInteraction } from '../core/pact/model';
import type { Candidate } from './candidate';
import { isDescribedAs, isServedUnder } from './candidate';
import type { CandidateGroup } from './candidate-index';

/** One request to the stub. */
export interface StubRequest {
  request: ActualRequest;
  content: Content | undefined;
  traits: ReadonlySet<string>;
  states: string[];
  description: string | undefined;
}

export interface NearMiss {
  interaction: HttpInteraction;
  mismatches: Mismatch[];
}

const MAX_SHOWN = 3;
const MAX_PATH_COMPARED = 200;
const OTHER_METHOD = 1000;

/** The interactions that come closest to a request which matches none, and how they differ. */
export function nearestTo(stubRequest: StubRequest, groups: readonly CandidateGroup[]): NearMiss[] {
  const { request, content, states, description } = stubRequest;
  const found = likeliest(stubRequest, groups).map((members) => {
    const candidate = members.find((member) => isServedUnder(states, member)) ?? members[0];
    const mismatches = [
      ...matchRequest(candidate.expected, request, content).mismatches,
      ...stateMismatches(candidate, states),
    ];
    if (!isDescribedAs(description, candidate))
      mismatches.push(
        mismatch('wrong-value', 'description', JSON.stringify(candidate.interaction.description), description),
      );
    return { interaction: candidate.interaction, mismatches };
  });
  return found.sort(nearestFirst);
}

function stateMismatches(candidate: Candidate, asked: string[]): Mismatch[] {
  if (isServedUnder(asked, candidate)) return [];
  const wanted = candidate.states.map((state) => JSON.stringify(state)).join(' or ');
  return [mismatch('wrong-value', 'state', wanted, asked.join(', '))];
}

/** A guess by traits, which spares a comparison with thousands. Other paths count only if none fits. */
function likeliest({ request, traits }: StubRequest, groups: readonly CandidateGroup[]): CandidateGroup[] {
  const isThere = (trait: string): boolean => traits.has(trait);
  const onPath = groups.filter(([{ pathTraits }]) => pathTraits.length > 0 && pathTraits.every(isThere));
  const path = request.path.slice(0, MAX_PATH_COMPARED);
  const gapOf = ([{ interaction, traits: required }]: CandidateGroup): number => {
    const isOtherMethod = interaction.request.method !== request.method;
    if (onPath.length === 0) return 2 * distance(path, interaction.request.path) + Number(isOtherMethod);
    return required.reduce((gap, trait) => gap + Number(!isThere(trait)), isOtherMethod ? OTHER_METHOD : 0);
  };
  let best: { group: CandidateGroup; gap: number }[] = [];
  for (const group of onPath.length > 0 ? onPath : groups) {
    const gap = gapOf(group);
    if (gap >= (best[MAX_SHOWN - 1]?.gap ?? Infinity)) continue;
    best = [...best, { group, gap }].sort((a, b) => a.gap - b.gap).slice(0, MAX_SHOWN);
  }
  return best.map(({ group }) => group);
}
