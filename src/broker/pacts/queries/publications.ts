import { sql, type SelectQueryBuilder } from 'kysely';
import { digestOf } from '../../../core/pact/content-identity';
import type { SchemaCoverage } from '../../../core/pact/schema-coverage';
import { inBatches, now, type Session } from '../../database/store';
import type { Tables } from '../../database/tables';
import type { StoredVersion } from '../../registry/queries/find-versions';
import type { VersionKey } from '../../registry/queries/versions';

export interface StoredPact extends SchemaCoverage {
  consumer: StoredVersion;
  providerId: number;
  provider: string;
  contentId: number;
  hash: string;
  documentId: number;
  publishedAt: string;
  /** Whether its version is deployed, released, or the head of the main branch. */
  selectedByDefault: boolean;
}

/** The pacts of the versions: with the given providers, or else with any. */
export async function findPacts(
  session: Session,
  versions: StoredVersion[],
  providerIds?: number[],
): Promise<StoredPact[]> {
  if (providerIds?.length === 0) return [];
  const byId = new Map(versions.map((version) => [version.id, version]));
  const isCurrent = sql<number>`case when
    exists (select 1 from placements where version_id = publications.version_id and ended_at is null) or
    exists (select 1 from branches join applications as owner on owner.id = branches.application_id
      where head_version_id = publications.version_id and branches.name = owner.main_branch)
    then 1 else 0 end`;
  // With two lists the database would try every version with every provider, though a version has few pacts.
  const onlyProvider = providerIds?.length === 1 ? providerIds[0] : undefined;
  const rows = await inBatches([...byId.keys()], (versionIds) => {
    const query = session
      .selectFrom('publications')
      .innerJoin('applications', 'applications.id', 'publications.provider_id')
      .innerJoin('contents', 'contents.id', 'content_id')
      .select(['version_id as versionId', 'publications.provider_id as providerId', 'name as provider'])
      .select(['content_id as contentId', 'hash', 'document_id as documentId', isCurrent.as('current')])
      .select(['publications.created_at as publishedAt', 'schemas', 'unchecked_parts as unchecked'])
      .where('version_id', 'in', versionIds);
    return (onlyProvider === undefined ? query : query.where('publications.provider_id', '=', onlyProvider)).execute();
  });
  const wanted = providerIds && new Set(providerIds);
  return rows.flatMap((row) => {
    const { providerId, provider, contentId, hash, documentId, publishedAt, schemas, unchecked } = row;
    const [consumer, selectedByDefault] = [byId.get(row.versionId), row.current === 1];
    return consumer === undefined || wanted?.has(providerId) === false
      ? []
      : {
          consumer,
          providerId,
          provider,
          contentId,
          hash,
          documentId,
          publishedAt,
          schemas,
          unchecked,
          selectedByDefault,
        };
  });
}

/** Whether any version that has the pact's content is deployed or released now. */
export async function isContentLive(session: Session, pact: StoredPact): Promise<boolean> {
  const liveVersion = await session
    .selectFrom('placements')
    .select('id')
    .where('application_id', '=', pact.consumer.applicationId)
    .where('ended_at', 'is', null)
    .where(
      sql<boolean>`${pact.contentId} = (
        select content_id from publications where version_id = placements.version_id and provider_id = ${pact.providerId})`,
    )
    .limit(1)
    .executeTakeFirst();
  return liveVersion !== undefined;
}

export async function readPactText(session: Session, id: number): Promise<string> {
  const { text } = await session.selectFrom('documents').select('text').where('id', '=', id).executeTakeFirstOrThrow();
  return text;
}

export function findPublished(
  session: Session,
  version: VersionKey,
): Promise<{ providerId: number; hash: string; documentId: number }[]> {
  return session
    .selectFrom('publications')
    .innerJoin('contents', 'contents.id', 'content_id')
    .select(['publications.provider_id as providerId', 'hash', 'document_id as documentId'])
    .where('version_id', '=', version.id)
    .execute();
}

export interface NewPact {
  hash: string;
  text: string;
  coverage: SchemaCoverage;
  isWhole: boolean;
  /** For one that is imported. */
  origin?: { key: string; publishedAt: string };
}

/** The same few statements for any number of pacts. Gives the ids of the providers for which the content is new. */
export async function insertPublications(
  session: Session,
  version: VersionKey,
  pacts: (NewPact & { providerId: number })[],
): Promise<number[]> {
  if (pacts.length === 0) return [];
  const created_at = now();
  const rows = pacts.map((pact) => ({
    ...pact,
    digest: digestOf(pact.text),
    pair: { consumer_id: version.applicationId, provider_id: pact.providerId },
  }));
  const contentOf = ({ pair, hash }: (typeof rows)[number]): SelectQueryBuilder<Tables, 'contents', { id: number }> =>
    session
      .selectFrom('contents')
      .select('id')
      .where((where) => where.and({ ...pair, hash }));
  await session
    .insertInto('integrations')
    .values(rows.map(({ pair }) => ({ ...pair, created_at })))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  await session
    .insertInto('documents')
    .values(rows.map(({ digest, text }) => ({ digest, text, created_at })))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  const newContents = await session
    .insertInto('contents')
    .values(
      rows.map(({ pair, hash, coverage }) => ({
        ...pair,
        hash,
        schemas: coverage.schemas,
        unchecked_parts: coverage.unchecked,
        created_at,
      })),
    )
    .onConflict((conflict) => conflict.doNothing())
    .returning('provider_id')
    .execute();
  // Equal V3 content may come from tests without schemas, and later from tests with them.
  const lost = rows.filter(({ coverage }) => coverage.schemas === 'lost');
  if (lost.length > 0)
    await session.updateTable('contents').set({ schemas: 'lost' }).where('id', 'in', lost.map(contentOf)).execute();
  await session
    .insertInto('publications')
    .values(
      rows.map((row) => ({
        ...row.pair,
        created_at: row.origin?.publishedAt ?? created_at,
        import_key: row.origin?.key ?? null,
        version_id: version.id,
        is_whole: row.isWhole ? (1 as const) : (0 as const),
        document_id: session.selectFrom('documents').select('id').where('digest', '=', row.digest),
        content_id: contentOf(row),
      })),
    )
    .execute();
  return newContents.map(({ provider_id }) => provider_id);
}
