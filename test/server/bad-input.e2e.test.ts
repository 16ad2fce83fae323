import fc from 'fast-check';
import { ROUTES } from '../../src/broker/server/routes';
import { pactOf, Story } from '../broker/support';
import { startBroker } from '../support/broker-server';
import { DATABASES, newDatabase } from '../support/databases';
import { runs, seedOr } from '../support/search';
import { publicationOf, targetOf } from './support';

const VERSION = '/pacticipants/web/versions/1';

test.each([
  ['broken JSON', 'PUT', VERSION, '{"a":', {}, 400, 'line 1, column 6'],
  ['deep JSON', 'PUT', VERSION, '['.repeat(101), {}, 400, '100 levels'],
  ['a list', 'POST', '/environments', '[]', {}, 400, '"body"'],
  ['a field of the wrong type', 'POST', '/environments', '{"name":7,"production":true}', {}, 400, '"name"'],
  ['a form', 'PUT', VERSION, 'a=1', { 'Content-Type': 'text/plain' }, 415, 'Content-Type'],
  ['a compressed body', 'PUT', VERSION, '{}', { 'Content-Encoding': 'gzip' }, 415, 'Content-Encoding'],
  ['a large body', 'PUT', VERSION, ' '.repeat(2 ** 18 + 1), {}, 413, '256 kB'],
  ['a large pact', 'POST', '/contracts/publish', ' '.repeat(2 ** 20 + 1), {}, 413, '1 MB'],
  ['a broken escape', 'GET', '/pacticipants/%E0%A4', undefined, {}, 400, 'percent-encoded'],
  ['a NUL', 'GET', '/pacticipants/a%00', undefined, {}, 400, 'NUL'],
  ['another method', 'DELETE', '/matrix', undefined, {}, 405, 'DELETE'],
  ['another address', 'GET', '/nothing', undefined, {}, 404, 'nothing at this address'],
])('%s is refused, with the cause', async (_, method, target, body, headers, status, cause) => {
  const server = await startBroker({ maxBodyBytes: 2 ** 20 });
  expect(await server.call(method, target, body, headers)).toMatchObject({
    status,
    text: expect.stringContaining(cause),
  });
});

test('a body that does not say its length is held to the limit too', async () => {
  const { url } = await startBroker();
  const body = new Blob([' '.repeat(2 ** 18 + 1)]).stream();
  expect((await fetch(url + VERSION, { method: 'PUT', body, duplex: 'half' })).status).toBe(413);
});

const oddText = fc.constantFrom(
  '',
  ' ',
  '__proto__',
  'a/b',
  '\ud800',
  '\0',
  '-1',
  '1e99',
  '9'.repeat(20),
  'é'.repeat(3000),
);
const oddValue = fc.oneof(oddText, oddText, fc.constantFrom(null, 1e99, true, [], {}, [null], [{}], ['\0']));

/** One body with a good value for the fields of every route, since each ignores those of the others. */
const GOOD_BODY = {
  ...publicationOf('web', '2', pactOf('web', 'shop')),
  ...{ name: 'web', displayName: 'Web', mainBranch: 'main', repositoryUrl: 'https://git.example/web' },
  ...{ branch: 'main', tags: ['a'], buildUrl: 'https://ci.example/1', applicationInstance: 'eu', production: false },
  ...{ contacts: [{ name: 'Team', details: { emailAddress: 'team@example.com' } }] },
  ...{ consumerVersionSelectors: [{ branch: 'main' }], providerVersionBranch: 'main', providerVersionTags: ['a'] },
  ...{
    includeWipPactsSince: '2024-01-01',
    success: false,
    providerApplicationVersion: '1',
    verifiedBy: { version: '1' },
  },
  testResults: [{ interactionId: 'a', success: false, mismatches: [{ attribute: 'body', description: 'b' }] }],
  ...{ description: 'CI', events: [{ name: 'provider_verification_failed' }], consumer: { name: 'web' } },
};

function placesIn(value: unknown): string[][] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => [[key], ...placesIn(item).map((rest) => [key, ...rest])]);
}

test.each(DATABASES)('no odd value in a path, query or body gives a 5xx on %s', async (kind) => {
  const server = await startBroker({ database: await newDatabase(kind) });
  const story = await Story.begin(server.database);
  await story.publish('web 1', 'shop', 'A', { branch: 'main', tags: ['main'] });
  await story.verify('web 1', 'shop 1', true);
  const pact = await server.call('GET', '/pacts/provider/shop/consumer/web/version/1');
  const [, hash] = /pact-version\/(\w+)/.exec(pact.json._links['pb:publish-verification-results'].href);
  const [{ uuid }] = await story.broker.listEnvironments();
  const known = { hash, sha: hash, uuid };

  const odd = fc.record({
    route: fc.constantFrom(...ROUTES.filter(({ method }) => method !== 'DELETE')),
    parameter: fc.nat(9),
    text: oddText.map((text) => encodeURIComponent(text.toWellFormed())),
    queryKey: fc.constantFrom('pacticipant', 'q[][version]', 'limit', 'page', 'size', 'environment', 'tag'),
    changes: fc.array(fc.tuple(fc.constantFrom(...placesIn(GOOD_BODY)), oddValue), { maxLength: 4 }),
  });
  const statuses = new Set<number>();
  await fc.assert(
    fc.asyncProperty(odd, async ({ route, parameter, text, queryKey, changes }) => {
      const body = structuredClone(GOOD_BODY);
      for (const [place, value] of changes) {
        const owner = place.slice(0, -1).reduce((part, key) => part?.[key], body);
        if (typeof owner === 'object' && owner !== null) owner[place.at(-1)] = structuredClone(value);
      }
      let index = 0;
      const path = targetOf(route, (name) => (index++ === parameter ? text : known[name]));
      const target = `${path}?q[][pacticipant]=web&${queryKey}=${text}`;
      const { status } = await server.call(route.method, target, route.method === 'GET' ? undefined : body);
      statuses.add(status);
      expect(status).toBeLessThan(500);
    }),
    { seed: seedOr(1), numRuns: runs(150) },
  );
  expect([...statuses]).toEqual(expect.arrayContaining([200, 400, 404]));
});
