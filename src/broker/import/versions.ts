import { codedError } from '../../support/errors';
import { chunksOf } from '../../support/lists';
import { fixedUrl, shownUrl } from '../client/addresses';
import { Resource } from '../client/resource';
import type { Session } from '../database/store';
import { takeCleanedNote } from '../maintenance/queries/prune';
import type { Environment } from '../registry/interface';
import { ensureApplication } from '../registry/queries/applications';
import { addTag, type VersionKey } from '../registry/queries/versions';
import { requireApplication } from '../registry/service/lookups';
import { fetchEnded, saveEnded } from './deployments';
import { fetchPact, savePact, type FetchedPact } from './pacts';
import { findCopiedPacts } from './queries/pacts';
import {
  findVersionIds,
  insertImportedVersion,
  joinBranch,
  readImportedThrough,
  setImportedThrough,
} from './queries/registry';
import { FETCHED_AT_ONCE, pagesBackwards, timeOf, type Change, type Import } from './source';

/** An application's versions, oldest first, since their order here is the order in which they are stored. */
export async function copyVersions(run: Import, application: string, environments: Environment[]): Promise<void> {
  const { source, store } = run;
  const { id } = await store.read((session) => requireApplication(session, application));
  const through = await store.read((session) => readImportedThrough(session, id));
  let newest = through;
  for await (const page of pagesBackwards(
    source,
    fixedUrl(source.base, 'pacticipants', application, 'versions'),
    'versions',
  )) {
    for (const some of chunksOf(page, FETCHED_AT_ONCE)) {
      const known = await store.read((session) => findVersionIds(session, id, some.map(numberOf)));
      // One that an earlier run has passed, and that is not here, was cleaned or deleted here.
      const wanted = some.filter((version) => known.has(numberOf(version)) || timeOf(version, 'createdAt') >= through);
      await copySome(run, application, wanted, (version) => (known.has(numberOf(version)) ? [] : environments));
      for (const version of some) if (timeOf(version, 'createdAt') > newest) newest = timeOf(version, 'createdAt');
    }
  }
  await store.write((session) => setImportedThrough(session, id, newest));
}

/** For a version that is live there and unknown here: it is newer than the list that was copied, or was cleaned. */
export async function copyVersion(run: Import, application: string, number: string): Promise<void> {
  const version = await run.source.get(fixedUrl(run.source.base, 'pacticipants', application, 'versions', number));
  await copySome(run, application, [version], () => []);
}

function numberOf(version: Resource): string {
  return version.requireText('number');
}

/** A version and its pacts are stored together, so an interruption leaves no version that seems to have none. */
async function copySome(
  run: Import,
  application: string,
  versions: Resource[],
  historyIn: (version: Resource) => Environment[],
): Promise<void> {
  if (versions.length === 0) return;
  const known = await run.store.read((session) => findCopiedPacts(session, application, versions.map(numberOf)));
  const fetched = await Promise.all(
    versions.map(async (version) => {
      const number = numberOf(version);
      const has = (provider: string): boolean =>
        known.some((pact) => pact.version === number && pact.provider === provider && pact.key !== null);
      const pacts: FetchedPact[] = [];
      for (const provider of providersOf(version).filter((name) => !has(name))) {
        pacts.push(...(await fetchPact(run, { consumer: application, version: number, provider })));
      }
      return { version, pacts, ended: await fetchEnded(run, { application, version: number }, historyIn(version)) };
    }),
  );
  const changes = await run.store.write(async (session) => {
    const made: Change[] = [];
    const { id } = await ensureApplication(session, application);
    const stored = await findVersionIds(session, id, versions.map(numberOf));
    for (const { version, pacts, ended } of fetched) {
      if (!stored.has(numberOf(version))) made.push({ added: 'version' });
      const key = await saveImportedVersion(session, id, version);
      for (const pact of pacts) made.push(await savePact(session, key, pact));
      for (const record of ended) made.push(await saveEnded(session, key, record));
    }
    return made;
  });
  changes.forEach(run.note);
}

function providersOf(version: Resource): string[] {
  return version.links('pb:pact-versions').map(({ url }) => {
    const [, provider] = /\/pacts\/provider\/([^/]+)\/consumer\//.exec(url.pathname) ?? [];
    if (provider === undefined)
      throw codedError(
        'unexpected-answer',
        `The link ${shownUrl(url)} names no provider, so it is no Pact Broker's link to a pact.`,
      );
    return unescape(provider);
  });
}

async function saveImportedVersion(session: Session, applicationId: number, version: Resource): Promise<VersionKey> {
  const number = numberOf(version);
  await takeCleanedNote(session, applicationId, number);
  const key = await insertImportedVersion(session, applicationId, {
    number,
    createdAt: timeOf(version, 'createdAt'),
    buildUrl: version.text('buildUrl'),
  });
  for (const branch of version.list('_embedded', 'branchVersions')) {
    await joinBranch(session, key, { name: branch.requireText('name'), isHead: branch.value('latest') !== false });
  }
  for (const tag of version.list('_embedded', 'tags')) await addTag(session, key, tag.requireText('name'));
  return key;
}
