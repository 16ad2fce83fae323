import { sql, type SelectQueryBuilder } from 'kysely';
import { inBatches, type Session } from '../../database/store';
import type { Tables } from '../../database/tables';

export interface Retention {
  /** Versions that were created, or that left an environment, at this time or later are kept. */
  since: string;
  /** Of each application. At least 1. */
  keepLast: number;
  /** Otherwise every version with a tag is kept, because tags may be the record of what is deployed. */
  includeTagged: boolean;
}

export interface NamedVersion {
  id: number;
  application: string;
  version: string;
}

/** The versions that no retention rule keeps: of all, or among the given ones. Oldest first. */
export function findExpired(session: Session, retention: Retention, among?: number[]): Promise<NamedVersion[]> {
  const query = expired(session, retention)
    .innerJoin('applications', 'applications.id', 'versions.application_id')
    .select(['versions.id', 'applications.name as application', 'number as version'])
    .orderBy('versions.id');
  return among === undefined
    ? query.execute()
    : inBatches(among, (ids) => query.where('versions.id', 'in', ids).execute());
}

function expired(session: Session, retention: Retention): SelectQueryBuilder<Tables, 'versions', object> {
  const { since, keepLast, includeTagged } = retention;
  const sameTag = sql`select 1 from tags as other where other.application_id = tags.application_id and other.name = tags.name`;
  // The first use of a tag decides which passes count for it.
  const isEndOfTag = sql`not exists (${sameTag} and other.version_id > tags.version_id) or not exists (
    ${sameTag} and (other.created_at < tags.created_at or (other.created_at = tags.created_at and other.id < tags.id)))`;
  const reasonsToKeep = [
    sql`select 1 from placements where version_id = versions.id and (ended_at is null or ended_at >= ${since})`,
    sql`select 1 from dropped_providers where version_id = versions.id`,
    sql`select 1 from branches where head_version_id = versions.id`,
    sql`select 1 from tags where version_id = versions.id ${includeTagged ? sql`and (${isEndOfTag})` : sql``}`,
    sql`select 1 from publications as own where version_id = versions.id and version_id = (
      select max(version_id) from publications where consumer_id = own.consumer_id and provider_id = own.provider_id)`,
  ];
  let query = session.selectFrom('versions').where('versions.created_at', '<', since).where(sql<boolean>`versions.id < (
    select id from versions as newer where newer.application_id = versions.application_id
    order by id desc limit 1 offset ${keepLast - 1})`);
  for (const reason of reasonsToKeep) query = query.where(sql<boolean>`not exists (${reason})`);
  return query;
}

export async function listAllVersionIds(session: Session): Promise<number[]> {
  return (await session.selectFrom('versions').select('id').execute()).map(({ id }) => id);
}
