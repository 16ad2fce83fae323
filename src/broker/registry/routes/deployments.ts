import { z } from 'handfast-zod';
import { applicationPath, pathOf, versionPath } from '../../paths';
import { nameText, optional } from '../../server/fields';
import { badField } from '../../server/refusal';
import { selfLink, type Call, type Route } from '../../server/route';
import type { RecordKind } from '../interface';
import { RECORD_KINDS, RECORD_TERMS } from '../live-versions';
import type { EnvironmentRecord } from '../queries/deployments';
import { describeRecord, endRecord, listHistory, listLive, recordLiveVersion } from '../service/deployments';
import { describeEnvironment } from '../service/environments';
import { applicationRoute } from './application-route';
import { environmentPath, link, mention } from './links';

/** Strict, because under a misspelt key a deployment would end the one that has no instance. */
const NewDeployment = z.strictObject({ applicationInstance: optional(nameText), target: optional(nameText) });

export const deploymentRoutes: Route[] = RECORD_KINDS.flatMap(routesOf);

function routesOf(kind: RecordKind): Route[] {
  const { collection, liveList, listKey, liveFlag } = RECORD_TERMS[kind];
  const Ending = z.object({ [liveFlag]: z.boolean() });
  const recordOf = (call: Call): Promise<EnvironmentRecord> =>
    call.store.read((session) => describeRecord(session, { kind, uuid: call.param('uuid') }));
  return [
    applicationRoute('POST', `/versions/:version/${collection}/environment/:uuid`, (call, application) => {
      const instance = kind === 'deployment' ? instanceOf(call) : undefined;
      return call.store.write(async (session) => {
        const { name: environment } = await describeEnvironment(session, call.param('uuid'));
        const version = call.param('version');
        const { isNew, ...key } = await recordLiveVersion(session, {
          kind,
          application,
          version,
          environment,
          instance,
        });
        const body = recordJson(call, await describeRecord(session, key));
        return { status: isNew || kind === 'deployment' ? 201 : 200, body };
      });
    }),
    applicationRoute('GET', `/versions/:version/${collection}/environment/:uuid`, async (call, application) => {
      const records = await call.store.read((session) =>
        listHistory(session, { kind, application, version: call.param('version') }, call.param('uuid')),
      );
      return {
        body: {
          _embedded: { [listKey]: records.map((record) => recordJson(call, record)) },
          _links: { self: selfLink(call) },
        },
      };
    }),
    {
      method: 'GET',
      path: `/environments/:uuid/${collection}/${liveList}`,
      needs: 'read',
      about: 'nobody',
      async answer(call) {
        const filter = { kind, application: filterIn(call, 'pacticipant'), version: filterIn(call, 'version') };
        const records = await call.store.read(async (session) => {
          const { name } = await describeEnvironment(session, call.param('uuid'));
          return listLive(session, { ...filter, environment: name });
        });
        const _embedded = { [listKey]: records.map((record) => recordJson(call, record)) };
        return { body: { _embedded, _links: { self: selfLink(call) } } };
      },
    },
    {
      method: 'GET',
      path: `/${collection}/:uuid`,
      needs: 'read',
      about: 'nobody',
      answer: async (call) => ({ body: recordJson(call, await recordOf(call)) }),
    },
    {
      method: 'PATCH',
      path: `/${collection}/:uuid`,
      needs: 'write',
      about: async (call) => [(await recordOf(call)).application],
      async answer(call) {
        if (call.body(Ending)[liveFlag])
          throw badField(liveFlag, `It can only become false. Record a new ${kind}.`, 422);
        const ended = await call.store.write((session) => endRecord(session, { kind, uuid: call.param('uuid') }));
        return { body: recordJson(call, ended) };
      },
    },
  ];
}

function instanceOf(call: Call): string | undefined {
  const { applicationInstance, target = applicationInstance } = call.body(NewDeployment);
  if ((applicationInstance ?? target) !== target) throw badField('target', 'It differs from applicationInstance.');
  return target;
}

/** Clients end what the list holds, so a filter that is empty or repeated must not widen it. */
function filterIn({ query }: Call, name: string): string | undefined {
  const [value, ...more] = query.getAll(name);
  if (more.length > 0) throw badField(name, 'It was given more than once.');
  const [issue] = optional(nameText).safeParse(value).error?.issues ?? [];
  if (issue !== undefined) throw badField(name, issue.message);
  return value;
}

function recordJson(call: Call, record: EnvironmentRecord): object {
  const { uuid, kind, application, version, environment, environmentUuid, instance, createdAt, endedAt } = record;
  const { collection, liveFlag, endField } = RECORD_TERMS[kind];
  const isLive = endedAt === undefined;
  return {
    uuid,
    [liveFlag]: isLive,
    // The official describe-version looks for this name.
    currentlyReleased: kind === 'release' ? isLive : undefined,
    applicationInstance: instance,
    target: instance,
    createdAt,
    [endField]: endedAt,
    _embedded: {
      pacticipant: mention(call, applicationPath(application), application),
      version: { number: version, _links: { self: link(call, versionPath(application, version), version) } },
      environment: { uuid: environmentUuid, ...mention(call, environmentPath(environmentUuid), environment) },
    },
    _links: { self: link(call, pathOf(collection, uuid)) },
  };
}
