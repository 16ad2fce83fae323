import { z } from 'handfast-zod';
import { compareText } from '../../../support/json';
import { applicationPath, pathOf, versionPath } from '../../paths';
import { checkedText, nameText } from '../../server/fields';
import { itemsIn } from '../../server/pages/parts/paging';
import { badField } from '../../server/refusal';
import { selfLink, type Call, type Reply, type Route } from '../../server/route';
import { checkRepositoryUrl } from '../checks';
import type { ApplicationChanges, ApplicationDescription } from '../interface';
import {
  addLabel,
  deleteLabel,
  describeApplication,
  describeApplications,
  latestVersionsOf,
  requireLabel,
  saveApplication,
} from '../service/applications';
import { applicationRoute } from './application-route';
import { link, mention } from './links';
import { pagedReply } from './paging';

const Changes = z.object({
  name: nameText.optional(),
  displayName: nameText.nullish(),
  mainBranch: nameText.nullish(),
  repositoryUrl: checkedText(checkRepositoryUrl).nullish(),
});
const NewApplication = Changes.extend({ name: nameText });

export const applicationRoutes: Route[] = [
  {
    method: 'GET',
    path: '/pacticipants',
    needs: 'read',
    about: 'nobody',
    answer: (call) => listReply(call),
  },
  {
    method: 'GET',
    path: '/pacticipants/label/:label',
    needs: 'read',
    about: 'nobody',
    answer: (call) => listReply(call, call.param('label')),
  },
  {
    method: 'GET',
    path: '/labels',
    needs: 'read',
    about: 'nobody',
    async answer(call) {
      const applications = await call.store.read((session) => describeApplications(session, call.limitedTo));
      const labels = [...new Set(applications.flatMap((one) => one.labels))]
        .sort(compareText)
        .map((name) => ({ name }));
      return { body: { _embedded: { labels }, _links: { self: link(call, '/labels') } } };
    },
  },
  {
    method: 'POST',
    path: '/pacticipants',
    needs: 'write',
    about: (call) => [call.body(NewApplication).name],
    answer: (call) => save(call, call.body(NewApplication)),
  },
  applicationRoute('GET', '', async (call, name) => ({
    body: await call.store.read(async (session) =>
      applicationJson(
        call,
        await describeApplication(session, name),
        (await latestVersionsOf(session, name)).get(name),
      ),
    ),
  })),
  applicationRoute('PATCH', '', (call, name) => save(call, changesOf(call, name))),
  // A replacement that leaves the main branch out keeps it, because verdicts depend on it.
  applicationRoute('PUT', '', (call, name) =>
    save(call, { displayName: null, repositoryUrl: null, ...changesOf(call, name) }),
  ),

  applicationRoute('GET', '/labels/:label', async (call, name) => {
    await call.store.read((session) => requireLabel(session, name, call.param('label')));
    return { body: labelJson(call, name, call.param('label')) };
  }),
  applicationRoute('PUT', '/labels/:label', async (call, name) => {
    const isNew = await call.store.write((session) => addLabel(session, name, call.param('label')));
    return { status: isNew ? 201 : 200, body: labelJson(call, name, call.param('label')) };
  }),
  applicationRoute('DELETE', '/labels/:label', async (call, name) => {
    await call.store.write((session) => deleteLabel(session, name, call.param('label')));
    return {};
  }),
];

/** All of them, unless a page is asked for. */
async function listReply(call: Call, label?: string): Promise<Reply> {
  const { store, query, limitedTo } = call;
  const text = query.get('q')?.toLowerCase() ?? '';
  const all = await store.read((session) => describeApplications(session, limitedTo));
  const latest = await store.read((session) => latestVersionsOf(session, limitedTo));
  const found = all
    .filter(
      ({ name, displayName, labels }) =>
        `${name}\n${displayName}`.toLowerCase().includes(text) && (label === undefined || labels.includes(label)),
    )
    .map((application) => applicationJson(call, application, latest.get(application.name)));
  const isPaged = [...query.keys()].some((name) => /^(page|size)/.test(name));
  if (!isPaged)
    return { body: { pacticipants: found, _embedded: { pacticipants: found }, _links: { self: selfLink(call) } } };
  const { body } = await pagedReply(call, 'pacticipants', (page) => ({
    items: itemsIn(page, found),
    total: found.length,
  }));
  return { body: { ...body, ...body._embedded } };
}

function changesOf(call: Call, name: string): ApplicationChanges {
  const changes = call.body(Changes);
  if ((changes.name ?? name) !== name) throw badField('name', 'An application cannot be renamed.');
  return { ...changes, name };
}

async function save(call: Call, changes: ApplicationChanges): Promise<Reply> {
  const { application, isNew } = await call.store.write((session) => saveApplication(session, changes));
  return { status: isNew ? 201 : 200, body: applicationJson(call, application) };
}

function applicationJson(call: Call, { labels, ...fields }: ApplicationDescription, latest?: string): object {
  const path = applicationPath(fields.name);
  return {
    ...fields,
    _embedded: {
      labels: labels.map((label) => labelJson(call, fields.name, label)),
      latestVersion: latest && {
        number: latest,
        _links: { self: link(call, versionPath(fields.name, latest), latest) },
      },
    },
    _links: {
      self: link(call, path, fields.name),
      'pb:versions': link(call, `${path}/versions`),
      'pb:version': link(call, `${path}/versions/{version}`),
      'pb:version-tag': link(call, `${path}/versions/{version}/tags/{tag}`),
      'pb:branches': link(call, `${path}/branches`),
      'pb:branch-version': link(call, `${path}/branches/{branch}/versions/{version}`),
      'pb:label': link(call, `${path}/labels/{label}`),
    },
  };
}

function labelJson(call: Call, application: string, label: string): object {
  return mention(call, applicationPath(application) + pathOf('labels', label), label);
}
