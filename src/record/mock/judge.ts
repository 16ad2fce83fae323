import { withOwnLinks } from '../../core/generate/own-links';
import { Content } from '../../core/match/body/content';
import { nearestFirst, type Mismatch } from '../../core/match/mismatch';
import { matchRequest, requestTree, type RequestTree } from '../../core/match/request';
import type { ProviderState } from '../../core/pact/model';
import { shownTargetOf, type ActualRequest, type ActualResponse } from '../../core/pact/model';
import { NO_BYTES } from '../../support/bytes';
import type { Expectation, RefusedRequest } from '../failed-test';
import type { CompiledRequest, CompiledResponse } from '../template/compile-http';
import { allowingCrossOrigin, isPreflight } from './cross-origin';
import type { MockTransport } from './transport';

export interface PlannedInteraction {
  consumer: string;
  provider: string;
  description: string;
  states: ProviderState[];
  expected: CompiledRequest;
  answer: CompiledResponse;
  /** The first interaction's carries all the requests of a run. */
  mock?: MockTransport;
}

/** Stands in for the provider during one test, whatever carries the requests. */
export class MockJudge {
  readonly refused: RefusedRequest[] = [];
  private readonly waiting: PlannedInteraction[];

  constructor(private readonly plans: readonly PlannedInteraction[]) {
    this.waiting = [...plans];
  }

  get unsent(): Expectation[] {
    return this.waiting.map(expectationOf);
  }

  answer(actual: ActualRequest, baseUrl: string): ActualResponse {
    const content = Content.of(actual);
    const mismatchesWith = (plan: PlannedInteraction): Mismatch[] =>
      matchRequest(treeOf(plan.expected), actual, content).mismatches;
    const attempts: Attempt[] = [];
    for (const plan of this.waiting) {
      const mismatches = mismatchesWith(plan);
      if (mismatches.length === 0) {
        this.waiting.splice(this.waiting.indexOf(plan), 1);
        return allowingCrossOrigin(actual, responseOf(plan, baseUrl));
      }
      attempts.push({ plan, mismatches });
    }
    if (isPreflight(actual)) return allowingCrossOrigin(actual, { status: 204, headers: {} });

    for (const plan of this.plans.filter((used) => !this.waiting.includes(used))) {
      attempts.push({ plan, mismatches: mismatchesWith(plan) });
    }
    this.refused.push(refusal(actual, attempts));
    return allowingCrossOrigin(actual, NOT_IN_CONTRACT);
  }
}

const trees = new WeakMap<CompiledRequest, RequestTree>();

/** A request with no body in the contract must have none, or the provider would be verified with another. */
function treeOf(expected: CompiledRequest): RequestTree {
  const { request, checks, pathTemplate } = expected;
  const tree =
    trees.get(expected) ??
    requestTree({ ...request, body: request.body ?? { bytes: NO_BYTES } }, { checks, pathTemplate });
  trees.set(expected, tree);
  return tree;
}

export const NOT_IN_CONTRACT: ActualResponse = {
  status: 500,
  headers: { 'Content-Type': ['application/json'] },
  body: {
    bytes: Buffer.from(
      JSON.stringify({ error: 'Handfast: this request is not in the contract. The test will say how it differs.' }),
    ),
  },
};

function responseOf({ answer: { response, served } }: PlannedInteraction, baseUrl: string): ActualResponse {
  const { status, headers, generators } = response;
  return withOwnLinks({ status, headers, body: served }, generators, baseUrl);
}

interface Attempt {
  plan: PlannedInteraction;
  mismatches: Mismatch[];
}

function refusal(actual: ActualRequest, attempts: Attempt[]): RefusedRequest {
  const [nearest] = attempts.toSorted(nearestFirst);
  return {
    request: `${actual.method} ${shownTargetOf(actual)}`,
    reason: nearest?.mismatches.length === 0 ? 'repeated' : 'different',
    nearest: nearest && { ...expectationOf(nearest.plan), mismatches: nearest.mismatches },
  };
}

function expectationOf({ description, expected: { request } }: PlannedInteraction): Expectation {
  return { description, request: `${request.method} ${shownTargetOf(request)}` };
}
