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
import { findVersions } from '../../registry/queries/find-versions';
import { findLiveEnvironments } from '../../registry/queries/placements';
import { requireApplication } from '../../registry/service/lookups';
import type { CurrentDocument, OwnTests } from '../interface';
import { readOpenApiText, readOwnTests } from '../queries/provider-contracts';
import { findDocumentFacts, findingsOf, readWithChecks } from './checks';
import type { EarlierContract } from './earlier';
import { contractsOf } from './earlier';

const MAX_EARLIER = 200;

export function readProviderContract(
  store: Store,
  provider: string,
  version: string,
): Promise<{ text: string; publishedAt: string; ownTests?: OwnTests }> {
  return store.read(async (session) => {
    const { openApiId, providerVersionId, publishedAt } = await requireContract(session, provider, version);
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
  const [contract] = await contractsOf(session, [current]);
  const text = contract && (await readOpenApiText(session, contract.openApiId));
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
    const { providerVersionId, failedOwnTests } = await requireContract(session, key.provider, providerVersion);
    const earlier: EarlierContract[] = [];
    for (const version of new Set(against)) earlier.push(await requireContract(session, key.provider, version));
    const content = await findContent(session, key);
    const pacts = content === undefined ? [] : [{ ...content, contentId: content.id, hash: key.hash }];
    const facts = await findDocumentFacts(session, pacts, [{ id: providerVersionId }], () => Promise.resolve(earlier));
    const [check] = facts.checks;
    if (check === undefined) throw codedError('unknown-pact', 'The broker has no such pact.');
    return { ...check, failedOwnTests, findings: await findingsOf(session, check) };
  });
}

/** The provider's versions that have a document and are live, by environment. */
export function readLiveContracts(store: Store, provider: string): Promise<Map<string, string[]>> {
  return store.read(async (session) => {
    const { id } = await requireApplication(session, provider);
    const contracts = await contractsOf(session, await findVersions(session, [id], { live: {} }));
    const places = await findLiveEnvironments(
      session,
      contracts.map(({ providerVersionId }) => providerVersionId),
    );
    const environments = [...groupBy(places, ({ environment }) => environment)].sort(([a], [b]) => compareText(a, b));
    return new Map(
      environments.map(([environment, there]) => [
        environment,
        contracts
          .filter((one) => there.some(({ versionId }) => versionId === one.providerVersionId))
          .map(({ version }) => version),
      ]),
    );
  });
}

export async function findContract(
  session: Session,
  provider: string,
  version: string,
): Promise<EarlierContract | undefined> {
  const { id } = await requireApplication(session, provider);
  return (await contractsOf(session, await findVersions(session, [id], { version })))[0];
}

async function requireContract(session: Session, provider: string, version: string): Promise<EarlierContract> {
  const contract = await findContract(session, provider, version);
  if (contract !== undefined) return contract;
  throw codedError('unknown-document', `The broker has no OpenAPI document of ${provider} ${version}.`);
}
