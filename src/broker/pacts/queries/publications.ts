import { sql } from 'kysely';
import { digestOf } from '../../../core/pact/content-identity';
import type { SchemaCoverage } from '../../../core/pact/schema-coverage';
import type { StoredVersion } from '../../registry/queries/find-versions';
import type { VersionKey } from '../../registry/queries/versions';
import { inBatches, now, type Session } from '../../database/store';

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
  const rows = await inBatches([...byId.keys()], (versionIds) => {
    const query = session
      .selectFrom('publications')
      .innerJoin('applications', 'applications.id', 'publications.provider_id')
      .innerJoin('contents', 'contents.id', 'content_id')
      .select(['version_id as versionId', 'publications.provider_id as providerId', 'name as provider'])
      .select(['content_id as contentId', 'hash', 'document_id as documentId', isCurrent.as('current')])
      .select(['publications.created_at as publishedAt', 'schemas', 'unchecked_parts as unchecked'])
      .where('version_id', 'in', versionIds);
    return (providerIds === undefined ? query : query.where('publications.provider_id', 'in', providerIds)).execute();
  });
  return rows.flatMap(({ versionId, current, ...pact }) => {
    const consumer = byId.get(versionId);
    return consumer === undefined ? [] : [{ ...pact, consumer, selectedByDefault: current === 1 }];
  });
}

/** Whether any version that has the pact's content is deployed or released now. */
export async function isContentLive(session: Session, pact: StoredPact): Promise<boolean> {
  const placement = await session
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
  return placement !== undefined;
}

export async function readPactText(session: Session, id: number): Promise<string> {
  const { text } = await session.selectFrom('documents').select('text').where('id', '=', id).executeTakeFirstOrThrow();
  return text;
}

export async function findPublishedHash(
  session: Session,
  version: VersionKey,
  providerId: number,
): Promise<string | undefined> {
  const content = await session
    .selectFrom('publications')
    .innerJoin('contents', 'contents.id', 'content_id')
    .select('hash')
    .where('version_id', '=', version.id)
    .where('publications.provider_id', '=', providerId)
    .executeTakeFirst();
  return content?.hash;
}

export interface NewPact {
  hash: string;
  text: string;
  coverage: SchemaCoverage;
  isWhole: boolean;
}

export async function insertPublication(
  session: Session,
  version: VersionKey,
  providerId: number,
  { hash, text, coverage, isWhole }: NewPact,
): Promise<{ isNewContent: boolean }> {
  const pair = { consumer_id: version.applicationId, provider_id: providerId, created_at: now() };
  const digest = digestOf(text);
  await session
    .insertInto('integrations')
    .values(pair)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  await session
    .insertInto('documents')
    .values({ digest, text, created_at: pair.created_at })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  const newContent = await session
    .insertInto('contents')
    .values({ ...pair, hash, schemas: coverage.schemas, unchecked_parts: coverage.unchecked })
    .onConflict((conflict) => conflict.doNothing())
    .returning('id')
    .executeTakeFirst();
  const content = { provider_id: providerId, consumer_id: version.applicationId, hash };
  // Equal V3 content may come from tests without schemas, and later from tests with them.
  if (newContent === undefined && coverage.schemas === 'lost')
    await session
      .updateTable('contents')
      .set({ schemas: 'lost' })
      .where((where) => where.and(content))
      .execute();
  await session
    .insertInto('publications')
    .values({
      ...pair,
      version_id: version.id,
      is_whole: isWhole ? 1 : 0,
      document_id: session.selectFrom('documents').select('id').where('digest', '=', digest),
      content_id: session
        .selectFrom('contents')
        .select('id')
        .where((where) => where.and(content)),
    })
    .execute();
  return { isNewContent: newContent !== undefined };
}
