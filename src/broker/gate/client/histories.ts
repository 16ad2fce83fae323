/** What a server knows of its consumers' pacts. A Handfast server says it, and of a Pact Broker it is worked out. */
import { MISSING_CAUSES, missingPactsOf, type MissingPact, type PactHistory } from '../../../core/gate/missing-pacts';
import { recordingNoteOf, speaksForAll } from '../../../core/pact/metadata';
import { codedError } from '../../../support/errors';
import type { Remote } from '../../client/remote';
import type { Resource } from '../../client/resource';
import { listLatestPacts } from '../../pacts/client/listings';
import { RELATIONS } from '../../paths';
import { httpRegistry } from '../../registry/client';
import { applicationUrl, describeApplication, embeddedNames } from '../../registry/client/applications';
import type { Drop } from '../interface';
import { checkDrop } from '../interface';

/** A Pact Broker knows nothing of dropped providers, so a tag records one. */
const DROP_TAG = 'dropped-provider:';

const PAGE_SIZE = 100;
const MAX_PAGES = 10;

export async function describeHistory(remote: Remote, application: string, version: string): Promise<PactHistory> {
  const index = await remote.index();
  if (!index.hasLink(RELATIONS.history)) return new VersionList(remote, application).historyOf(version);
  const answer = await remote.get(index.requireLink(RELATIONS.history, { pacticipant: application, version }));
  const names = (...path: string[]): string[] => answer.list(...path).flatMap((name) => name.text() ?? []);
  const previous = answer.text('predecessor', 'version');
  return {
    application,
    version,
    published: names('published'),
    recorded: names('recorded'),
    isWhole: answer.value('isWhole') === true,
    predecessor:
      previous === undefined ? undefined : { version: previous, providers: names('predecessor', 'providers') },
    dropped: names('dropped'),
    isExcused: answer.value('isExcused') === true,
  };
}

export async function dropProvider(remote: Remote, drop: Drop): Promise<void> {
  const { consumer, provider, version } = drop;
  const index = await remote.index();
  if (index.hasLink(RELATIONS.drop)) {
    await remote.submit('PUT', index.requireLink(RELATIONS.drop, { pacticipant: consumer, version, provider }), {});
    return;
  }
  checkDrop(drop, await new VersionList(remote, consumer).historyOf(version));
  await httpRegistry(remote).saveVersion({ application: consumer, version, tags: [DROP_TAG + provider] });
}

export async function listMissingPacts(remote: Remote, provider: string): Promise<MissingPact[]> {
  const index = await remote.index();
  if (index.hasLink(RELATIONS.missing)) {
    const answer = await remote.get(index.requireLink(RELATIONS.missing, { provider }));
    return answer.requireList('missingPacts').map((entry) => ({
      consumer: entry.requireText('consumer'),
      consumerVersion: entry.requireText('consumerVersion'),
      provider,
      ...missingCauseOf(entry),
      isExcused: entry.value('isExcused') === true,
    }));
  }
  const consumers = (await listLatestPacts(remote)).filter((pact) => pact.provider === provider);
  const live = await httpRegistry(remote).listLiveVersions({});
  const versions = live.filter(({ application }) => consumers.some(({ consumer }) => consumer === application));
  return (await workOutMissingPacts(remote, versions)).filter((pact) => pact.provider === provider);
}

/** A cause that a later release has added is taken for one that blocks. */
export function missingCauseOf(entry: Resource, ...path: string[]): Pick<MissingPact, 'cause' | 'previousVersion'> {
  const cause = MISSING_CAUSES.find((known) => known === entry.text(...path, 'cause')) ?? 'unpublished';
  return { cause, previousVersion: entry.text(...path, 'previousVersion') };
}

export async function workOutMissingPacts(
  remote: Remote,
  versions: { application: string; version: string }[],
): Promise<MissingPact[]> {
  const missing: MissingPact[] = [];
  for (const application of new Set(versions.map((each) => each.application))) {
    const list = new VersionList(remote, application);
    const numbers = versions.filter((each) => each.application === application).map(({ version }) => version);
    for (const number of new Set(numbers)) missing.push(...missingPactsOf(await list.historyOf(number)));
  }
  return missing;
}

/** None or one. A Pact Broker has no resource for a branch and a tag together. */
export async function findNewestWith(
  remote: Remote,
  application: string,
  branch: string,
  tag: string,
): Promise<string[]> {
  const list = new VersionList(remote, application);
  const newest = await list.find(0, ({ branches, tags }) => branches.includes(branch) && tags.includes(tag));
  return newest === undefined ? [] : [newest.number];
}

interface ListedVersion {
  number: string;
  branches: string[];
  tags: string[];
  pacts: { provider: string; url: URL }[];
}

/** An application's versions on a Pact Broker, from the newest, read only as far as they are needed. */
class VersionList {
  private readonly versions: ListedVersion[] = [];
  private pages = 0;
  private isComplete = false;

  constructor(
    private readonly remote: Remote,
    private readonly application: string,
  ) {}

  async historyOf(number: string): Promise<PactHistory> {
    const { application, remote } = this;
    const { mainBranch } = await describeApplication(remote, application);
    const own = await this.find(0, (version) => version.number === number);
    if (own === undefined)
      throw codedError(
        'unknown-version',
        `${application} ${number} is not among its ${MAX_PAGES * PAGE_SIZE} newest versions.`,
      );
    const position = this.versions.indexOf(own);
    const withPacts = (branches?: (string | undefined)[]): Promise<ListedVersion | undefined> =>
      this.find(
        position + 1,
        (other) => other.pacts.length > 0 && (branches?.some((name) => other.branches.includes(name ?? '')) ?? true),
      );
    const previous =
      (own.branches.length > 0 ? await withPacts(own.branches) : undefined) ??
      (mainBranch === undefined ? undefined : await withPacts([mainBranch])) ??
      (await withPacts());

    const notes = await Promise.all(
      own.pacts.map(async ({ url }) => recordingNoteOf((await remote.get(url)).json ?? null)),
    );
    const isOnLine = ({ branches }: ListedVersion): boolean =>
      branches.length === 0 || branches.some((name) => name === mainBranch || own.branches.includes(name));
    const since = this.versions.slice(position, previous ? this.versions.indexOf(previous) : position + 1);
    return {
      application,
      version: number,
      published: own.pacts.map(({ provider }) => provider),
      recorded: notes.flatMap((note) => note?.providers ?? []),
      isWhole: notes.length > 0 && notes.every(speaksForAll),
      predecessor: previous && { version: previous.number, providers: previous.pacts.map(({ provider }) => provider) },
      dropped: since.filter(isOnLine).flatMap(droppedBy),
      isExcused: false,
    };
  }

  async find(from: number, isWanted: (version: ListedVersion) => boolean): Promise<ListedVersion | undefined> {
    for (;;) {
      const found = this.versions.slice(from).find(isWanted);
      if (found !== undefined || this.isComplete) return found;
      const url = applicationUrl(this.remote, this.application, 'versions');
      url.search = `page=${(this.pages += 1)}&size=${PAGE_SIZE}`;
      const page = await this.remote.get(url);
      this.versions.push(...page.requireList('_embedded', 'versions').map(readVersion));
      this.isComplete = !page.hasLink('next') || this.pages === MAX_PAGES;
    }
  }
}

function droppedBy({ tags }: ListedVersion): string[] {
  return tags.filter((tag) => tag.startsWith(DROP_TAG)).map((tag) => tag.slice(DROP_TAG.length));
}

function readVersion(version: Resource): ListedVersion {
  return {
    number: version.requireText('number'),
    branches: embeddedNames(version, 'branchVersions'),
    tags: embeddedNames(version, 'tags'),
    pacts: version.links('pb:pact-versions').map(({ url }) => ({
      provider: decodeURIComponent(/\/pacts\/provider\/([^/]+)\//.exec(url.pathname)?.[1] ?? ''),
      url,
    })),
  };
}
