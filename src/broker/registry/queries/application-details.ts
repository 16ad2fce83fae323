import { compareText } from '../../../support/json';
import { groupBy } from '../../../support/lists';
import { now, type Session } from '../../database/store';

interface Settings {
  displayName: string | null;
  mainBranch: string | null;
  repositoryUrl: string | null;
}

export interface ApplicationDetails extends Settings {
  name: string;
  labels: string[];
  createdAt: string;
  updatedAt: string | null;
}

/** Of the application with this name, or else of all. */
export async function findApplicationDetails(session: Session, name?: string): Promise<ApplicationDetails[]> {
  let query = session
    .selectFrom('applications')
    .leftJoin('labels', 'application_id', 'applications.id')
    .select(['applications.name', 'labels.name as label', 'applications.created_at as createdAt'])
    .select(['display_name as displayName', 'main_branch as mainBranch', 'repository_url as repositoryUrl'])
    .select('updated_at as updatedAt');
  if (name !== undefined) query = query.where('applications.name', '=', name);
  return [...groupBy(await query.execute(), (row) => row.name).values()]
    .map((rows) => {
      const [{ label, ...application }] = rows;
      return { ...application, labels: rows.flatMap((row) => row.label ?? []).sort(compareText) };
    })
    .sort((a, b) => compareText(a.name, b.name));
}

/** What is left out stays as it is. */
export async function updateApplication(session: Session, id: number, changes: Partial<Settings>): Promise<void> {
  const { displayName, mainBranch, repositoryUrl } = changes;
  await session
    .updateTable('applications')
    .set({ display_name: displayName, main_branch: mainBranch, repository_url: repositoryUrl, updated_at: now() })
    .where('id', '=', id)
    .execute();
}

/** Resolves to whether the label is new. */
export async function insertLabel(session: Session, applicationId: number, name: string): Promise<boolean> {
  const inserted = await session
    .insertInto('labels')
    .values({ application_id: applicationId, name, created_at: now() })
    .onConflict((conflict) => conflict.doNothing())
    .returning('id')
    .execute();
  return inserted.length > 0;
}

export async function removeLabel(session: Session, applicationId: number, name: string): Promise<void> {
  await session.deleteFrom('labels').where('application_id', '=', applicationId).where('name', '=', name).execute();
}
