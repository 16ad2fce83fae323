import { checkOptionalName } from '../../../core/gate/names';
import { codedError } from '../../../support/errors';
import type { Session } from '../../database/store';
import { checkInstance, checkVersion } from '../checks';
import type { Deployment, LiveVersion, RecordKind, Release } from '../interface';
import { findLiveRecords, findRecord, findRecordsOf, type EnvironmentRecord } from '../queries/deployments';
import { markEnded, findLiveRecordIn, insertRecord, type Slot } from '../queries/deployments';
import { notDeployed, notReleased } from '../refusals';
import { describeEnvironment } from './environments';
import { requireApplication, requireEnvironmentId } from './lookups';
import { requireVersion } from './versions';

export type { EnvironmentRecord };

type DeploymentTarget = Omit<Deployment, 'version'>;

export interface RecordKey {
  kind: RecordKind;
  uuid: string;
}

/** Recording what is there already changes nothing. */
export async function recordLiveVersion(
  session: Session,
  liveVersion: LiveVersion,
): Promise<RecordKey & { isNew: boolean }> {
  const { kind, application, version } = liveVersion;
  const slot = await (kind === 'deployment' ? deploymentSlot : releaseSlot)(session, liveVersion);
  const { id } = await requireVersion(session, { application, version });
  const current = await findLiveRecordIn(session, slot);
  if (current?.version === version) return { kind, uuid: current.uuid, isNew: false };
  if (current !== undefined) await markEnded(session, current);
  return { kind, uuid: await insertRecord(session, slot, id), isNew: true };
}

export async function recordUndeployment(session: Session, where: DeploymentTarget): Promise<Deployment> {
  const { application, environment } = where;
  const current = await findLiveRecordIn(session, await deploymentSlot(session, where));
  if (current === undefined) {
    throw notDeployed(where, await listLive(session, { application, environment, kind: 'deployment' }));
  }
  await markEnded(session, current);
  return { ...where, version: current.version };
}

export async function recordSupportEnded(session: Session, release: Release): Promise<void> {
  const current = await findLiveRecordIn(session, await releaseSlot(session, release));
  if (current === undefined) throw notReleased(release);
  await markEnded(session, current);
}

export async function listLive(
  session: Session,
  { environment, ...filter }: Partial<Omit<LiveVersion, 'instance'>>,
): Promise<EnvironmentRecord[]> {
  checkOptionalName(filter.application, 'The name of the application');
  const environmentId = environment === undefined ? undefined : await requireEnvironmentId(session, environment);
  return findLiveRecords(session, { ...filter, environmentId });
}

export async function describeRecord(session: Session, { kind, uuid }: RecordKey): Promise<EnvironmentRecord> {
  const record = await findRecord(session, uuid);
  if (record?.kind !== kind) throw codedError('unknown-record', `The broker has no ${kind} "${uuid}".`);
  return record;
}

export async function endRecord(session: Session, key: RecordKey): Promise<EnvironmentRecord> {
  await markEnded(session, await describeRecord(session, key));
  return describeRecord(session, key);
}

async function deploymentSlot(session: Session, where: DeploymentTarget): Promise<Slot> {
  checkInstance(where.instance);
  return { ...(await locate(session, where)), kind: 'deployment', slot: where.instance ?? '' };
}

async function releaseSlot(session: Session, release: Release): Promise<Slot> {
  checkVersion(release);
  return { ...(await locate(session, release)), kind: 'release', slot: release.version };
}

async function locate(session: Session, where: DeploymentTarget): Promise<Omit<Slot, 'kind' | 'slot'>> {
  return {
    application_id: (await requireApplication(session, where.application)).id,
    environment_id: await requireEnvironmentId(session, where.environment),
  };
}

/** One version's records in an environment, ended or not. Newest first. */
export async function listHistory(
  session: Session,
  { kind, ...name }: Omit<LiveVersion, 'environment' | 'instance'>,
  environmentUuid: string,
): Promise<EnvironmentRecord[]> {
  await describeEnvironment(session, environmentUuid);
  const records = await findRecordsOf(session, (await requireVersion(session, name)).id);
  return records.filter((record) => record.kind === kind && record.environmentUuid === environmentUuid).reverse();
}
