import { z } from 'handfast-zod';
import { checkedText, nameText, optional } from '../../server/fields';
import type { Call, Route } from '../../server/route';
import { checkEnvironmentName } from '../checks';
import { displayNameOf } from '../display-name';
import type { Environment } from '../interface';
import { RECORD_TERMS } from '../live-versions';
import {
  createEnvironment,
  deleteEnvironment,
  describeEnvironment,
  describeEnvironments,
  updateEnvironment,
} from '../service/environments';
import { environmentPath, link } from './links';

const MAX_CONTACTS = 100;

/** The official CLI sends the address in `details` when it creates, and as `email` when it updates and reads. */
const Contact = z
  .object({
    name: optional(nameText),
    email: optional(nameText),
    details: optional(z.object({ emailAddress: optional(nameText) })),
  })
  .transform(({ name, email, details }) => ({ name, emailAddress: details?.emailAddress ?? email }));

const EnvironmentBody = z
  .object({
    name: checkedText(checkEnvironmentName),
    displayName: optional(nameText),
    production: z.boolean(),
    contacts: optional(z.array(Contact).max(MAX_CONTACTS)),
  })
  .transform(({ name, displayName = displayNameOf(name), production, contacts = [] }) => ({
    name,
    displayName,
    production,
    contacts,
  }));

const READ = { needs: 'read', about: 'nobody' } as const;
const WRITE = { needs: 'write', about: 'everybody' } as const;

export const environmentRoutes: Route[] = [
  {
    method: 'GET',
    path: '/environments',
    ...READ,
    async answer(call) {
      const all = await call.store.read((session) =>
        describeEnvironments(session, call.query.get('name') ?? undefined),
      );
      return {
        body: {
          _embedded: { environments: all.map((environment) => environmentJson(call, environment)) },
          _links: {
            self: link(call, '/environments'),
            'pb:environments': all.map(({ uuid, name }) => link(call, environmentPath(uuid), name)),
          },
        },
      };
    },
  },
  {
    method: 'POST',
    path: '/environments',
    ...WRITE,
    async answer(call) {
      const fields = call.body(EnvironmentBody);
      const created = await call.store.write((session) => createEnvironment(session, fields));
      const headers = { Location: call.baseUrl + environmentPath(created.uuid) };
      return { status: 201, headers, body: environmentJson(call, created) };
    },
  },
  {
    method: 'GET',
    path: '/environments/:uuid',
    ...READ,
    async answer(call) {
      const environment = await call.store.read((session) => describeEnvironment(session, call.param('uuid')));
      return { body: environmentJson(call, environment) };
    },
  },
  {
    method: 'PUT',
    path: '/environments/:uuid',
    ...WRITE,
    async answer(call) {
      const fields = call.body(EnvironmentBody);
      const updated = await call.store.write((session) => updateEnvironment(session, call.param('uuid'), fields));
      return { body: environmentJson(call, updated) };
    },
  },
  {
    method: 'DELETE',
    path: '/environments/:uuid',
    ...WRITE,
    async answer(call) {
      await call.store.write((session) => deleteEnvironment(session, call.param('uuid')));
      return {};
    },
  },
];

function environmentJson(call: Call, { contacts, ...fields }: Environment): object {
  const path = environmentPath(fields.uuid);
  const lists = Object.values(RECORD_TERMS).map(({ collection, liveList }): [string, object] => [
    `pb:${liveList}-${collection}`,
    link(call, `${path}/${collection}/${liveList}`),
  ]);
  return {
    ...fields,
    contacts: contacts.map(({ name, emailAddress }) => ({ name, email: emailAddress, details: { emailAddress } })),
    _links: { self: link(call, path, fields.name), ...Object.fromEntries(lists) },
  };
}
