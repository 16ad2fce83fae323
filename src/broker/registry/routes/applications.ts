import { z } from 'zod';
import {
  addLabel,
  deleteLabel,
  describeApplication,
  describeApplications,
  requireLabel,
  saveApplication,
} from '../service/applications';
import type { ApplicationChanges, ApplicationDescription } from '../interface';
import { applicationPath, pathOf } from '../../paths';
import { checkRepositoryUrl } from '../checks';
import { badField } from '../../server/refusal';
import type { Call, Reply, Route } from '../../server/route';
import { checkedText, nameText } from '../../server/fields';
import { link, mention } from './links';
import { ownRoute } from './own-route';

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
    async answer(call) {
      const applications = await call.store.read((session) => describeApplications(session, call.limitedTo));
      const pacticipants = applications.map((application) => applicationJson(call, application));
      return { body: { pacticipants, _embedded: { pacticipants }, _links: { self: link(call, '/pacticipants') } } };
    },
  },
  {
    method: 'POST',
    path: '/pacticipants',
    needs: 'write',
    about: (call) => [call.body(NewApplication).name],
    answer: (call) => save(call, call.body(NewApplication)),
  },
  ownRoute('GET', '', async (call, name) => ({
    body: applicationJson(call, await call.store.read((session) => describeApplication(session, name))),
  })),
  ownRoute('PATCH', '', (call, name) => save(call, changesOf(call, name))),
  // A replacement that leaves the main branch out keeps it, because verdicts depend on it.
  ownRoute('PUT', '', (call, name) => save(call, { displayName: null, repositoryUrl: null, ...changesOf(call, name) })),

  ownRoute('GET', '/labels/:label', async (call, name) => {
    await call.store.read((session) => requireLabel(session, name, call.param('label')));
    return { body: labelJson(call, name, call.param('label')) };
  }),
  ownRoute('PUT', '/labels/:label', async (call, name) => {
    const isNew = await call.store.write((session) => addLabel(session, name, call.param('label')));
    return { status: isNew ? 201 : 200, body: labelJson(call, name, call.param('label')) };
  }),
  ownRoute('DELETE', '/labels/:label', async (call, name) => {
    await call.store.write((session) => deleteLabel(session, name, call.param('label')));
    return {};
  }),
];

function changesOf(call: Call, name: string): ApplicationChanges {
  const changes = call.body(Changes);
  if ((changes.name ?? name) !== name) throw badField('name', 'An application cannot be renamed.');
  return { ...changes, name };
}

async function save(call: Call, changes: ApplicationChanges): Promise<Reply> {
  const { application, isNew } = await call.store.write((session) => saveApplication(session, changes));
  return { status: isNew ? 201 : 200, body: applicationJson(call, application) };
}

function applicationJson(call: Call, { labels, ...fields }: ApplicationDescription): object {
  const path = applicationPath(fields.name);
  return {
    ...fields,
    _embedded: { labels: labels.map((label) => labelJson(call, fields.name, label)) },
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
