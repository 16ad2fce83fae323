import { z } from 'handfast-zod';
import { pactLink } from '../../pacts/routes/links';
import { applicationPath, versionPath } from '../../paths';
import { checkedText, MAX_TAGS, nameText, optional } from '../../server/fields';
import type { Call, Reply, Route } from '../../server/route';
import { checkBuildUrl } from '../checks';
import type { Environment, VersionChoice, VersionDescription } from '../interface';
import { RECORD_TERMS } from '../live-versions';
import type { VersionLine } from '../queries/version-details';
import { describeEnvironments } from '../service/environments';
import { describeInFull, listVersions, putVersion, requireVersion, type FullVersion } from '../service/versions';
import { applicationRoute } from './application-route';
import { branchVersionPath, link, mention, tagPath } from './links';
import { pagedReply } from './paging';

const VersionBody = z.object({
  branch: optional(nameText),
  tags: optional(z.array(z.object({ name: nameText })).max(MAX_TAGS)),
  buildUrl: optional(checkedText(checkBuildUrl)),
});

export const versionRoutes: Route[] = [
  applicationRoute('GET', '/versions', (call, application) => versionsReply(call, application, {})),
  applicationRoute('GET', '/versions/:version', (call, application) =>
    versionReply(call, { application, version: call.param('version') }),
  ),
  applicationRoute('GET', '/latest-version{/*tag}', (call, application) =>
    versionReply(call, { application, tag: call.optionalParam('tag') }),
  ),
  applicationRoute('PUT', '/versions/:version', (call, application) => {
    const { tags, ...fields } = call.body(VersionBody);
    const details = { ...fields, application, version: call.param('version'), tags: tags?.map(({ name }) => name) };
    return call.store.write(async (session) => {
      const { before, saved } = await putVersion(session, details);
      return { status: before ? 200 : 201, body: versionJson(call, saved, await describeEnvironments(session)) };
    });
  }),
];

export function versionReply(call: Call, choice: VersionChoice): Promise<Reply> {
  return call.store.read(async (session) => {
    const [version] = await describeInFull(session, [await requireVersion(session, choice)]);
    return { body: version && versionJson(call, version, await describeEnvironments(session)) };
  });
}

export function versionsReply(call: Call, application: string, line: VersionLine): Promise<Reply> {
  return pagedReply(call, 'versions', async (page) => {
    const { items, total } = await call.store.read((session) => listVersions(session, application, line, page));
    return { items: items.map((version) => versionJson(call, version)), total };
  });
}

/** With `environments`, it has the links that record it in each. */
function versionJson(
  call: Call,
  description: VersionDescription & Partial<FullVersion>,
  environments?: Environment[],
): object {
  const { application, version, branches, tags, buildUrl, createdAt, headOf, providers = [] } = description;
  const path = versionPath(application, version);
  const recordLinks = Object.values(RECORD_TERMS).map(({ recordLink, collection }): [string, unknown] => [
    recordLink,
    environments?.map(({ uuid, name }) => link(call, `${path}/${collection}/environment/${uuid}`, name)),
  ]);
  return {
    number: version,
    buildUrl,
    createdAt,
    _embedded: {
      branchVersions: branches.map((branch) => ({
        ...mention(call, branchVersionPath(application, branch, version), branch),
        latest: headOf?.includes(branch),
      })),
      tags: tags.map((tag) => mention(call, tagPath(application, version, tag), tag)),
    },
    _links: {
      self: link(call, path, version),
      'pb:pacticipant': link(call, applicationPath(application), application),
      'pb:pact-versions': providers.map((provider) =>
        pactLink(call, { provider, consumer: application, consumerVersion: version }),
      ),
      'pb:tag': link(call, `${path}/tags/{tag}`),
      ...Object.fromEntries(recordLinks),
    },
  };
}
