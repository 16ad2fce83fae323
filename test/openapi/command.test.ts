import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pathToFileURL } from 'node:url';
import { runBrokerCommand } from '../../scripts/conformance/gate/run-broker-command';
import { loadOpenApi, parseOpenApi } from '../../src/analysis/openapi/load';
import { refusal, Story } from '../broker/support';
import { content, documentWith, findingsOf, object, pactWith, STRING, verdictOf } from './documents';
import { folderWith } from './folder';

const check = (...args: string[]) => runBrokerCommand(['check', ...args]);
const parse = (document: object) => parseOpenApi(JSON.stringify(document), 'api.json');
const answeringWith = ($ref: string) => documentWith({ responses: { 200: content({ $ref }) } });
const reading = (body: object) => pactWith({}, { body });

const SPLIT = {
  'api.json': { ...documentWith(), paths: { '/items/{id}': { $ref: 'paths/item.json' }, '/b': { $ref: 'gone.json' } } },
  'paths/item.json': { post: { responses: { 200: content({ $ref: '../my%20types.yaml#/a~1b' }) } } },
  'my types.yaml':
    "a/b:\n  properties:\n    name:\n      type: string\n    next:\n      $ref: '#/a~1b'\n    bad:\n      $ref: '#/info'\n",
};

describe('reading', () => {
  test('follows references across files, and keeps their meaning in one text', async () => {
    const document = await loadOpenApi(folderWith(SPLIT)('api.json'));
    for (const one of [document, parseOpenApi(document.selfContainedText(), 'published')]) {
      expect(await verdictOf(one, reading({ next: { name: 'x' } }))).toBe(
        'undecided schema-absent, undecided schema-absent',
      );
      expect(await verdictOf(one, reading({ next: { name: 1 } }))).toBe('error type-changed, undecided schema-absent');
      expect(await verdictOf(one, reading({ bad: 1 }))).toMatch(/^unchecked/);
      expect(await verdictOf(one, pactWith({ path: '/b' }))).toMatch(/^unchecked/);
    }
  });

  test('reads no file for a document that came as text, and no folder', async () => {
    const at = folderWith({ 'a/type.json': object({}), 'api.json': answeringWith('a') });
    const document = parse(answeringWith(pathToFileURL(at('a/type.json')).href));
    expect(await verdictOf(document, reading({}))).toBe('unchecked external-ref');
    expect(await verdictOf(await loadOpenApi(at('api.json')), reading({}))).toBe('unchecked unreadable-file');
  });

  test('fetches only when asked, and lets no remote file name a local one', async () => {
    const local = pathToFileURL(folderWith({ 'type.json': STRING })('type.json')).href;
    const files = new Map<unknown, object>([
      ['/item.json?token=secret', object({ a: { $ref: 'name.json' }, b: { $ref: local }, c: { $ref: 'gone.json' } })],
      ['/name.json', STRING],
    ]);
    let requests = 0;
    const server = createServer(({ url }, response) => {
      requests += 1;
      response.writeHead(files.has(url) ? 200 : 404, { Connection: 'close' }).end(JSON.stringify(files.get(url)));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    try {
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/item.json?token=secret`;
      const file = folderWith({ 'api.json': answeringWith(url) })('api.json');
      const refused = await findingsOf(await loadOpenApi(file), reading({ a: 1 }));
      expect([requests, refused[0]?.code]).toEqual([0, 'remote-ref']);
      expect(JSON.stringify(refused)).not.toContain('secret');
      const document = await loadOpenApi(file, { allowRemoteRefs: true });
      expect(await verdictOf(document, reading({ a: 1 }))).toBe('error type-changed');
      expect(await verdictOf(document, reading({ b: 'x' }))).toBe('unchecked external-ref');
      expect(await verdictOf(document, reading({ c: 'x' }))).toBe('unchecked unreadable-file');
    } finally {
      server.close();
    }
  });

  test.each([
    ['swagger: "1.2"', 'unsupported-openapi', 'Swagger 2.0'],
    ['openapi: 3.3.0', 'unsupported-openapi', '3.3.0'],
    ['consumer: {}', 'invalid-openapi', 'looks like a pact'],
    ['openapi: 3.0\npaths: []', 'invalid-openapi', '"paths"'],
    ['['.repeat(200), 'too-deep', '100 levels'],
    [
      'openapi: 3.1.0\nservers: [{url: "/{a}", variables: {a: {enum: [' +
        [...Array(1001).keys()].join() +
        ']}}}]\npaths: {/a: {}}',
      'too-large',
      '1000',
    ],
  ])('refuses document %#', (text, code, message) => {
    expect(() => parseOpenApi(text, 'api')).toThrow(refusal(code, message));
  });

  test.each([
    ['/v1/items/7', '/items/{id}'],
    ['/v2/items/new', '/items/new'],
    ['/v1/items/a%2Fb', '/items/{id}'],
    ['/v1/items/7.csv', '/items/{id}.{format}'],
    ['/old/ping', '/ping'],
    ['/v1/ping', undefined],
    ['/items/7', undefined],
    ['/v1/items/', undefined],
  ])('routes %s', (path, template) => {
    const get = {};
    const document = parse({
      openapi: '3.0.3',
      servers: [{ url: 'https://{host}:8443/{v}/', variables: { v: { default: 'v1', enum: ['v1', 'v2'] } } }],
      paths: {
        '/items/{id}': { get },
        '/items/{id}.{format}': { get },
        '/items/new': { get },
        '/ping': { get, servers: [{ url: '/old' }] },
      },
    });
    expect(document.match('get', path)?.operation?.template).toBe(template);
  });
});

describe('handfast check', () => {
  test('names the consumer, the interaction and both places', async () => {
    const at = folderWith({
      ...SPLIT,
      'good.json': reading({ name: 'x' }),
      'bad.json': reading({ next: { name: 1 } }),
    });
    expect((await check(at('api.json'), at('good.json'))).exitCode).toBe(0);
    const { exitCode, stdout } = await check(at('api.json'), at('bad.json'));
    expect(exitCode).toBe(1);
    expect(stdout.split('\n').slice(0, 5)).toEqual([
      `web: 1 interaction in ${at('bad.json')}`,
      '  "an item" (interaction 1)',
      '    BREAKS: The consumer expects a number, but the document has a string. [type-changed]',
      '      pact:     response.body.next.name',
      `      document: ${at('my types.yaml')}:4 #/a~1b/properties/name/type`,
    ]);
  });

  test('tells a fault once, with all the interactions that have it', async () => {
    const [first] = reading({ gone: 1 }).interactions;
    const interactions = ['a', 'b', 'c'].map((description) => ({ ...first, description }));
    const at = folderWith({ ...SPLIT, 'web.json': pactWith({}, {}, { interactions }) });
    const { stdout } = await check(at('api.json'), at('web.json'));
    expect(stdout.match(/BREAKS/g)).toHaveLength(1);
    expect(stdout).toMatch(/"a" [^]* also in: +"b"\n +"c"\n/);
  });

  test.each([
    ['api.json web.json', 0, 'breaks none'],
    ['based.json web.json', 1, '--base-path /'],
    ['based.json web.json --base-path /', 0, 'breaks none'],
    ['api.json vague.json', 0, '1 undecided'],
    ['api.json vague.json --fail-on-undecided', 1, 'leaves expectations undecided'],
    ['dangling.json web.json', 2, 'cannot follow the $ref "#/gone"'],
    ['api.json events.json', 2, 'nothing was compared'],
    ['api.json events.json web.json', 0, 'Left out 1 message'],
    ['api.json', 2, 'Name the pacts'],
    ['api.json web.json --environment production', 2, 'name no pacts'],
    ['api.json both', 2, 'several providers'],
    ['api.json both --provider shop', 0, 'Left out'],
  ])('%s exits %i', async (line, exitCode, text) => {
    const at = folderWith({
      'api.json': documentWith(),
      'based.json': documentWith({}, { servers: [{ url: '/v2' }] }),
      'dangling.json': documentWith({ responses: { 200: { $ref: '#/gone' } } }),
      'web.json': pactWith(),
      'vague.json': pactWith({}, { headers: { ETag: 'a' } }),
      'events.json': pactWith({}, {}, { interactions: [], messages: [{ description: 'sold', contents: {} }] }),
      'both/a.json': pactWith(),
      'both/b.json': pactWith({}, {}, { provider: { name: 'other' } }),
    });
    const run = await check(...line.split(' ').map((word) => (/json$|both/.test(word) ? at(word) : word)));
    expect([run.exitCode, run.stdout + run.stderr]).toEqual([exitCode, expect.stringContaining(text)]);
  });

  test('takes from a broker what is in an environment', async () => {
    const story = await Story.begin();
    await story.publish('web 1', 'shop');
    const file = folderWith({ 'api.json': documentWith() })('api.json');
    const ask = (...more: string[]) =>
      check(file, '--provider', 'shop', '--environment', 'production', '--database', story.database, ...more);
    expect(await ask()).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('[no-pacts]') });
    await story.deploy('web 1');
    expect(await ask()).toMatchObject({
      exitCode: 1,
      stdout: expect.stringContaining('breaks web 1 (in production).'),
    });
    expect(JSON.parse((await ask('--output', 'json')).stdout)).toMatchObject({
      outcome: 'failed',
      pacts: [{ versions: [{ number: '1', environments: ['production'] }], findings: [{ code: 'operation-removed' }] }],
    });
  });
});

test("a finding names a credential's place, and not its value", async () => {
  const parameters = [{ name: 'X-Api-Key', in: 'header', schema: { type: 'integer' } }];
  const document = parse(documentWith({ parameters, responses: { 200: content(object({ id: STRING })) } }));
  const pact = pactWith({ headers: { 'X-Api-Key': 'leaked-key' } }, { body: { token: 'leaked-too' } });
  const findings = await findingsOf(document, pact);
  expect(findings.map(({ code }) => code)).toEqual(['type-changed', 'field-removed']);
  expect(JSON.stringify(findings)).not.toContain('leaked');
});
