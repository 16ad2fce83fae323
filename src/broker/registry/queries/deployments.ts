import type { Expression, ExpressionBuilder, SqlBool } from 'kysely';
import { compareText } from '../../../support/json';
import { withinTotal, type Page } from '../../database/page';
import { inBatches, now, type Session } from '../../database/store';
import type { RecordKind, Tables } from '../../database/tables';
import { COUNT, type Found } from './search-versions';
import { randomUUID } from 'node:crypto';

/** A deployment or a release, whether it is live or has ended. */
export interface EnvironmentRecord {
  uuid: string;
  kind: RecordKind;
  application: string;
  version: string;
  environment: string;
  environmentUuid: string;
  instance?: string;
  createdAt: string;
  endedAt?: string;
}

export interface LiveFilter {
  environmentId?: number;
  application?: string;
  version?: string;
  kind?: RecordKind;
}

type Joined = ExpressionBuilder<Tables, 'placements' | 'applications' | 'versions' | 'environments'>;

export async function findRecord(session: Session, uuid: string): Promise<EnvironmentRecord | undefined> {
  const [record] = await selectRecords(session, (where) => where('placements.uuid', '=', uuid));
  return record;
}

/** Oldest first. Going by application lets the index of live records answer, however many have ended. */
export function findLiveRecords(session: Session, filter: LiveFilter): Promise<EnvironmentRecord[]> {
  const { environmentId, application, version, kind } = filter;
  let owners = session.selectFrom('applications').select('id');
  if (application !== undefined) owners = owners.where('name', '=', application);
  let live = session
    .selectFrom('placements')
    .select('id')
    .where('application_id', 'in', owners)
    .where('ended_at', 'is', null);
  if (environmentId !== undefined) live = live.where('environment_id', '=', environmentId);
  if (kind !== undefined) live = live.where('kind', '=', kind);
  return selectRecords(session, (where) =>
    where.and([where('placements.id', 'in', live), ...(version === undefined ? [] : [where('number', '=', version)])]),
  );
}

export function findRecordsOf(session: Session, versionId: number): Promise<EnvironmentRecord[]> {
  return selectRecords(session, (where) => where('version_id', '=', versionId));
}

/** Live or ended, the most recent first. */
export async function findRecordHistory(
  session: Session,
  filter: { application_id: number; version_id?: number; environment_id?: number },
  page: Page,
): Promise<Found<EnvironmentRecord>> {
  const query = session.selectFrom('placements').where((where) => where.and(filter));
  const { total } = await query.select(COUNT).executeTakeFirstOrThrow();
  const { offset, limit } = withinTotal(page, total);
  // An imported record can be older than one with a lower id.
  const ids = query.select('id').orderBy('created_at', 'desc').orderBy('id', 'desc').limit(limit).offset(offset);
  const records = await selectRecords(session, (where) => where('placements.id', 'in', ids));
  return { items: records.sort((a, b) => compareText(a.createdAt, b.createdAt)).reverse(), total };
}

async function selectRecords(
  session: Session,
  condition: (where: Joined) => Expression<SqlBool>,
): Promise<EnvironmentRecord[]> {
  const rows = await session
    .selectFrom('placements')
    .innerJoin('applications', 'applications.id', 'placements.application_id')
    .innerJoin('versions', 'versions.id', 'version_id')
    .innerJoin('environments', 'environments.id', 'environment_id')
    .select(['placements.uuid', 'kind', 'slot', 'placements.created_at as createdAt', 'ended_at as endedAt'])
    .select(['applications.name as application', 'number as version'])
    .select(['environments.name as environment', 'environments.uuid as environmentUuid'])
    .where(condition)
    .orderBy('placements.id')
    .execute();
  return rows.map(({ slot, endedAt, ...row }) => ({
    ...row,
    instance: row.kind === 'deployment' && slot !== '' ? slot : undefined,
    endedAt: endedAt ?? undefined,
  }));
}

export interface Slot {
  application_id: number;
  environment_id: number;
  kind: RecordKind;
  slot: string;
}

export interface SlotRecord {
  uuid: string;
  version: string;
}

export function findLiveRecordIn(session: Session, slot: Slot): Promise<SlotRecord | undefined> {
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
export async function insertRecord(session: Session, slot: Slot, versionId: number): Promise<string> {
  const uuid = randomUUID();
  await session
    .insertInto('placements')
    .values({ ...slot, version_id: versionId, uuid, created_at: now() })
    .execute();
  await session.updateTable('applications').set({ was_placed: 1 }).where('id', '=', slot.application_id).execute();
  return uuid;
}

/** Ends this one record, so a late or repeated request cannot touch what has taken its slot since. */
export async function markEnded(session: Session, { uuid }: Pick<SlotRecord, 'uuid'>): Promise<void> {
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
