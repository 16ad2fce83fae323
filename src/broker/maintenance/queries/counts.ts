import { sql } from 'kysely';
import type { Session } from '../../database/store';

const COUNTED = {
  pacticipants: 'applications',
  pacticipantVersions: 'versions',
  integrations: 'integrations',
  pactPublications: 'publications',
  pactVersions: 'contents',
  verificationResults: 'results',
  tags: 'tags',
  environments: 'environments',
  deployedVersions: "placements where kind = 'deployment'",
  releasedVersions: "placements where kind = 'release'",
  webhooks: 'webhooks',
  webhookExecutions: 'deliveries',
};

/** Under the names that a Pact Broker's metrics have. */
export function countRows(session: Session): Promise<Record<string, number>> {
  const counts = Object.entries(COUNTED).map(([name, rows]) =>
    sql<number>`(select count(*) from ${sql.raw(rows)})`.as(name),
  );
  return session.selectNoFrom(counts).executeTakeFirstOrThrow();
}

/** A write that changes nothing, to find out whether the database is read-only. */
export async function tryWriting(session: Session): Promise<void> {
  await session.deleteFrom('sign_ins').where('id', '=', 0).execute();
}
