import type { Finding } from '../../../analysis/openapi/finding';
import type { KnownCheck } from '../../../core/gate/facts';
import { codedError } from '../../../support/errors';
import type { Session, Store } from '../../database/store';
import { findContent } from '../../pacts/queries/listings';
import type { ContentKey } from '../../paths';
import { findVersions } from '../../registry/queries/find-versions';
import { requireApplication } from '../../registry/service/lookups';
import type { OwnTests } from '../interface';
import { findContracts, readOpenApiText, readOwnTests, type StoredContract } from '../queries/provider-contracts';
import { findDocumentFacts, findingsOf, readWithChecks } from './checks';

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

export function readCheck(
  store: Store,
  key: ContentKey,
  providerVersion: string,
): Promise<KnownCheck & { failedOwnTests: boolean; findings: Finding[] }> {
  return readWithChecks(store, async (session) => {
    const { providerVersionId, openApiId, failedOwnTests } = await requireContract(
      session,
      key.provider,
      providerVersion,
    );
    const content = await findContent(session, key);
    const pacts = content === undefined ? [] : [{ ...content, contentId: content.id, hash: key.hash }];
    const [check] = (await findDocumentFacts(session, pacts, [{ id: providerVersionId }])).checks;
    if (check === undefined) throw codedError('unknown-pact', 'The broker has no such pact.');
    const findings = await findingsOf(session, { contentId: check.contentId, openApiId });
    return { ...check, failedOwnTests, findings };
  });
}

async function requireContract(session: Session, provider: string, version: string): Promise<StoredContract> {
  const { id } = await requireApplication(session, provider);
  const versions = await findVersions(session, [id], { version });
  const [contract] = await findContracts(
    session,
    versions.map((each) => each.id),
  );
  if (contract !== undefined) return contract;
  throw codedError('unknown-document', `The broker has no OpenAPI document of ${provider} ${version}.`);
}
