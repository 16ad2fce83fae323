import { checkOptionalName } from '../../../core/gate/names';
import { codedError } from '../../../support/errors';
import type { Session } from '../../database/store';
import { checkInstance, checkVersion } from '../checks';
import type { Deployment, Placement, PlacementKind, Release } from '../interface';
import { findLiveRecords, findRecord, findRecordsOf, type PlacementRecord } from '../queries/placement-records';
import { endPlacement, findLiveRecordIn, insertPlacement, type Slot } from '../queries/placements';
import { notDeployed, notReleased } from '../refusals';
import { describeEnvironment } from './environments';
import { requireApplication, requireEnvironmentId } from './lookups';
import { requireVersion } from './versions';

export type { PlacementRecord };

type Place = Omit<Deployment, 'version'>;

export interface RecordKey {
  kind: PlacementKind;
  uuid: string;
}

/** Recording what is there already changes nothing. */
export async function recordPlacement(session: Session, placement: Placement): Promise<RecordKey & { isNew: boolean }> {
  const { kind, application, version } = placement;
  const slot = await (kind === 'deployment' ? deploymentSlot : releaseSlot)(session, placement);
  const { id } = await requireVersion(session, { application, version });
  const current = await findLiveRecordIn(session, slot);
  if (current?.version === version) return { kind, uuid: current.uuid, isNew: false };
  if (current !== undefined) await endPlacement(session, current);
  return { kind, uuid: await insertPlacement(session, slot, id), isNew: true };
}

export async function recordUndeployment(session: Session, place: Place): Promise<Deployment> {
  const { application, environment } = place;
  const current = await findLiveRecordIn(session, await deploymentSlot(session, place));
  if (current === undefined) {
    throw notDeployed(place, await listLive(session, { application, environment, kind: 'deployment' }));
  }
  await endPlacement(session, current);
  return { ...place, version: current.version };
}

export async function recordSupportEnded(session: Session, release: Release): Promise<void> {
  const current = await findLiveRecordIn(session, await releaseSlot(session, release));
  if (current === undefined) throw notReleased(release);
  await endPlacement(session, current);
}

export async function listLive(
  session: Session,
  { environment, ...filter }: Partial<Omit<Placement, 'instance'>>,
): Promise<PlacementRecord[]> {
  checkOptionalName(filter.application, 'The name of the application');
  const environmentId = environment === undefined ? undefined : await requireEnvironmentId(session, environment);
  return findLiveRecords(session, { ...filter, environmentId });
}

export async function describeRecord(session: Session, { kind, uuid }: RecordKey): Promise<PlacementRecord> {
  const record = await findRecord(session, uuid);
  if (record?.kind !== kind) throw codedError('unknown-record', `The broker has no ${kind} "${uuid}".`);
  return record;
}

export async function endRecord(session: Session, key: RecordKey): Promise<PlacementRecord> {
  await endPlacement(session, await describeRecord(session, key));
  return describeRecord(session, key);
}

async function deploymentSlot(session: Session, place: Place): Promise<Slot> {
  checkInstance(place.instance);
  return { ...(await locate(session, place)), kind: 'deployment', slot: place.instance ?? '' };
}

async function releaseSlot(session: Session, release: Release): Promise<Slot> {
  checkVersion(release);
  return { ...(await locate(session, release)), kind: 'release', slot: release.version };
}

async function locate(session: Session, place: Place): Promise<Omit<Slot, 'kind' | 'slot'>> {
  return {
    application_id: (await requireApplication(session, place.application)).id,
    environment_id: await requireEnvironmentId(session, place.environment),
  };
}

/** One version's records in an environment, ended or not. Newest first. */
export async function listHistory(
  session: Session,
  { kind, ...name }: Omit<Placement, 'environment' | 'instance'>,
  environmentUuid: string,
): Promise<PlacementRecord[]> {
  await describeEnvironment(session, environmentUuid);
  const records = await findRecordsOf(session, (await requireVersion(session, name)).id);
  return records.filter((record) => record.kind === kind && record.environmentUuid === environmentUuid).reverse();
}
