import { sql } from 'kysely';
import type { Session } from '../../database/store';

export interface Pair {
  consumer: string;
  consumerId: number;
  provider: string;
  providerId: number;
}

/** Those that have a pact now: all, or those that the application is part of. */
export function listPairs(session: Session, applicationId?: number): Promise<Pair[]> {
  const query = session
    .selectFrom('integrations')
    .innerJoin('applications as consumer', 'consumer.id', 'consumer_id')
    .innerJoin('applications as provider', 'provider.id', 'provider_id')
    .select(['consumer.name as consumer', 'consumer_id as consumerId'])
    .select(['provider.name as provider', 'provider_id as providerId'])
    .where(
      sql<boolean>`(select max(version_id) from publications
        where consumer_id = integrations.consumer_id and provider_id = integrations.provider_id) is not null`,
    );
  if (applicationId === undefined) return query.execute();
  return query.where(sql<boolean>`${applicationId} in (consumer_id, provider_id)`).execute();
}
