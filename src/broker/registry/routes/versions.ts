import { z } from 'zod';
import { listEnvironments } from '../queries/environments';
import { describeVersion, listVersions, putVersion } from '../service/versions';
import { checkBuildUrl } from '../../pacts/check-result';
import type { Environment, VersionChoice, VersionDescription } from '../interface';
import { applicationPath, versionPath } from '../../paths';
import { PLACEMENT_TERMS } from '../placement-terms';
import type { Call, Reply, Route } from '../../server/route';
import { checkedText, MAX_TAGS, nameText, optional } from '../../server/fields';
import { branchVersionPath, link, mention, tagPath } from './links';
import { ownRoute } from './own-route';
import { pagedReply } from './paging';

const VersionBody = z.object({
  branch: optional(nameText),
  tags: optional(z.array(z.object({ name: nameText })).max(MAX_TAGS)),
  buildUrl: optional(checkedText(checkBuildUrl)),
});

export const versionRoutes: Route[] = [
  ownRoute('GET', '/versions', (call, application) =>
    pagedReply(call, { path: `${applicationPath(application)}/versions`, key: 'versions' }, async (page) => {
      const versions = await call.store.read((session) => listVersions(session, application, page));
      return versions.map((version) => versionJson(call, version));
    }),
  ),
  ownRoute('GET', '/versions/:version', (call, application) =>
    show(call, { application, version: call.param('version') }),
  ),
  ownRoute('GET', '/latest-version{/*tag}', (call, application) =>
    show(call, { application, tag: call.optionalParam('tag') }),
  ),
  ownRoute('PUT', '/versions/:version', (call, application) => {
    const { tags, ...fields } = call.body(VersionBody);
    const details = { ...fields, application, version: call.param('version'), tags: tags?.map(({ name }) => name) };
    return call.store.write(async (session) => {
      const { before, saved } = await putVersion(session, details);
      return { status: before ? 200 : 201, body: versionJson(call, saved, await listEnvironments(session)) };
    });
  }),
];

function show(call: Call, choice: VersionChoice): Promise<Reply> {
  return call.store.read(async (session) => ({
    body: versionJson(call, await describeVersion(session, choice), await listEnvironments(session)),
  }));
}

/** With `environments`, it has the links that record it in each. */
function versionJson(call: Call, description: VersionDescription, environments?: Environment[]): object {
  const { application, version, branches, tags, buildUrl, createdAt } = description;
  const path = versionPath(application, version);
  const recordLinks = Object.values(PLACEMENT_TERMS).map(({ recordLink, collection }): [string, unknown] => [
    recordLink,
    environments?.map(({ uuid, name }) => link(call, `${path}/${collection}/environment/${uuid}`, name)),
  ]);
  return {
    number: version,
    buildUrl,
    createdAt,
    _embedded: {
      branchVersions: branches.map((branch) => mention(call, branchVersionPath(application, branch, version), branch)),
      tags: tags.map((tag) => mention(call, tagPath(application, version, tag), tag)),
    },
    _links: {
      self: link(call, path, version),
      'pb:pacticipant': link(call, applicationPath(application), application),
      'pb:tag': link(call, `${path}/tags/{tag}`),
      ...Object.fromEntries(recordLinks),
    },
  };
}
