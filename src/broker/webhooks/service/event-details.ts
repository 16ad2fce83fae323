import type { Session } from '../../database/store';
import type { ApplicationFilter, WebhookDefinition } from '../interface';
import type { EventDetails } from '../queries/deliveries';
import {
  findNewestPublication,
  findNewestResult,
  findPublicationFacts,
  readEventApplication,
  type PublicationFacts,
  type ResultFacts,
} from '../queries/event-details';

export type EventSubject = Omit<EventDetails, 'event'>;

export async function subjectOf(session: Session, pact: PublicationFacts, result?: ResultFacts): Promise<EventSubject> {
  return {
    consumer: await readEventApplication(session, pact.consumerId, pact.versionId),
    provider: await readEventApplication(session, pact.providerId, result?.providerVersionId),
    hash: pact.hash,
    result: result && { id: result.id, success: result.success },
    buildUrl: (result ?? pact).buildUrl ?? undefined,
  };
}

/** Content that was verified before keeps its result, so a commit status need not wait for a build that never comes. */
export async function withNewestResult(session: Session, pact: PublicationFacts): Promise<EventSubject> {
  const result = await findNewestResult(session, pact.contentId);
  return { ...(await subjectOf(session, pact, result)), buildUrl: pact.buildUrl ?? undefined };
}

/** The newest pact that the webhook is about, or else an example. */
export async function testEventFor(session: Session, webhook: WebhookDefinition): Promise<EventDetails> {
  const key = await findNewestPublication(session, webhook);
  const pact = key && (await findPublicationFacts(session, key));
  if (pact !== undefined) return { event: 'test', ...(await withNewestResult(session, pact)) };
  const example = (
    role: string,
    { name = `example-${role}`, label }: ApplicationFilter = {},
  ): EventDetails['consumer'] => ({
    name,
    labels: label === undefined ? [] : [label],
    version: 'example-version',
    branch: 'example-branch',
  });
  return {
    event: 'test',
    consumer: example('consumer', webhook.consumer),
    provider: example('provider', webhook.provider),
    hash: 'example',
  };
}
