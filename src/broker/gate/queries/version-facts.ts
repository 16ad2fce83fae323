import { sql } from 'kysely';
import type { Session } from '../../database/store';

/** A branch that a version is on, a tag of it, an environment that it is in, or a provider with which it has a pact. */
export interface FactRow {
  application: string;
  version: string;
  kind: 'branch' | 'tag' | 'environment' | 'pact';
  name: string;
  at: string;
}

export async function findFactRows(
  session: Session,
  versions: [application: string, version: string][],
): Promise<FactRow[]> {
  const wanted = sql.join(versions.map(([application, version]) => sql`(${application}, ${version})`));
  const { rows } = await sql<FactRow>`
    with wanted (application, version) as (values ${wanted}), found as materialized (
      select application, version, (select id from versions where number = version
        and application_id = (select id from applications where name = application)) as id from wanted)
    select application, version, 'branch' as kind, (select name from branches where id = branch_id) as name, created_at as at
      from found cross join branch_versions where version_id = found.id
    union all select application, version, 'tag', name, created_at from found cross join tags where version_id = found.id
    union all select application, version, 'environment', (select name from environments where id = environment_id), created_at
      from found cross join placements where version_id = found.id and ended_at is null
    union all select application, version, 'pact', (select name from applications where id = provider_id), created_at
      from found cross join publications where version_id = found.id
    order by at`.execute(session);
  return rows;
}
