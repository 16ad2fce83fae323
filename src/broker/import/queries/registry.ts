import { sql } from 'kysely';
import type { Session } from '../../database/store';
import type { Environment } from '../../registry/interface';
import type { Slot } from '../../registry/queries/deployments';
import { findRecord } from '../../registry/queries/deployments';
import { findEnvironment, replaceEnvironment } from '../../registry/queries/environments';
import { addToBranch, type VersionKey } from '../../registry/queries/versions';

export async function readImportedThrough(session: Session, applicationId: number): Promise<string> {
  const row = await session
    .selectFrom('applications')
    .select('imported_through')
    .where('id', '=', applicationId)
    .executeTakeFirstOrThrow();
  return row.imported_through ?? '';
}

export async function setImportedThrough(session: Session, applicationId: number, time: string): Promise<void> {
  await session.updateTable('applications').set({ imported_through: time }).where('id', '=', applicationId).execute();
}

export async function setCreationTime(session: Session, applicationId: number, time: string): Promise<void> {
  await session.updateTable('applications').set({ created_at: time }).where('id', '=', applicationId).execute();
}

/** Scripts and Terraform's state hold an environment's UUID, so it is kept unless something here may rely on ours. */
export async function adoptEnvironment(session: Session, environment: Environment): Promise<void> {
  const used = await session
    .selectFrom('placements')
    .innerJoin('environments', 'environments.id', 'environment_id')
    .select('placements.id')
    .where('name', '=', environment.name)
    .limit(1)
    .executeTakeFirst();
  if (used || (await findEnvironment(session, environment.uuid))) return;
  await session
    .updateTable('environments')
    .set({ uuid: environment.uuid })
    .where('name', '=', environment.name)
    .execute();
  await replaceEnvironment(session, environment);
}

export async function findVersionIds(
  session: Session,
  applicationId: number,
  numbers: string[],
): Promise<Map<string, number>> {
  const rows = await session
    .selectFrom('versions')
    .select(['number', 'id'])
    .where('application_id', '=', applicationId)
    .where('number', 'in', numbers)
    .execute();
  return new Map(rows.map(({ number, id }) => [number, id]));
}

/** Its missing pacts only cause a warning, because the other broker did not require any. */
export async function insertImportedVersion(
  session: Session,
  applicationId: number,
  { number, createdAt, buildUrl }: { number: string; createdAt: string; buildUrl?: string },
): Promise<VersionKey> {
  const { id } = await session
    .insertInto('versions')
    .values({
      application_id: applicationId,
      number,
      created_at: createdAt,
      build_url: buildUrl ?? null,
      is_excused: 1,
    })
    .onConflict((conflict) => conflict.columns(['application_id', 'number']).doUpdateSet({ number }))
    .returning('id')
    .executeTakeFirstOrThrow();
  return { id, applicationId };
}

/** The head stays where it is, unless the version is the other broker's head and nothing newer was published here. */
export async function joinBranch(
  session: Session,
  version: VersionKey,
  { name, isHead }: { name: string; isHead: boolean },
): Promise<void> {
  const branch = { application_id: version.applicationId, name };
  const before = await session
    .selectFrom('branches')
    .innerJoin('versions as head', 'head.id', 'head_version_id')
    .select([
      'head.id',
      sql<number>`case when head.is_excused = 0 and head.created_at > (select created_at from versions where id = ${version.id}) then 1 else 0 end`.as(
        'isNewer',
      ),
    ])
    .where('branches.application_id', '=', version.applicationId)
    .where('name', '=', name)
    .executeTakeFirst();
  await addToBranch(session, version, name);
  const head = before === undefined || (isHead && before.isNewer === 0) ? version.id : before.id;
  await session
    .updateTable('branches')
    .set({ head_version_id: head })
    .where((where) => where.and(branch))
    .execute();
}

export interface ImportedRecord extends Slot {
  uuid: string;
  version_id: number;
  created_at: string;
  ended_at: string | null;
  /** The broker that it is from. */
  import_key: string;
}

/** Resolves to whether it is new. */
export async function insertImportedRecord(session: Session, liveVersion: ImportedRecord): Promise<boolean> {
  if (await findRecord(session, liveVersion.uuid)) return false;
  await session.insertInto('placements').values(liveVersion).execute();
  await session
    .updateTable('applications')
    .set({ was_placed: 1 })
    .where('id', '=', liveVersion.application_id)
    .execute();
  return true;
}

/** The UUIDs of the records from one broker that are live here. */
export async function findImportedLive(
  session: Session,
  filter: Pick<ImportedRecord, 'environment_id' | 'kind' | 'import_key'>,
): Promise<string[]> {
  const rows = await session
    .selectFrom('placements')
    .select('uuid')
    .where((where) => where.and(filter))
    .where('ended_at', 'is', null)
    .execute();
  return rows.map(({ uuid }) => uuid);
}
