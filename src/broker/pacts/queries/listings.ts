import { sql, type SelectQueryBuilder } from 'kysely';
import type { Session } from '../../database/store';
import type { Tables } from '../../database/tables';
import { type Application, applicationIdOf } from '../../registry/queries/applications';
import type { StoredVersion } from '../../registry/queries/find-versions';
import type { LatestPact } from '../interface';

/** One for each pair that has a pact now. */
export function findLatestPacts(session: Session): Promise<LatestPact[]> {
  const latest = sql<number>`(
    select id from publications where consumer_id = integrations.consumer_id and provider_id = integrations.provider_id
    order by version_id desc limit 1)`;
  return session
    .selectFrom('integrations')
    .innerJoin('publications as latest', (join) => join.on('latest.id', '=', latest))
    .innerJoin('versions', 'versions.id', 'latest.version_id')
    .innerJoin('applications as consumer', 'consumer.id', 'integrations.consumer_id')
    .innerJoin('applications as provider', 'provider.id', 'integrations.provider_id')
    .select(['consumer.name as consumer', 'provider.name as provider'])
    .select(['number as consumerVersion', 'latest.created_at as publishedAt'])
    .execute();
}

/** The consumer's newest versions that have a pact with the provider. */
export function findPublishingVersions(
  session: Session,
  consumer: Application,
  providerId: number,
  { branch, tag, limit }: { branch?: string; tag?: string; limit: number },
): Promise<StoredVersion[]> {
  let query = selectPublishers(session).where('consumer_id', '=', consumer.id).where('provider_id', '=', providerId);
  if (branch !== undefined) {
    query = query.where(sql<boolean>`exists (
      select 1 from branch_versions where version_id = publications.version_id and branch_id = (
        select id from branches where application_id = ${consumer.id} and name = ${branch}))`);
  }
  if (tag !== undefined) {
    query = query.where(sql<boolean>`exists (
      select 1 from tags where application_id = ${consumer.id} and name = ${tag} and version_id = publications.version_id)`);
  }
  return query.limit(limit).execute();
}

export interface StoredContent {
  id: number;
  providerId: number;
}

export function findContent(
  session: Session,
  { provider, consumer, hash }: Record<'provider' | 'consumer' | 'hash', string>,
): Promise<StoredContent | undefined> {
  return session
    .selectFrom('contents')
    .select(['id', 'provider_id as providerId'])
    .where('provider_id', '=', applicationIdOf(session, provider))
    .where('consumer_id', '=', applicationIdOf(session, consumer))
    .where('hash', '=', hash)
    .executeTakeFirst();
}

/** Those of the versions that have the content, newest first. */
export async function findVersionsWithContent(
  session: Session,
  content: StoredContent,
  versionIds: number[],
): Promise<StoredVersion[]> {
  if (versionIds.length === 0) return [];
  return selectPublishers(session)
    .where('version_id', 'in', versionIds)
    .where('provider_id', '=', content.providerId)
    .where('content_id', '=', content.id)
    .execute();
}

export function findNewestWithContent(session: Session, content: StoredContent): Promise<StoredVersion[]> {
  return selectPublishers(session).where('content_id', '=', content.id).limit(1).execute();
}

type Publishers = SelectQueryBuilder<Tables, 'publications' | 'versions' | 'applications', StoredVersion>;

function selectPublishers(session: Session): Publishers {
  return session
    .selectFrom('publications')
    .innerJoin('versions', 'versions.id', 'version_id')
    .innerJoin('applications', 'applications.id', 'consumer_id')
    .select(['versions.id', 'number', 'consumer_id as applicationId', 'name as application'])
    .orderBy('version_id', 'desc');
}
