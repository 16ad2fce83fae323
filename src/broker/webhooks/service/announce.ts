import type { Session } from '../../database/store';
import { findGateResults } from '../../gate/queries/results';
import { findLiveEnvironments, findLiveRecords } from '../../registry/queries/deployments';
import { findVersions } from '../../registry/queries/find-versions';
import { DEPLOYED_VERSION } from '../delivery/parameters';
import type { WebhookEvent } from '../interface';
import { queueDelivery } from '../queries/deliveries';
import {
  findNewestVersionId,
  findPreviousContentId,
  findPublicationFacts,
  readEventApplication,
  readResultFacts,
  type PublicationFacts,
  type PublicationKey,
} from '../queries/event-details';
import { findProvidersWithWebhooks, findWebhooksAbout, hasEnabledWebhook } from '../queries/webhooks';
import { subjectOf, withNewestResult, type EventSubject } from './event-details';

type Published = PublicationKey & { isRepeat: boolean };

/** Queues deliveries in the transaction that published the pacts, so that neither exists without the other. */
export async function announcePublications(session: Session, pacts: Published[]): Promise<void> {
  const watched = await findProvidersWithWebhooks(
    session,
    pacts.map(({ providerId }) => providerId),
  );
  for (const pact of pacts) if (watched.includes(pact.providerId)) await announcePublication(session, pact);
}

async function announcePublication(session: Session, { isRepeat, ...key }: Published): Promise<void> {
  const pact = await findPublicationFacts(session, key);
  if (pact === undefined) return;
  const published = await subjectOf(session, pact);
  const announce = await announcerFor(session, published);
  await announce('contract_published', async () => [await withNewestResult(session, pact)]);
  await announce('contract_content_changed', async () =>
    !isRepeat && (await hasChanged(session, pact, published.consumer.tags))
      ? [await withNewestResult(session, pact)]
      : [],
  );
  await announce('contract_requiring_verification_published', () => owedVerifications(session, pact, published));
}

/** Without consumer versions, the event names the newest version that has the content. */
export async function announceResult(
  session: Session,
  { resultId, consumerVersionIds }: { resultId: number; consumerVersionIds: number[] },
): Promise<void> {
  if (!(await hasEnabledWebhook(session))) return;
  const result = await readResultFacts(session, resultId);
  const versionIds =
    consumerVersionIds.length > 0
      ? new Set(consumerVersionIds)
      : [await findNewestVersionId(session, result.contentId)];
  for (const versionId of versionIds) {
    if (versionId === undefined) continue;
    const pact = await findPublicationFacts(session, { versionId, providerId: result.providerId });
    // A version with other content was not verified, and must not be given a green status.
    if (pact?.contentId !== result.contentId) continue;
    const verified = await subjectOf(session, pact, result);
    const announce = await announcerFor(session, verified);
    await announce('provider_verification_published', () => [verified]);
    await announce(`provider_verification_${result.success ? 'succeeded' : 'failed'}`, () => [verified]);
  }
}

/** `gather` runs only if some webhook listens for the event. */
type Announce = (event: WebhookEvent, gather: () => EventSubject[] | Promise<EventSubject[]>) => Promise<void>;

async function announcerFor(session: Session, pair: EventSubject): Promise<Announce> {
  const all = await findWebhooksAbout(session, pair);
  return async (event, gather) => {
    const webhooks = all.filter(({ events }) => events.includes(event));
    if (webhooks.length === 0) return;
    for (const subject of await gather()) {
      for (const { id, request } of webhooks) {
        const isForEachDeployed =
          event.startsWith('contract_') && JSON.stringify(request).includes(`pactbroker.${DEPLOYED_VERSION}`);
        const deployed = isForEachDeployed
          ? await findLiveRecords(session, { application: pair.provider.name, kind: 'deployment' })
          : [{ version: undefined }];
        for (const deployedVersion of new Set(deployed.map(({ version }) => version)))
          await queueDelivery(session, id, { event, ...subject, deployedVersion });
      }
    }
  };
}

async function hasChanged(session: Session, pact: PublicationFacts, tags: string[] = []): Promise<boolean> {
  for (const tag of tags.length > 0 ? tags : [undefined]) {
    if ((await findPreviousContentId(session, pact, tag)) !== pact.contentId) return true;
  }
  return false;
}

async function owedVerifications(
  session: Session,
  { providerId, contentId }: PublicationFacts,
  published: EventSubject,
): Promise<EventSubject[]> {
  const [head] = await findVersions(session, [providerId], { mainBranch: true, latest: true });
  const live = await findVersions(session, [providerId], { live: {} });
  const ids = [...new Set([...(head ? [head] : []), ...live].map(({ id }) => id))].sort((a, b) => b - a);
  const results = await findGateResults(session, [contentId], ids);
  const locations = await findLiveEnvironments(session, ids);

  const owed: EventSubject[] = [];
  for (const id of ids) {
    if (results.some(({ providerVersionId }) => providerVersionId === id)) continue;
    const environments = locations.filter(({ versionId }) => versionId === id).map(({ environment }) => environment);
    const reasons = [
      ...(id === head?.id ? ['latest from main branch'] : []),
      ...environments.sort().map((environment) => `currently in ${environment}`),
    ];
    owed.push({ ...published, provider: await readEventApplication(session, providerId, id), reasons });
  }
  return owed;
}
