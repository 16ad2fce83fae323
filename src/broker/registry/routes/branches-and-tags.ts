import { z } from 'handfast-zod';
import { unescape } from 'node:querystring';
import { versionPath } from '../../paths';
import { optional } from '../../server/fields';
import { badField, Refusal } from '../../server/refusal';
import type { Call, Route } from '../../server/route';
import type { Branch } from '../queries/branches';
import { unknownTag } from '../refusals';
import { deleteBranch, describeBranch, listBranches } from '../service/branches';
import { deleteTag, describeVersion, putVersion } from '../service/versions';
import { applicationRoute } from './application-route';
import { branchPath, branchVersionPath, link, mention, tagPath } from './links';
import { pagedReply } from './paging';
import { versionReply, versionsReply } from './versions';

// The official CLI pastes branches and tags into the path as they are, so they may span several segments.
const TAG = '/versions/:version/tags/*tag';
const BRANCH = '/branches/*branch';
const BRANCH_VERSION = `${BRANCH}/versions/:version`;

const Named = z.object({ name: optional(z.string()) });

export const tagRoutes: Route[] = [
  applicationRoute('GET', '/tags/*tag/versions', (call, application) =>
    versionsReply(call, application, { tag: call.param('tag') }),
  ),
  applicationRoute('GET', TAG, async (call, application) => {
    const [version, tag] = [call.param('version'), call.param('tag')];
    const { tags } = await call.store.read((session) => describeVersion(session, { application, version }));
    if (!tags.includes(tag)) throw unknownTag({ application, version, tag });
    return { body: mention(call, tagPath(application, version, tag), tag) };
  }),
  applicationRoute('PUT', TAG, async (call, application) => {
    const [version, tag] = [call.param('version'), wholeName(call, 'tag')];
    const { before } = await call.store.write((session) =>
      putVersion(session, { application, version, tags: [tag] }, { isTagging: true }),
    );
    return {
      status: before?.tags.includes(tag) ? 200 : 201,
      body: mention(call, tagPath(application, version, tag), tag),
    };
  }),
  applicationRoute('DELETE', TAG, async (call, application) => {
    const [version, tag] = [call.param('version'), call.param('tag')];
    await call.store.write((session) => deleteTag(session, { application, version, tag }));
    return {};
  }),
];

export const branchRoutes: Route[] = [
  applicationRoute('GET', `${BRANCH}/versions`, (call, application) =>
    versionsReply(call, application, { branch: call.param('branch') }),
  ),
  applicationRoute('GET', `${BRANCH}/latest-version`, (call, application) =>
    versionReply(call, { application, branch: call.param('branch') }),
  ),
  applicationRoute('GET', BRANCH_VERSION, async (call, application) => {
    const [version, branch] = [call.param('version'), call.param('branch')];
    const { branches } = await call.store.read((session) => describeVersion(session, { application, version }));
    if (!branches.includes(branch))
      throw new Refusal(404, `${application} ${version} is not on the branch "${branch}".`);
    return { body: mention(call, branchVersionPath(application, branch, version), branch) };
  }),
  applicationRoute('PUT', BRANCH_VERSION, async (call, application) => {
    const [version, branch] = [call.param('version'), wholeName(call, 'branch')];
    const { before } = await call.store.write((session) => putVersion(session, { application, version, branch }));
    return {
      status: before?.branches.includes(branch) ? 200 : 201,
      body: mention(call, branchVersionPath(application, branch, version), branch),
    };
  }),
  applicationRoute('GET', '/branches', (call, application) =>
    pagedReply(call, 'branches', async (page) => {
      const { items, total } = await call.store.read((session) =>
        listBranches(session, application, call.query.get('q') ?? '', page),
      );
      return { items: items.map((branch) => branchJson(call, application, branch)), total };
    }),
  ),
  applicationRoute('GET', BRANCH, async (call, application) => {
    const key = { application, branch: call.param('branch') };
    return { body: branchJson(call, application, await call.store.read((session) => describeBranch(session, key))) };
  }),
  applicationRoute('DELETE', BRANCH, async (call, application) => {
    await call.store.write((session) => deleteBranch(session, { application, branch: call.param('branch') }));
    return {};
  }),
];

/** An unencoded `#` or `?` cuts the path short: `prod#2` must not become the tag `prod`. The name in the body reveals that. */
function wholeName(call: Call, param: 'tag' | 'branch'): string {
  const inPath = call.param(param);
  const { name = inPath } = call.body(Named);
  if (name === inPath || unescape(name) === inPath) return inPath;
  throw badField('name', `It differs from the ${param} in the path, "${inPath}". Percent-encode the ${param}.`);
}

function branchJson(call: Call, application: string, { name, head, createdAt }: Branch): object {
  return {
    name,
    createdAt,
    _links: {
      self: link(call, branchPath(application, name), name),
      'pb:latest-version': link(call, versionPath(application, head), head),
    },
  };
}
