import { withOwnLinks } from '../../core/generate/own-links';
import { Content } from '../../core/match/body/content';
import { nearestFirst, type Mismatch } from '../../core/match/mismatch';
import { matchRequest, requestTree, type RequestTree } from '../../core/match/request';
import { shownTargetOf, type ActualRequest, type ActualResponse } from '../../core/pact/model';
import { NOT_IN_CONTRACT } from '../../stub/answers';
import { allowingCrossOrigin, isPreflight } from '../../stub/cross-origin';
import { NO_BYTES } from '../../support/bytes';
import type { Expectation, RefusedRequest } from '../failed-test';
import type { PlannedInteraction } from '../plan';
import type { CompiledRequest } from '../template/compile-http';

const ONCE = { min: 1, max: 1 };

/** Stands in for the provider during one test, whatever carries the requests. */
export class MockJudge {
  readonly refused: RefusedRequest[] = [];
  private readonly answered = new Map<number, number>();

  /** The list may grow while the test runs. */
  constructor(private readonly plans: readonly PlannedInteraction[]) {}

  get unsent(): Expectation[] {
    return this.plans.flatMap((plan, index) => {
      const count = this.answered.get(index);
      const shortfall = count && `Sent ${count} of ${plan.times?.min} times`;
      return this.isBelow('min', plan, index) ? { ...expectationOf(plan), ...(shortfall && { shortfall }) } : [];
    });
  }

  answer(actual: ActualRequest, baseUrl: string): ActualResponse {
    const content = Content.of(actual);
    const all = [...this.plans.entries()];
    const waiting = all.filter(([index, plan]) => this.isBelow('min', plan, index));
    // A repeat gets the answer that the request got last.
    const satisfied = all.filter((entry) => !waiting.includes(entry)).reverse();
    const attempts: Attempt[] = [];
    for (const [index, plan] of [...waiting, ...satisfied]) {
      const { mismatches } = matchRequest(treeOf(plan.expected), actual, content);
      if (mismatches.length === 0 && this.isBelow('max', plan, index)) {
        this.answered.set(index, (this.answered.get(index) ?? 0) + 1);
        return allowingCrossOrigin(actual, responseOf(plan, baseUrl));
      }
      attempts.push({ plan, mismatches });
    }
    if (isPreflight(actual)) return allowingCrossOrigin(actual, { status: 204, headers: {} });
    this.refused.push(refusal(actual, attempts));
    return allowingCrossOrigin(actual, NOT_IN_CONTRACT);
  }

  private isBelow(bound: 'min' | 'max', { times = ONCE }: PlannedInteraction, index: number): boolean {
    return (this.answered.get(index) ?? 0) < times[bound];
  }
}

const trees = new WeakMap<CompiledRequest, RequestTree>();

/** A request with no body in the contract must have none, or the provider would be verified with another. */
function treeOf(expected: CompiledRequest): RequestTree {
  const { request, checks, pathTemplate, takesAnyBody } = expected;
  const body = request.body ?? (takesAnyBody ? undefined : { bytes: NO_BYTES });
  const tree = trees.get(expected) ?? requestTree({ ...request, body }, { checks, pathTemplate });
  trees.set(expected, tree);
  return tree;
}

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
