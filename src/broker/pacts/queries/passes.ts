import { sql, type Expression } from 'kysely';
import type { Session } from '../../database/store';
import type { StoredPact } from './publications';

/** A line of a provider's versions. */
export type ProviderLine = { branch: string } | { tag: string };

export interface PassFilter {
  /** Passes on this line, and on other lines of its kind before it began. */
  line?: ProviderLine;
  exceptAsWip?: boolean;
  since?: string;
}

/** Whether the pact's content has ever passed, whatever came of it later. */
export async function hasPassed(session: Session, pact: StoredPact, filter: PassFilter): Promise<boolean> {
  let passes = session
    .selectFrom('results')
    .select('id')
    .where('content_id', '=', pact.contentId)
    .where('success', '=', 1);
  if (filter.line !== undefined) passes = passes.where(countsFor(filter.line, pact.providerId));
  if (filter.exceptAsWip) passes = passes.where('wip', '=', 0);
  if (filter.since !== undefined) passes = passes.where('created_at', '>=', filter.since);
  return (await passes.limit(1).executeTakeFirst()) !== undefined;
}

function countsFor(line: ProviderLine, providerId: number): Expression<boolean> {
  const [name, lines, memberships] =
    'branch' in line
      ? [line.branch, sql`branches`, sql`branch_versions join branches on branches.id = branch_id`]
      : [line.tag, sql`tags`, sql`tags`];
  const began = sql`select min(created_at) from ${lines} where application_id = ${providerId} and name = ${name}`;
  // A pass in the very millisecond counts, because in doubt a pact is not pending.
  return sql<boolean>`exists (
    select 1 from ${memberships} where version_id = results.provider_version_id
    and (name = ${name} or results.created_at <= coalesce((${began}), results.created_at)))`;
}
