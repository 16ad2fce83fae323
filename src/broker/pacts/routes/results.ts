import { z } from 'handfast-zod';
import { parseJson, stringifyJson, type Json, type JsonObject } from '../../../support/json';
import { contentPath, resultPath } from '../../paths';
import { optionalText } from '../../server/fields';
import { Refusal } from '../../server/refusal';
import { aboutParams, selfLink, type Call, type Route } from '../../server/route';
import type { StoredResult } from '../queries/results';
import { readLatestResult, readLatestResults, readResult, receiveResult } from '../service/results';
import { readPactBy } from '../service/served-pacts';
import { testResultOf } from '../test-results';
import { CONTENT, contentKeyOf, nameOf, PAIR, selectionOf, versionLink } from './links';
import { pactFilterOf } from './single-pact';

const Result = z.object({
  success: z.boolean(),
  providerApplicationVersion: z.string(),
  buildUrl: optionalText,
  verifiedBy: z.custom<Json>().optional(),
  testResults: z.custom<Json>().optional(),
});

export const resultRoutes: Route[] = [
  ...[CONTENT, `${PAIR}/version/:version`, `${PAIR}/latest`].map((pact): Route => ({
    method: 'GET',
    path: `${pact}/verification-results/latest`,
    needs: 'read',
    about: aboutParams('provider', 'consumer'),
    async answer(call) {
      const { key, result } = await call.store.read(async (session) => {
        const filter = { ...pactFilterOf(call), consumer: call.param('consumer'), latest: true };
        const key = pact === CONTENT ? contentKeyOf(call) : nameOf((await readPactBy(session, filter)).pact);
        return { key, result: await readLatestResult(session, key) };
      });
      if (result === undefined) throw new Refusal(404, 'This pact has no result yet.');
      return { body: stringifyJson(documentOf(call, result, key)) };
    },
  })),
  {
    method: 'GET',
    path: '/verification-results/consumer/:consumer/version/:version/latest',
    needs: 'read',
    about: aboutParams('consumer'),
    async answer(call) {
      const version = { application: call.param('consumer'), version: call.param('version') };
      const found = await call.store.read((session) => readLatestResults(session, version));
      const having = (success?: boolean): string[] =>
        found.filter(({ result }) => result?.success === success).map(({ key }) => key.provider);
      const providerSummary = { successful: having(true), failed: having(false), unknown: having(undefined) };
      const verificationResults = found.flatMap(({ key, result }) => (result ? [documentOf(call, result, key)] : []));
      const success = found.length > 0 && providerSummary.successful.length === found.length;
      return {
        body: stringifyJson({
          success,
          providerSummary,
          _embedded: { verificationResults },
          _links: { self: selfLink(call) },
        }),
      };
    },
  },
  {
    method: 'POST',
    path: `${CONTENT}/verification-results`,
    needs: 'write',
    about: aboutParams('provider'),
    takesLargeBody: true,
    async answer(call) {
      const { success, providerApplicationVersion: providerVersion, buildUrl, ...details } = call.body(Result);
      const sent = { success, providerVersion, buildUrl, details };
      const result = await receiveResult(call.store, contentKeyOf(call), selectionOf(call), sent);
      return { status: 201, body: stringifyJson(documentOf(call, result)) };
    },
  },
  {
    method: 'GET',
    path: `${CONTENT}/verification-results/:id`,
    needs: 'read',
    about: aboutParams('provider', 'consumer'),
    async answer(call) {
      const id = call.param('id');
      if (!/^\d{1,9}$/.test(id)) throw new Refusal(404, 'The broker has no such result.');
      const result = await call.store.read((session) => readResult(session, contentKeyOf(call), Number(id)));
      return { body: stringifyJson(documentOf(call, result)) };
    },
  },
];

function documentOf(call: Call, result: StoredResult, content = contentKeyOf(call)): JsonObject {
  // A result that was written to the database directly has no `details`, so they are made from its interactions.
  const details = result.details ?? JSON.stringify({ testResults: result.interactions.map(testResultOf) });
  return {
    providerName: content.provider,
    providerApplicationVersion: result.providerVersion,
    success: result.success,
    verificationDate: result.verifiedAt,
    buildUrl: result.buildUrl ?? null,
    ...(parseJson(details, 'A stored result') as JsonObject),
    _links: {
      self: { href: call.baseUrl + resultPath(content, result.id) },
      'pb:pact-version': { href: call.baseUrl + contentPath(content) },
      'pb:provider-version': versionLink(call, content.provider, result.providerVersion),
    },
  };
}
