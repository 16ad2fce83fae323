import { z } from 'zod';
import { parseJson, stringifyJson, type Json, type JsonObject } from '../../../support/json';
import type { StoredResult } from '../queries/results';
import { readResult, receiveResult } from '../service/results';
import { testResultOf } from '../test-results';
import { contentPath, resultPath } from '../../paths';
import { Refusal } from '../../server/refusal';
import { aboutParams, type Call, type Route } from '../../server/route';
import { optionalText } from '../../server/fields';
import { CONTENT, contentKeyOf, versionLink } from './links';
import { selectionOf } from './selection';

const Result = z.object({
  success: z.boolean(),
  providerApplicationVersion: z.string(),
  buildUrl: optionalText,
  verifiedBy: z.custom<Json>().optional(),
  testResults: z.custom<Json>().optional(),
});

export const resultRoutes: Route[] = [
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
      return { status: 201, body: documentOf(call, result) };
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
      return { body: documentOf(call, result) };
    },
  },
];

function documentOf(call: Call, result: StoredResult): string {
  const content = contentKeyOf(call);
  // A result that went straight into the database was never in the protocol's form.
  const details = result.details ?? JSON.stringify({ testResults: result.interactions.map(testResultOf) });
  return stringifyJson({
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
  });
}
