import type { Expression, ExpressionBuilder, SqlBool } from 'kysely';
import { compareText } from '../../../support/json';
import { withinTotal, type Page } from '../../database/page';
import type { Session } from '../../database/store';
import type { PlacementKind, Tables } from '../../database/tables';
import { COUNT, type Found } from './search-versions';

/** A deployment or a release, whether it is live or has ended. */
export interface PlacementRecord {
  uuid: string;
  kind: PlacementKind;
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
  kind?: PlacementKind;
}

type Joined = ExpressionBuilder<Tables, 'placements' | 'applications' | 'versions' | 'environments'>;

export async function findRecord(session: Session, uuid: string): Promise<PlacementRecord | undefined> {
  const [record] = await selectRecords(session, (where) => where('placements.uuid', '=', uuid));
  return record;
}

/** Oldest first. Going by application lets the index of live records answer, however many have ended. */
export function findLiveRecords(session: Session, filter: LiveFilter): Promise<PlacementRecord[]> {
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

export function findRecordsOf(session: Session, versionId: number): Promise<PlacementRecord[]> {
  return selectRecords(session, (where) => where('version_id', '=', versionId));
}

/** Live or ended, the most recent first. */
export async function findRecordHistory(
  session: Session,
  filter: { application_id: number; version_id?: number; environment_id?: number },
  page: Page,
): Promise<Found<PlacementRecord>> {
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
): Promise<PlacementRecord[]> {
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
