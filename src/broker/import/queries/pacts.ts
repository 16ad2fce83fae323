import type { SchemaCoverage } from '../../../core/pact/schema-coverage';
import type { Session } from '../../database/store';
import { applicationIdOf } from '../../registry/queries/applications';

export interface CopiedPact extends Pick<SchemaCoverage, 'schemas'> {
  id: number;
  version: string;
  versionId: number;
  provider: string;
  providerId: number;
  contentId: number;
  documentId: number;
  hash: string;
  publishedAt: string;
  /** What the other broker calls its content. Null for one that was published here only. */
  key: string | null;
}

export function findCopiedPacts(session: Session, consumer: string, numbers: string[]): Promise<CopiedPact[]> {
  return session
    .selectFrom('publications')
    .innerJoin('versions', 'versions.id', 'version_id')
    .innerJoin('applications as provider', 'provider.id', 'publications.provider_id')
    .innerJoin('contents', 'contents.id', 'content_id')
    .select([
      'publications.id',
      'number as version',
      'version_id as versionId',
      'provider.name as provider',
      'provider.id as providerId',
    ])
    .select([
      'content_id as contentId',
      'document_id as documentId',
      'hash',
      'schemas',
      'publications.created_at as publishedAt',
      'import_key as key',
    ])
    .where('versions.application_id', '=', applicationIdOf(session, consumer))
    .where('number', 'in', numbers)
    .execute();
}

/** One version for each content that was imported, and each version that is live. Together, their matrices hold every result. */
export async function findVersionsToCopyResultsOf(
  session: Session,
  consumer: string,
  provider: string,
): Promise<string[]> {
  const imported = session
    .selectFrom('publications')
    .where('consumer_id', '=', applicationIdOf(session, consumer))
    .where('provider_id', '=', applicationIdOf(session, provider))
    .where('import_key', 'is not', null);
  const newest = imported.select(({ fn }) => fn.max('version_id').as('id')).groupBy('import_key');
  const live = imported
    .select('version_id')
    .where('version_id', 'in', session.selectFrom('placements').select('version_id').where('ended_at', 'is', null));
  const rows = await session
    .selectFrom('versions')
    .select('number')
    .where((where) => where.or([where('id', 'in', newest), where('id', 'in', live)]))
    .execute();
  return rows.map(({ number }) => number);
}

export async function setImportKey(session: Session, { id }: CopiedPact, key: string): Promise<void> {
  await session.updateTable('publications').set({ import_key: key }).where('id', '=', id).execute();
}

export async function removeCopiedPact(session: Session, { id }: CopiedPact): Promise<void> {
  await session.deleteFrom('publications').where('id', '=', id).execute();
}

export async function hasImportedResult(
  session: Session,
  contentId: number,
  providerVersionId: number,
  key: string,
): Promise<boolean> {
  const found = await session
    .selectFrom('results')
    .select('id')
    .where((where) => where.and({ content_id: contentId, provider_version_id: providerVersionId, import_key: key }))
    .executeTakeFirst();
  return found !== undefined;
}

export function findCountingResult(
  session: Session,
  contentId: number,
  providerVersionId: number,
): Promise<{ id: number; verifiedAt: string; key: string | null } | undefined> {
  return session
    .selectFrom('latest_results')
    .innerJoin('results', 'results.id', 'result_id')
    .select(['id', 'created_at as verifiedAt', 'import_key as key'])
    .where('latest_results.content_id', '=', contentId)
    .where('latest_results.provider_version_id', '=', providerVersionId)
    .executeTakeFirst();
}
