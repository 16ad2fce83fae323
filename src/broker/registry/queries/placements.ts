import { randomUUID } from 'node:crypto';
import { inBatches, now, type Session } from '../../database/store';
import type { PlacementKind } from '../../database/tables';

export interface Slot {
  application_id: number;
  environment_id: number;
  kind: PlacementKind;
  slot: string;
}

export interface LiveRecord {
  uuid: string;
  version: string;
}

export function findLiveRecordIn(session: Session, slot: Slot): Promise<LiveRecord | undefined> {
  const { application_id, ...rest } = slot;
  return session
    .selectFrom('placements')
    .innerJoin('versions', 'versions.id', 'version_id')
    .select(['uuid', 'number as version'])
    .where((where) => where.and({ 'placements.application_id': application_id, ...rest }))
    .where('ended_at', 'is', null)
    .executeTakeFirst();
}

/** Resolves to the record's UUID. */
export async function insertPlacement(session: Session, slot: Slot, versionId: number): Promise<string> {
  const uuid = randomUUID();
  await session
    .insertInto('placements')
    .values({ ...slot, version_id: versionId, uuid, created_at: now() })
    .execute();
  await session.updateTable('applications').set({ was_placed: 1 }).where('id', '=', slot.application_id).execute();
  return uuid;
}

/** Ends this one record, so a late or repeated request cannot touch what has taken its slot since. */
export async function endPlacement(session: Session, { uuid }: Pick<LiveRecord, 'uuid'>): Promise<void> {
  await session
    .updateTable('placements')
    .set({ ended_at: now() })
    .where('uuid', '=', uuid)
    .where('ended_at', 'is', null)
    .execute();
}

/** Where each of the versions is deployed or released now. */
export function findLiveEnvironments(
  session: Session,
  versionIds: number[],
): Promise<{ versionId: number; environment: string }[]> {
  return inBatches(versionIds, (batch) =>
    session
      .selectFrom('placements')
      .innerJoin('environments', 'environments.id', 'environment_id')
      .select(['version_id as versionId', 'name as environment'])
      .distinct()
      .where('version_id', 'in', batch)
      .where('ended_at', 'is', null)
      .execute(),
  );
}

/** Those of the versions that are supported releases in the environment. */
export async function findReleased<Version extends { id: number }>(
  session: Session,
  versions: Version[],
  environmentId: number,
): Promise<Version[]> {
  const rows = await inBatches(
    versions.map(({ id }) => id),
    (batch) =>
      session
        .selectFrom('placements')
        .select('version_id')
        .where('version_id', 'in', batch)
        .where((where) => where.and({ environment_id: environmentId, kind: 'release' }))
        .where('ended_at', 'is', null)
        .execute(),
  );
  const released = new Set(rows.map(({ version_id }) => version_id));
  return versions.filter(({ id }) => released.has(id));
}
