import type { KnownDocument } from '../../../core/gate/facts';
import { inBatches, now, type Session } from '../../database/store';
import type { VersionKey } from '../../registry/queries/versions';

export interface StoredDocument extends KnownDocument {
  providerId: number;
  openApiId: number;
  /** Of the document's text. */
  digest: string;
}

export async function findDocuments(session: Session, versionIds: number[]): Promise<StoredDocument[]> {
  const rows = await inBatches(versionIds, (ids) =>
    session
      .selectFrom('provider_contracts')
      .innerJoin('openapi_documents', 'openapi_documents.id', 'openapi_id')
      .select(['version_id as providerVersionId', 'provider_id as providerId', 'openapi_id as openApiId'])
      .select(['digest', 'provider_contracts.created_at as publishedAt', 'own_tests_passed as passed'])
      .where('version_id', 'in', ids)
      .execute(),
  );
  return rows.map(({ passed, ...document }) => ({ ...document, failedOwnTests: passed === 0 }));
}

export async function findDocumentDigest(session: Session, version: VersionKey): Promise<string | undefined> {
  const row = await session
    .selectFrom('provider_contracts')
    .innerJoin('openapi_documents', 'openapi_documents.id', 'openapi_id')
    .select('digest')
    .where('version_id', '=', version.id)
    .executeTakeFirst();
  return row?.digest;
}

export async function insertDocument(
  session: Session,
  version: VersionKey,
  { digest, text }: { digest: string; text: string },
): Promise<void> {
  await session
    .insertInto('openapi_documents')
    .values({ digest, text, created_at: now() })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  await session
    .insertInto('provider_contracts')
    .values({
      provider_id: version.applicationId,
      version_id: version.id,
      openapi_id: session.selectFrom('openapi_documents').select('id').where('digest', '=', digest),
      created_at: now(),
    })
    .execute();
}

export async function setOwnTests(session: Session, version: VersionKey, tests: { success: boolean }): Promise<void> {
  await session
    .updateTable('provider_contracts')
    .set({ own_tests_passed: tests.success ? 1 : 0, own_tests: JSON.stringify(tests) })
    .where('version_id', '=', version.id)
    .execute();
}

/** As JSON. */
export async function readOwnTests(session: Session, versionId: number): Promise<string | undefined> {
  const row = await session
    .selectFrom('provider_contracts')
    .select('own_tests')
    .where('version_id', '=', versionId)
    .executeTakeFirst();
  return row?.own_tests ?? undefined;
}

export async function readOpenApiText(session: Session, id: number): Promise<string | undefined> {
  return (await session.selectFrom('openapi_documents').select('text').where('id', '=', id).executeTakeFirst())?.text;
}
