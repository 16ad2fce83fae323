import type { Session } from '../../database/store';
import type { Occasion } from '../queries/deliveries';
import {
  findNewestPublication,
  findNewestResult,
  findPublicationFacts,
  readSide,
  type PublicationFacts,
  type ResultFacts,
} from '../queries/facts';
import type { Party, WebhookDefinition } from '../interface';

export type Circumstances = Omit<Occasion, 'event'>;

export async function circumstancesOf(
  session: Session,
  pact: PublicationFacts,
  result?: ResultFacts,
): Promise<Circumstances> {
  return {
    consumer: await readSide(session, pact.consumerId, pact.versionId),
    provider: await readSide(session, pact.providerId, result?.providerVersionId),
    hash: pact.hash,
    result: result && { id: result.id, success: result.success },
    buildUrl: (result ?? pact).buildUrl ?? undefined,
  };
}

/** Content that was verified before keeps its result, so a commit status need not wait for a build that never comes. */
export async function withNewestResult(session: Session, pact: PublicationFacts): Promise<Circumstances> {
  const result = await findNewestResult(session, pact.contentId);
  return { ...(await circumstancesOf(session, pact, result)), buildUrl: pact.buildUrl ?? undefined };
}

/** The newest pact that the webhook is about, or else an example. */
export async function trialOccasion(session: Session, webhook: WebhookDefinition): Promise<Occasion> {
  const key = await findNewestPublication(session, webhook);
  const pact = key && (await findPublicationFacts(session, key));
  if (pact !== undefined) return { event: 'test', ...(await withNewestResult(session, pact)) };
  const example = (role: string, { name = `example-${role}`, label }: Party = {}): Occasion['consumer'] => ({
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
