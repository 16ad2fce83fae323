/* eslint-disable @typescript-eslint/no-require-imports -- these load after the mocks */
import * as z from 'zod';

const [PATTERN, ENDLESS] = ['^(a+)+$', `${'a'.repeat(60)}!`];
const NAMED = /The pattern \/.*\^\((\?:)?a\+\)\+\$.* took more than [15] s/;

// The endless text is stopped early, to spare seconds for each case. A busy machine must still reach the pattern in time.
const { withinTimeLimit } = require('../../src/support/time-limit');
jest.doMock('../../src/support/time-limit', () => ({ withinTimeLimit: (_, work) => withinTimeLimit(300, work) }));
jest.doMock('../../src/core/match/patterns/cost', () => ({
  QUICK_STEPS: 1,
  worstSteps: ({ source }, length) => (/a\+/.test(source) && length >= ENDLESS.length ? Infinity : 1),
}));

const { parseDocument } = require('../../src/support/files/read-document');
const { compileContracts } = require('../../src/record/plain-contracts/import-contracts');
const { withOwnLinks } = require('../../src/core/generate/own-links');
const { contract, regex, schema, verify } = require('../../src');
const { Validator } = require('../../src/core/schema/validator');
const { openPact } = require('../../src/broker/pacts/pages/documentation/entries');
const { documentationOf } = require('../../src/broker/pacts/pages/documentation/parts');
const { Secrets } = require('../../src/core/pact/secrets');
const { folderWith, interaction, pactText, rule, serving } = require('../stub/support');

const text = { type: 'string', pattern: PATTERN };
const withLayer = (layer: object, request = {}, response = {}) => ({
  ...interaction('a', request, response),
  comments: { handfast: { version: 1, ...layer } },
});

test.each([
  [text, ENDLESS],
  [{ type: 'string', 'x-pattern': { source: PATTERN, flags: 'i' } }, ENDLESS],
  [{ type: 'string', 'x-format': { name: 'url', hostname: { source: PATTERN, flags: '' } } }, `http://${ENDLESS}`],
  [{ patternProperties: { [PATTERN]: {} } }, { [ENDLESS]: 1 }],
  [{ not: text }, ENDLESS],
])('the schema %j gives no verdict', (written, value) => {
  expect(() => Validator.of(written).accepts(value)).toThrow(NAMED);
});

test('import names the file and the pattern', () => {
  const response = { status: 200, body: { a: ENDLESS }, matchers: { body: { a: { pattern: PATTERN } } } };
  const plain = [{ interaction: 'a', request: { method: 'GET', path: '/' }, response }];
  const run = () =>
    compileContracts([parseDocument(JSON.stringify(plain), 'a.json')], { consumer: 'a', provider: 'b' });
  expect(run).toThrow(NAMED);
  expect(run).toThrow(/^a\.json:1: \[0\] cannot be imported/);
});

test('verify reports an error', async () => {
  const one = withLayer(
    { response: [{ at: ['body'], schema: text, example: 'a' }] },
    {},
    { matchingRules: { body: { $: rule('type') } } },
  );
  const pacts = [folderWith({ 'a.json': pactText([one]) })];
  const app = (_, response) => response.setHeader('Content-Type', 'text/plain').end(ENDLESS);
  const error = await verify({ pacts, app }).catch((thrown: unknown) => thrown);
  expect(error.report.interactions).toMatchObject([{ status: 'error', error: { code: 'slow-pattern' } }]);
});

test('the stub answers with an error, and goes on', async () => {
  const request = { query: { q: ['a'] }, matchingRules: { query: { q: rule('type') } } };
  const { send } = await serving([
    withLayer({ request: [{ at: ['query', 'q'], schema: text, example: 'a' }] }, request),
  ]);
  expect(await send(`GET /a?q=${ENDLESS}`)).toMatchObject({ status: 501, text: expect.stringMatching(NAMED) });
  expect(await send('GET /a?q=aa')).toMatchObject({ status: 200 });
});

test("a consumer's test fails, even if its client swallows the error", async () => {
  const run = contract({ consumer: 'a', provider: 'b' })
    .interaction('a')
    .request({ method: 'GET', path: '/', query: { q: schema(z.string().regex(new RegExp(PATTERN)), 'a') } })
    .response({ status: 200 })
    .run(({ url }) => fetch(`${url}/?q=${ENDLESS}`).catch(() => undefined));
  await expect(run).rejects.toThrow(NAMED);
});

test("a matcher's example and a link's generator are not waited for", () => {
  const builder = contract({ consumer: 'a', provider: 'b' }).interaction('a');
  expect(() => builder.request({ method: 'GET', path: '/', query: { q: regex(PATTERN, ENDLESS) } })).toThrow(NAMED);
  const generator = { type: 'MockServerURL', example: ENDLESS, regex: PATTERN };
  expect(() => withOwnLinks({ status: 200, headers: {} }, generator, 'http://a.test')).toThrow(NAMED);
});

test("the pact's page says why it shows no schema", async () => {
  const { entries } = await openPact(
    pactText([withLayer({ response: [{ at: ['body'], schema: text, example: ENDLESS }] })]),
  );
  expect(documentationOf(entries[0].interaction, new Secrets()).cause).toMatch(NAMED);
});
