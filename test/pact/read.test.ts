import { join } from 'node:path';
import { responseTree } from '../../src/core/match/response';
import { nodeAt } from '../../src/core/match/tree';
import type { HttpInteraction } from '../../src/core/pact/model';
import { readPact } from '../../src/core/pact/read';
import { readPactFiles } from '../../src/support/files/read-files';
import { folderWith, interaction, pactText, rule } from '../verify/support';

const PARTIES = { consumer: { name: 'web' }, provider: { name: 'shop' } };
const read = (pact: object) => readPact(JSON.stringify({ ...PARTIES, ...pact }), 'pact.json');
const only = (fields: object, metadata?: object) =>
  read({
    metadata,
    interactions: [{ description: 'a', request: { method: 'GET', path: '/' }, response: {}, ...fields }],
  }).interactions[0] as HttpInteraction;
const V4 = { pactSpecification: { version: '4.0' } };

describe('files', () => {
  const text = JSON.stringify(JSON.parse(pactText([interaction('Ünï 🦊')])), null, 2);
  const utf16 = (content: string): Buffer => Buffer.from(content, 'utf16le');
  const load = (content: string | Buffer) =>
    readPactFiles([folderWith({ 'a.json': content })]).map((file) => readPact(file.text, 'a.json'));

  test.each([
    ['a byte-order mark', `\uFEFF${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['UTF-16LE', utf16(`\uFEFF${text}`)],
    ['UTF-16BE', utf16(`\uFEFF${text}`).swap16()],
    ['UTF-16LE with no mark', utf16(text)],
    ['UTF-16BE with no mark', utf16(text).swap16()],
  ])('one with %s reads as a clean one does', (_, content) => {
    expect(load(content)).toEqual([readPact(text, 'a.json')]);
  });

  test.each([
    [Buffer.from('{\n"é": 1}', 'latin1'), 'a.json is not valid UTF-8 at line 2'],
    ['', 'a.json is not valid JSON: it is empty'],
    ['{\n  "a": 1,\n}', 'a.json is not valid JSON: property name expected at line 3, column 1'],
    ['[]', 'a.json is not a valid pact: the top level must be an object, but is a list'],
    ['['.repeat(200), 'a.json is nested more than 100 levels deep'],
  ])('a broken one is refused with its place and cause (%#)', (content, message) => {
    expect(() => load(content)).toThrow(message);
  });

  test('a folder gives its own JSON files in order, each once', () => {
    const folder = folderWith({ 'b.JSON': '', 'a.json': '', '.hidden.json': '', 'notes.md': '', 'old/c.json': '' });
    const sources = readPactFiles([folder, join(folder, 'a.json')]).map(({ source }) => source);
    expect(sources).toEqual([join(folder, 'a.json'), join(folder, 'b.JSON')]);
  });
});

test.each([
  [{ interaction: [] }, 'interactions must be a list, but is missing'],
  [{ provider: { name: ' ' }, interactions: [] }, 'provider.name is blank'],
  [
    { metadata: { pactSpecification: { version: '5.0' } }, interactions: [] },
    'metadata.pactSpecification.version is "5.0", but Handfast knows 1 to 4',
  ],
])('the pact %j is refused', (pact, message) => {
  expect(() => read(pact)).toThrow(`pact.json is not a valid pact: ${message}.`);
});

test.each([
  [{ response: undefined }, 'response must be an object, but is missing'],
  [{ response: { status: 'OK' } }, 'response.status is not an HTTP status'],
  [{ response: { status: 0 } }, 'response.status is not an HTTP status'],
  [{ response: { statusCode: 404 } }, 'response.statusCode should be "status"'],
  [{ response: { Body: {} } }, 'response.Body should be "body"'],
  [{ response: { header: {} } }, 'response.header should be "headers"'],
  [{ response: { headers: { a: {} } } }, 'response.headers.a must be a string, but is an object'],
  [{ response: { body: { content: '%', encoded: 'base64' } } }, 'response.body.content is not base64'],
  [
    { response: { matchingRules: { '$.id': {} } } },
    "response.matchingRules['$.id'] is a rule for no part of a request or response",
  ],
  [{ request: { method: 'GET', path: '/', querry: {} } }, 'request.querry should be "query"'],
  [{ request: { method: 'GET /', path: '/' } }, 'request.method is not an HTTP method'],
  [{ providerstate: 'a' }, 'providerstate should be "providerStates"'],
])('the interaction %j is refused', (fields, message) => {
  expect(() => only(fields, V4)).toThrow(`pact.json is not a valid pact: interactions[0].${message}.`);
});

test("a tool's own keys are let through", () => {
  expect(only({ key: '1', testName: 'a', response: { status: 201, statusText: 'Created' } }).response.status).toBe(201);
});

test.each([
  { providerState: 'a' },
  { provider_state: 'a' },
  { providerStates: ['a'] },
  { provider_states: [{ name: 'a' }] },
])('the state in %j', (fields) => expect(only(fields).states).toEqual([{ name: 'a', params: {} }]));

test.each([{ 'pact-specification': { version: '4.0' } }, { pactSpecificationVersion: '4.0.0' }, V4])(
  'the version in %j',
  (metadata) => expect(String(only({ response: { body: { content: 'a' } } }, metadata).response.body?.bytes)).toBe('a'),
);

test.each([
  [{ content: 'a' }, undefined],
  [{ contentType: 'image/png', size: 3 }, V4],
])('the bare body %j is not taken for a V4 wrapper', (body, metadata) => {
  expect(JSON.parse(String(only({ response: { body } }, metadata).response.body?.bytes))).toEqual(body);
});

const allOf = (...matchers: object[]) => ({ combine: 'AND', ...rule(...matchers) });

test.each(['matchingRules', 'matching_rules', 'responseMatchingRules'])(
  'V2 rules under %s reach their places',
  (key) => {
    const rules = {
      '$.body.ids': { min: 2 },
      '$.headers.etag': { regex: '\\d' },
      "$.header['X-Id'][0]": { match: 'type' },
    };
    const { headers, body } = responseTree(
      only({ response: { headers: { ETag: '1', 'X-Id': '1' }, body: { ids: [1] }, [key]: rules } }).response,
    );
    expect(nodeAt(body.tree.root, ['ids']).matchers).toEqual([{ kind: 'type', min: 2 }]);
    expect(headers.map(({ name, field }) => [name, nodeAt(field, [0]).matchers])).toMatchObject([
      ['ETag', [{ kind: 'regex', pattern: { source: '\\d' } }]],
      ['X-Id', [{ kind: 'type' }]],
    ]);
  },
);

test("Ruby's inline matchers become an example and rules", () => {
  const term = {
    json_class: 'Pact::Term',
    data: { generate: 'A1', matcher: { json_class: 'Regexp', o: 1, s: 'a\\d' } },
  };
  const body = {
    ids: { json_class: 'Pact::ArrayLike', contents: term, min: 1 },
    n: { json_class: 'Pact::SomethingLike', contents: 1 },
  };
  const { response } = only({ response: { body } });
  expect(String(response.body?.bytes)).toBe('{"ids":["A1"],"n":1}');
  expect(response.rules.body).toEqual({
    '$.ids': allOf({ match: 'type', min: 1 }),
    '$.ids[*]': allOf({ match: 'regex', regex: '[\\s\\S]*?(?i:a\\d)[\\s\\S]*' }),
    '$.n': allOf({ match: 'type' }),
  });
});
