import { compareText } from '../../support/json';
import { fixedUrl, shownUrl } from '../client/addresses';
import { unlessNotFound } from '../client/client';
import type { Session } from '../database/store';
import { instanceOf, liveListsOf, readLive, type LiveRecord } from '../registry/client/live-versions';
import type { LiveVersion } from '../registry/interface';
import { RECORD_TERMS } from '../registry/live-versions';
import { findApplication } from '../registry/queries/applications';
import { findLiveRecordIn, findRecord, markEnded } from '../registry/queries/deployments';
import { type Environment } from '../registry/queries/environments';
import type { VersionKey } from '../registry/queries/versions';
import { requireEnvironmentId } from '../registry/service/lookups';
import { requireVersion } from '../registry/service/versions';
import { findImportedLive, findVersionIds, insertImportedRecord, type ImportedRecord } from './queries/registry';
import { timeOf, type Change, type Import } from './source';
import { copyVersion } from './versions';

type EndedRecord = Pick<ImportedRecord, 'uuid' | 'kind' | 'slot' | 'created_at' | 'ended_at' | 'import_key'> & {
  environment: string;
};

const HISTORY_LINKS = { deployment: 'pb:deployed-environments', release: 'pb:released-environments' };

/** The deployments and releases of one version that are over. */
export async function fetchEnded(
  { source }: Import,
  { application, version }: { application: string; version: string },
  environments: Environment[],
): Promise<EndedRecord[]> {
  if (environments.length === 0) return [];
  const path = ['pacticipants', application, 'versions', version];
  const details = await source.get(fixedUrl(source.base, ...path)).catch(unlessNotFound);
  const records: EndedRecord[] = [];
  for (const { environment, kind } of liveListsOf(environments)) {
    // Most versions were never anywhere, which saves a request for each environment.
    const links = details?.value('_links', HISTORY_LINKS[kind]);
    if (Array.isArray(links) && links.length === 0) continue;
    const { collection, listKey, liveFlag, endField } = RECORD_TERMS[kind];
    const list = await source
      .get(fixedUrl(source.base, ...path, collection, 'environment', environment.uuid))
      .catch(unlessNotFound);
    for (const record of (list?.list('_embedded', listKey) ?? [])
      .filter((one) => one.value(liveFlag) === false)
      .reverse()) {
      records.push({
        uuid: record.requireText('uuid'),
        kind,
        environment: environment.name,
        slot: kind === 'release' ? version : (instanceOf(record) ?? ''),
        created_at: timeOf(record, 'createdAt'),
        ended_at: timeOf(record, endField),
        import_key: shownUrl(source.base),
      });
    }
  }
  return records;
}

export async function saveEnded(
  session: Session,
  version: VersionKey,
  { environment, ...record }: EndedRecord,
): Promise<Change> {
  const ids = {
    application_id: version.applicationId,
    version_id: version.id,
    environment_id: await requireEnvironmentId(session, environment),
  };
  return (await insertImportedRecord(session, { ...record, ...ids })) ? { added: record.kind } : {};
}

/** What is live there becomes live here, and what an earlier run copied ends here when it has ended there. */
export async function copyLive(run: Import, environments: Environment[]): Promise<LiveVersion[]> {
  const all: LiveVersion[] = [];
  for (const list of liveListsOf(environments)) {
    const records = (await readLive(run.source, list)).sort((a, b) =>
      compareText(timeOf(a.resource, 'createdAt'), timeOf(b.resource, 'createdAt')),
    );
    for (const { application, version } of records) {
      if (!(await run.store.read((session) => findKey(session, { application, version }))))
        await copyVersion(run, application, version);
    }
    const changes = await run.store.write(async (session) => {
      const location = {
        environment_id: await requireEnvironmentId(session, list.environment.name),
        kind: list.kind,
        import_key: shownUrl(run.source.base),
      };
      const uuids = new Set(records.map(({ resource }) => resource.requireText('uuid')));
      for (const uuid of await findImportedLive(session, location))
        if (!uuids.has(uuid)) await markEnded(session, { uuid });
      const made: Change[] = [];
      for (const record of records) made.push(await saveLive(session, record, location, uuids));
      return made;
    });
    changes.forEach(run.note);
    all.push(...records.map(({ resource, ...liveVersion }) => liveVersion));
  }
  return all;
}

async function findKey(
  session: Session,
  { application, version }: { application: string; version: string },
): Promise<VersionKey | undefined> {
  const owner = await findApplication(session, application);
  const id = owner && (await findVersionIds(session, owner.id, [version])).get(version);
  return owner && id !== undefined ? { id, applicationId: owner.id } : undefined;
}

async function saveLive(
  session: Session,
  record: LiveRecord,
  { import_key, ...location }: Pick<ImportedRecord, 'environment_id' | 'kind' | 'import_key'>,
  liveThere: Set<string>,
): Promise<Change> {
  const { application, version, environment, kind, instance = '', resource } = record;
  const [uuid, created_at] = [resource.requireText('uuid'), timeOf(resource, 'createdAt')];
  if (await findRecord(session, uuid)) return {};
  const { id, applicationId } = await requireVersion(session, { application, version });
  const slot = { ...location, application_id: applicationId, slot: kind === 'release' ? version : instance };
  const row: ImportedRecord = { ...slot, uuid, created_at, ended_at: null, version_id: id, import_key };
  const current = await findLiveRecordIn(session, slot);
  let warning: string | undefined;
  if (current?.version === version) return {};
  if (current && liveThere.has(current.uuid)) {
    // Two deployments that raced. Nobody knows which one runs, so both count.
    row.slot = uuid;
    warning = `${application} ${current.version} and ${version} are both deployed to ${environment} there. Both count here, ${version} as the instance ${uuid}. End the stale one with "handfast record-undeployment".`;
  } else if (current) {
    const since = (await findRecord(session, current.uuid))?.createdAt ?? '';
    if (since > created_at) row.ended_at = since;
    else await markEnded(session, current);
  }
  await insertImportedRecord(session, row);
  return { added: kind, warning };
}
