import { sql, type Expression, type SqlBool } from 'kysely';
import type { Page } from '../../database/page';
import type { Session } from '../../database/store';
import type { Branch } from './branches';
import type { StoredVersion } from './find-versions';

export interface Found<T> {
  /** One page of them, newest first. */
  items: T[];
  total: number;
}

export interface VersionSearch {
  /** Part of the number, of a branch or of a tag. */
  text?: string;
  /** Only versions that have a pact with this provider. */
  providerId?: number;
}

export async function searchVersions(
  session: Session,
  application: { id: number; name: string },
  { text = '', providerId }: VersionSearch,
  { offset, limit }: Page,
): Promise<Found<StoredVersion>> {
  let query = session.selectFrom('versions').where('application_id', '=', application.id);
  if (text !== '') {
    query = query.where(sql<boolean>`(${contains('number', text)}
      or id in (select version_id from branch_versions where branch_id in (
        select id from branches where application_id = ${application.id} and ${contains('name', text)}))
      or id in (select version_id from tags where application_id = ${application.id} and ${contains('name', text)}))`);
  }
  if (providerId !== undefined) {
    query = query.where(sql<boolean>`id in (
      select version_id from publications where consumer_id = ${application.id} and provider_id = ${providerId})`);
  }
  const rows = await query.select(['id', 'number']).orderBy('id', 'desc').limit(limit).offset(offset).execute();
  const { total } = await query.select(COUNT).executeTakeFirstOrThrow();
  return {
    items: rows.map((row) => ({ ...row, application: application.name, applicationId: application.id })),
    total,
  };
}

/** The main branch first, and then by the age of their heads. `createdAt` is the head's. */
export async function searchBranches(
  session: Session,
  application: { id: number; mainBranch: string | null },
  text: string,
  { offset, limit }: Page,
): Promise<Found<Branch>> {
  const query = session
    .selectFrom('branches')
    .where('branches.application_id', '=', application.id)
    .where(contains('name', text));
  const items = await query
    .innerJoin('versions', 'versions.id', 'head_version_id')
    .select(['branches.id', 'name', 'number as head', 'versions.created_at as createdAt'])
    .orderBy(sql`case when name = ${application.mainBranch} then 0 else 1 end`)
    .orderBy('head_version_id', 'desc')
    .orderBy('branches.id')
    .limit(limit)
    .offset(offset)
    .execute();
  return { items, ...(await query.select(COUNT).executeTakeFirstOrThrow()) };
}

export const COUNT = sql<number>`cast(count(*) as integer)`.as('total');

export function contains(column: string, text: string): Expression<SqlBool> {
  return sql`lower(${sql.ref(column)}) like lower(${`%${text.replace(/[!%_]/g, '!$&')}%`}) escape '!'`;
}
