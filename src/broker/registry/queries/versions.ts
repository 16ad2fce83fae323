import { now, type Session } from '../../database/store';

export interface VersionKey {
  id: number;
  applicationId: number;
}

export async function ensureVersion(session: Session, applicationId: number, number: string): Promise<VersionKey> {
  const { id } = await session
    .insertInto('versions')
    .values({ application_id: applicationId, number, created_at: now() })
    // The update changes nothing. It only makes the statement return a row that exists already.
    .onConflict((conflict) => conflict.columns(['application_id', 'number']).doUpdateSet({ number }))
    .returning('id')
    .executeTakeFirstOrThrow();
  return { id, applicationId };
}

export async function setBuildUrl(session: Session, version: VersionKey, buildUrl: string): Promise<void> {
  await session.updateTable('versions').set({ build_url: buildUrl }).where('id', '=', version.id).execute();
}

/** The version becomes the head, unless it was on the branch already. */
export async function addToBranch(session: Session, version: VersionKey, name: string): Promise<void> {
  const branch = await session
    .insertInto('branches')
    .values({ application_id: version.applicationId, name, head_version_id: version.id, created_at: now() })
    .onConflict((conflict) => conflict.columns(['application_id', 'name']).doUpdateSet({ name }))
    .returning('id')
    .executeTakeFirstOrThrow();
  const added = await session
    .insertInto('branch_versions')
    .values({ branch_id: branch.id, version_id: version.id, created_at: now() })
    .onConflict((conflict) => conflict.doNothing())
    .returning('id')
    .executeTakeFirst();
  if (added === undefined) return;
  await session.updateTable('branches').set({ head_version_id: version.id }).where('id', '=', branch.id).execute();
}

export async function addTag(session: Session, version: VersionKey, name: string): Promise<void> {
  await session
    .insertInto('tags')
    .values({ application_id: version.applicationId, name, version_id: version.id, created_at: now() })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** Resolves to whether the version had the tag. */
export async function removeTag(session: Session, version: VersionKey, name: string): Promise<boolean> {
  const removed = await session
    .deleteFrom('tags')
    .where('version_id', '=', version.id)
    .where('name', '=', name)
    .returning('id')
    .execute();
  return removed.length > 0;
}
