import { sql } from 'kysely';
import type { Session } from '../../database/store';

/** Which of a new broker's first steps anybody has taken. */
export interface Progress {
  /** By a replay, or by a provider's document. */
  hasVerified: boolean;
  hasDeployed: boolean;
}

export async function findProgress(session: Session): Promise<Progress> {
  const { rows } = await sql<Record<'result' | 'document' | 'deployed', number | null>>`select
    (select min(id) from results) as result,
    (select min(id) from provider_contracts) as document,
    (select max(was_placed) from applications) as deployed`.execute(session);
  const [row] = rows;
  return { hasVerified: (row?.result ?? row?.document ?? null) !== null, hasDeployed: row?.deployed === 1 };
}
