import { HandfastError, messageOf } from '../support/errors';
import type { CallSite } from './call-site';
import { besideMsw, describeFailedTest, isFromMsw } from './failed-test';
import { MockJudge } from './mock/judge';
import { mockServer } from './mock/server';
import type { MockTransport } from './mock/transport';
import { recordIfPassing } from './output/test-log';
import type { Parties, PlannedInteraction } from './plan';

export interface MockProvider {
  /** The base URL for the client under test, with no slash at its end. */
  url: string;
  port: number;
}

/** The client under test did not make the requests that its contract says. */
export class ContractError extends Error {
  override readonly name = 'ContractError';
}

export interface TestOptions extends Parties {
  mock?: MockTransport;
  /** Where the interactions were written, if that may be outside the test. */
  declaredAt?: CallSite[];
}

export function runTest<T>(
  plans: readonly PlannedInteraction[],
  test: (provider: MockProvider) => T | Promise<T>,
  site: CallSite,
  options: TestOptions,
): Promise<T> {
  return recordIfPassing([site, ...(options.declaredAt ?? [])], plans, () => exercise(plans, test, site, options));
}

async function exercise<T>(
  plans: readonly PlannedInteraction[],
  test: (provider: MockProvider) => T | Promise<T>,
  site: CallSite,
  { consumer, provider, mock }: TestOptions,
): Promise<T> {
  const judge = new MockJudge(plans);
  const transport = await (async () =>
    (mock ?? mockServer()).open(
      (request, url) => new Promise((resolve) => resolve(judge.answer(request, url))),
    ))().catch((error) => {
    throw error instanceof HandfastError ? site.claim(error) : error;
  });
  const [outcome] = await Promise.allSettled([(async () => test({ url: transport.url, port: transport.port }))()]);
  const { unfinished, escapes } = await transport.close(() => judge.refused.length > 0);
  const refused = [...judge.refused, ...unfinished.map((request) => ({ request, reason: 'unfinished' as const }))];
  const { unsent } = judge;

  // A test that throws before it sends anything has failed for a reason of its own.
  const outsideContract = refused.length + escapes.length;
  const advice = mock === undefined && unsent.length > 0 ? besideMsw() : [];
  if (outcome.status === 'rejected' && outsideContract === 0 && !(advice.length > 0 && isFromMsw(outcome.reason)))
    throw outcome.reason;
  if (outcome.status === 'fulfilled' && outsideContract + unsent.length === 0) return outcome.value;

  const cause: unknown = outcome.status === 'rejected' ? outcome.reason : undefined;
  const consequence = outcome.status === 'rejected' ? messageOf(cause) : undefined;
  throw site.claim(
    new ContractError(describeFailedTest({ consumer, provider, refused, escapes, unsent, advice, consequence })),
  );
}
