import type { HttpInteraction } from '../core/pact/model';
import { commentsWith } from '../core/schema/layer';
import { HandfastError, messageOf } from '../support/errors';
import type { CallSite } from './call-site';
import { describeFailedTest } from './failed-test';
import type { PlannedInteraction } from './mock/judge';
import { MockJudge } from './mock/judge';
import { mockServer } from './mock/server';
import { recordIfPassing } from './output/test-log';

export interface MockProvider {
  /** The base URL for the client under test, with no slash at its end. */
  url: string;
  port: number;
}

/** The client under test did not make the requests that its contract says. */
export class ContractError extends Error {
  override readonly name = 'ContractError';
}

export function runTest<T>(
  plans: readonly PlannedInteraction[],
  test: (provider: MockProvider) => T | Promise<T>,
  site: CallSite,
): Promise<T> {
  const interactions = plans.map((plan) => ({ ...plan, interaction: toInteraction(plan) }));
  return recordIfPassing(site, interactions, () => exercise(plans, test, site));
}

async function exercise<T>(
  plans: readonly PlannedInteraction[],
  test: (provider: MockProvider) => T | Promise<T>,
  site: CallSite,
): Promise<T> {
  const [{ consumer, provider, mock = mockServer } = { consumer: '', provider: '' }] = plans;
  const judge = new MockJudge(plans);
  const transport = await (async () =>
    mock.open((request, url) => new Promise((resolve) => resolve(judge.answer(request, url)))))().catch((error) => {
    throw error instanceof HandfastError ? site.claim(error) : error;
  });
  const [outcome] = await Promise.allSettled([(async () => test({ url: transport.url, port: transport.port }))()]);
  const { unfinished, escapes } = await transport.close(() => judge.refused.length > 0);
  const refused = [...judge.refused, ...unfinished.map((request) => ({ request, reason: 'unfinished' as const }))];
  const { unsent } = judge;

  // A test that throws before it sends anything has failed for a reason of its own.
  const faults = refused.length + escapes.length;
  if (outcome.status === 'rejected' && faults === 0) throw outcome.reason;
  if (outcome.status === 'fulfilled' && faults + unsent.length === 0) return outcome.value;

  const cause: unknown = outcome.status === 'rejected' ? outcome.reason : undefined;
  const consequence = outcome.status === 'rejected' ? messageOf(cause) : undefined;
  throw site.claim(
    new ContractError(describeFailedTest({ consumer, provider, refused, escapes, unsent, consequence })),
  );
}

export function toInteraction(plan: Omit<PlannedInteraction, 'consumer' | 'provider'>): HttpInteraction {
  const { description, states, expected, answer } = plan;
  const comments = commentsWith({ path: expected.pathTemplate, request: expected.checks, response: answer.checks });
  return { kind: 'http', description, states, request: expected.request, response: answer.response, comments };
}
