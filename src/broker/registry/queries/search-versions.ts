import { sql, type Expression, type SqlBool } from 'kysely';
import { withinTotal, type Page } from '../../database/page';
import type { Session } from '../../database/store';
import type { Branch } from './branches';
import type { StoredVersion } from './find-versions';

export interface Found<T> {
  /** One page of them, newest first. */
  items: T[];
  total: number;
}

export interface VersionSearch {
  /** The number, a branch or a tag, or a part of one. */
  text?: string;
  /** The text is the whole name. */
  isExact?: boolean;
  branch?: string;
  /** Only versions that have a pact with this provider. */
  providerId?: number;
}

export async function searchVersions(
  session: Session,
  application: { id: number; name: string },
  { text = '', isExact, branch, providerId }: VersionSearch,
  page: Page,
): Promise<Found<StoredVersion>> {
  const onBranches = (condition: Expression<SqlBool>): Expression<SqlBool> => sql`id in (
    select version_id from branch_versions where branch_id in (
      select id from branches where application_id = ${application.id} and ${condition}))`;
  let query = session.selectFrom('versions').where('application_id', '=', application.id);
  if (text !== '') {
    const matches = isExact ? equals : contains;
    query = query.where(sql<boolean>`(${matches('number', text)} or ${onBranches(matches('name', text))}
      or id in (select version_id from tags where application_id = ${application.id} and ${matches('name', text)}))`);
  }
  if (branch !== undefined) query = query.where(onBranches(equals('name', branch)));
  if (providerId !== undefined) {
    query = query.where(sql<boolean>`id in (
      select version_id from publications where consumer_id = ${application.id} and provider_id = ${providerId})`);
  }
  const { total } = await query.select(COUNT).executeTakeFirstOrThrow();
  const { offset, limit } = withinTotal(page, total);
  const rows = await query.select(['id', 'number']).orderBy('id', 'desc').limit(limit).offset(offset).execute();
  return {
    items: rows.map((row) => ({ ...row, application: application.name, applicationId: application.id })),
    total,
  };
}

/** The main branch first, and then by the age of their heads. `createdAt` is the head's. */
export async function searchBranches(
  session: Session,
  application: { id: number; mainBranch: string | null },
  { text = '', isExact }: VersionSearch,
  page: Page,
): Promise<Found<Branch>> {
  const query = session
    .selectFrom('branches')
    .where('branches.application_id', '=', application.id)
    .where((isExact ? equals : contains)('name', text));
  const { total } = await query.select(COUNT).executeTakeFirstOrThrow();
  const { offset, limit } = withinTotal(page, total);
  const items = await query
    .innerJoin('versions', 'versions.id', 'head_version_id')
    .select(['branches.id', 'name', 'number as head', 'versions.created_at as createdAt'])
    .orderBy(sql`case when name = ${application.mainBranch} then 0 else 1 end`)
    .orderBy('head_version_id', 'desc')
    .orderBy('branches.id')
    .limit(limit)
    .offset(offset)
    .execute();
  return { items, total };
}

export const COUNT = sql<number>`cast(count(*) as integer)`.as('total');

export function contains(column: string, text: string): Expression<SqlBool> {
  return sql`lower(${sql.ref(column)}) like lower(${`%${text.replace(/[!%_]/g, '!$&')}%`}) escape '!'`;
}

function equals(column: string, text: string): Expression<SqlBool> {
  return sql`${sql.ref(column)} = ${text}`;
}
