import type { SelectQueryBuilder } from 'kysely';
import { resemblanceKey } from '../../../core/gate/names';
import { now, type Session } from '../../database/store';
import type { Tables } from '../../database/tables';

export interface Application {
  id: number;
  name: string;
  mainBranch: string | null;
}

const COLUMNS = ['applications.id', 'name', 'main_branch as mainBranch'] as const;

export function findApplication(session: Session, name: string): Promise<Application | undefined> {
  return session.selectFrom('applications').select(COLUMNS).where('name', '=', name).executeTakeFirst();
}

export function findResemblingApplication(session: Session, name: string): Promise<Application | undefined> {
  return session
    .selectFrom('applications')
    .select(COLUMNS)
    .where('resemblance_key', '=', resemblanceKey(name))
    .orderBy('id')
    .limit(1)
    .executeTakeFirst();
}

export function listApplications(session: Session): Promise<Application[]> {
  return session.selectFrom('applications').select(COLUMNS).execute();
}

/** Every application that has ever published a pact for one of the providers. */
export function findConsumers(session: Session, providerIds: number[]): Promise<Application[]> {
  return session
    .selectFrom('integrations')
    .innerJoin('applications', 'applications.id', 'consumer_id')
    .select(COLUMNS)
    .distinct()
    .where('provider_id', 'in', providerIds)
    .execute();
}

export async function ensureApplication(session: Session, name: string): Promise<Application> {
  return (
    (await findApplication(session, name)) ??
    session
      .insertInto('applications')
      .values({ name, resemblance_key: resemblanceKey(name), created_at: now() })
      .returning(['id', 'name', 'main_branch as mainBranch'])
      .executeTakeFirstOrThrow()
  );
}

export async function setMainBranchIfUnset(session: Session, applicationId: number, branch: string): Promise<void> {
  await session
    .updateTable('applications')
    .set({ main_branch: branch })
    .where('id', '=', applicationId)
    .where('main_branch', 'is', null)
    .execute();
}

/** Those with one of the names, and those that resemble one. Oldest first. */
export function findApplicationsLike(session: Session, names: string[]): Promise<Application[]> {
  return session
    .selectFrom('applications')
    .select(COLUMNS)
    .where('resemblance_key', 'in', names.map(resemblanceKey))
    .orderBy('id')
    .execute();
}

export async function insertApplications(session: Session, names: string[]): Promise<Application[]> {
  if (names.length === 0) return [];
  return session
    .insertInto('applications')
    .values(names.map((name) => ({ name, resemblance_key: resemblanceKey(name), created_at: now() })))
    .returning(['id', 'name', 'main_branch as mainBranch'])
    .execute();
}

/** A subquery, for a statement that has only the application's name. */
export function applicationIdOf(
  session: Session,
  name: string,
): SelectQueryBuilder<Tables, 'applications', { id: number }> {
  return session.selectFrom('applications').select('id').where('name', '=', name);
}
