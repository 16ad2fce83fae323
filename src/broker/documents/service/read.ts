import type { Finding } from '../../../analysis/openapi/finding';
import type { KnownCheck } from '../../../core/gate/facts';
import { codedError } from '../../../support/errors';
import { compareText } from '../../../support/json';
import { groupBy } from '../../../support/lists';
import type { Session, Store } from '../../database/store';
import { findCurrentVersions } from '../../gate/service/integrations';
import { findContent } from '../../pacts/queries/listings';
import type { ContentKey } from '../../paths';
import { findApplication } from '../../registry/queries/applications';
import { findLiveEnvironments } from '../../registry/queries/deployments';
import { findVersions } from '../../registry/queries/find-versions';
import { requireApplication } from '../../registry/service/lookups';
import type { CurrentDocument, OwnTests } from '../interface';
import { readOpenApiText, readOwnTests } from '../queries/provider-contracts';
import { findDocumentFacts, findingsOf, readWithChecks } from './checks';
import type { EarlierDocument } from './earlier';
import { documentsOfVersions } from './earlier';

const MAX_EARLIER = 200;

export function readProviderContract(
  store: Store,
  provider: string,
  version: string,
): Promise<{ text: string; publishedAt: string; ownTests?: OwnTests }> {
  return store.read(async (session) => {
    const { openApiId, providerVersionId, publishedAt } = await requireDocument(session, provider, version);
    const ownTests = await readOwnTests(session, providerVersionId);
    return {
      text: (await readOpenApiText(session, openApiId)) ?? '',
      publishedAt,
      ownTests: ownTests === undefined ? undefined : (JSON.parse(ownTests) as OwnTests),
    };
  });
}

export async function findCurrentDocument(session: Session, provider: string): Promise<CurrentDocument | undefined> {
  const application = await findApplication(session, provider);
  const [current] = application ? await findCurrentVersions(session, [application.id]) : [];
  if (current === undefined) return undefined;
  const [document] = await documentsOfVersions(session, [current]);
  const text = document && (await readOpenApiText(session, document.openApiId));
  return text === undefined ? undefined : { text, version: current.number };
}

export interface ReadCheck extends KnownCheck {
  failedOwnTests: boolean;
  findings: Finding[];
}

/** `against` names the provider's versions whose documents are the earlier ones. */
export function readCheck(
  store: Store,
  key: ContentKey,
  providerVersion: string,
  against: string[],
): Promise<ReadCheck> {
  if (against.length > MAX_EARLIER)
    throw codedError('invalid-question', `"against" names more than ${MAX_EARLIER} versions.`);
  return readWithChecks(store, async (session) => {
    const { providerVersionId, failedOwnTests } = await requireDocument(session, key.provider, providerVersion);
    const earlier: EarlierDocument[] = [];
    for (const version of new Set(against)) earlier.push(await requireDocument(session, key.provider, version));
    const content = await findContent(session, key);
    const pacts = content === undefined ? [] : [{ ...content, contentId: content.id, hash: key.hash }];
    const facts = await findDocumentFacts(session, pacts, [{ id: providerVersionId }], () => Promise.resolve(earlier));
    const [check] = facts.checks;
    if (check === undefined) throw codedError('unknown-pact', 'The broker has no such pact.');
    return { ...check, failedOwnTests, findings: await findingsOf(session, check) };
  });
}

/** The provider's versions that have a document and are live, by environment. */
export function readLiveDocuments(store: Store, provider: string): Promise<Map<string, string[]>> {
  return store.read(async (session) => {
    const { id } = await requireApplication(session, provider);
    const documents = await documentsOfVersions(session, await findVersions(session, [id], { live: {} }));
    const locations = await findLiveEnvironments(
      session,
      documents.map(({ providerVersionId }) => providerVersionId),
    );
    const environments = [...groupBy(locations, ({ environment }) => environment)].sort(([a], [b]) =>
      compareText(a, b),
    );
    return new Map(
      environments.map(([environment, there]) => [
        environment,
        documents
          .filter((one) => there.some(({ versionId }) => versionId === one.providerVersionId))
          .map(({ version }) => version),
      ]),
    );
  });
}

export async function findDocument(
  session: Session,
  provider: string,
  version: string,
): Promise<EarlierDocument | undefined> {
  const { id } = await requireApplication(session, provider);
  return (await documentsOfVersions(session, await findVersions(session, [id], { version })))[0];
}

async function requireDocument(session: Session, provider: string, version: string): Promise<EarlierDocument> {
  const document = await findDocument(session, provider, version);
  if (document !== undefined) return document;
  throw codedError('unknown-document', `The broker has no OpenAPI document of ${provider} ${version}.`);
}
