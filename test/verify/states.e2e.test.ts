import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { defineStates, type StateHandlers } from 'handfast';
import * as z from 'zod';
import { loadStatesModule } from '../../src/verify/options/states-module';
import * as s from './support';

/** States that write each step into a log. */
function logging(log: string[], ...names: string[]): StateHandlers {
  const step = (words: string) => async () => {
    log.push(words);
    await nextTurn();
  };
  return Object.fromEntries(
    names.map((name) => [name, { setup: step(`set up ${name}`), teardown: step(`tear down ${name}`) }]),
  );
}

test('hooks and states wrap each request, and are undone in reverse', async () => {
  const log: string[] = [];
  await s.reportOf({
    pacts: [s.pactFile([s.interaction('one', { given: ['a', 'b'] }), s.interaction('two')])],
    app: (request, response) => s.plainApp((log.push(`GET ${request.url}`), request), response),
    states: logging(log, 'a', 'b'),
    beforeAll: () => log.push('before all'),
    afterAll: () => log.push('after all'),
    beforeEach: ({ description, states }) => log.push(`before ${description} [${states}]`),
    afterEach: ({ description }) => log.push(`after ${description}`),
  });
  expect(log).toEqual([
    ...[
      'before all',
      'before one [a,b]',
      'set up a',
      'set up b',
      'GET /one',
      'tear down b',
      'tear down a',
      'after one',
    ],
    ...['before two []', 'GET /two', 'after two', 'after all'],
  ]);
});

test('teardown runs after a mismatch, a failed set-up, a failed teardown, a failed hook and a lost request', async () => {
  const log: string[] = [];
  const fail = () => Promise.reject(new Error('no'));
  const report = await s.reportOf({
    pacts: [
      s.pactFile([
        s.interaction('broken', { given: 'a' }),
        s.interaction('set-up', { given: ['a', 'bad set-up', 'never'] }),
        s.interaction('teardown', { given: ['a', 'bad teardown'] }),
        s.interaction('hook', { given: 'a' }),
        s.interaction('reset', { given: 'a' }),
      ]),
    ],
    app: (request, response) => (request.url === '/reset' ? response.destroy() : s.plainApp(request, response)),
    states: { ...logging(log, 'a', 'never'), 'bad set-up': fail, 'bad teardown': { teardown: fail } },
    beforeRequest: (_, { description }) => description === 'hook' && fail(),
  });
  expect(report.interactions.map(({ status, error }) => error?.code ?? status)).toEqual([
    ...['failed', 'setup-failed', 'teardown-failed', 'hook-failed', 'provider-unreachable'],
  ]);
  expect(log).toEqual(Array(5).fill(['set up a', 'tear down a']).flat());
});

test('a request that gets no answer times out, and is torn down', async () => {
  const log: string[] = [];
  const pacts = [s.pactFile([s.interaction('a', { given: 'a' })])];
  const report = await s.reportOf({ pacts, app: () => undefined, states: logging(log, 'a'), requestTimeout: 50 });
  expect(report.interactions[0]?.error?.message).toContain('no complete answer within 0.05 s');
  expect(log).toEqual(['set up a', 'tear down a']);
});

test('after a hang nothing more is replayed, since the data may still change', async () => {
  const report = await s.reportOf({
    pacts: [s.pactFile([s.interaction('a', { given: 'slow' }), s.interaction('b')])],
    app: s.plainApp,
    states: { slow: () => new Promise(() => undefined) },
    stateTimeout: 20,
  });
  expect([s.statusesOf(report), report.errors[0]?.code]).toEqual([['error', 'skipped'], 'hook-timed-out']);
});

test.each(['beforeAll', 'afterAll', 'onProgress'])('a run whose %s throws is no success', async (hook) => {
  const failing = () => {
    throw new Error('no disk');
  };
  const { errors } = await s.reportOf({ pacts: [s.pactFile([s.interaction('a')])], app: s.plainApp, [hook]: failing });
  expect(errors).toMatchObject([{ message: expect.stringContaining('no disk') }]);
});

const PARAMS = { zip: '007', count: '12', big: s.exactly('9007199254740993'), nested: { n: 1 } };

test('parameters reach a handler with their types', async () => {
  const handler = jest.fn();
  const pacts = [s.pactFile([s.interaction('a', { given: { name: 'a', params: PARAMS } })])];
  await s.reportOf({ pacts, app: s.plainApp, states: { a: handler } });
  expect(handler.mock.calls).toEqual([[{ ...PARAMS, big: 9007199254740993n }]]);
});

test("a states URL gets them unchanged, and its answer is used; only the provider's host gets its headers", async () => {
  const request = { generators: { path: { type: 'ProviderState', expression: '/${id}' } } };
  const pacts = [s.pactFile([s.interaction('a', { given: { name: 'a', params: PARAMS }, request })])];
  const answering = () => s.recorder((_, response) => response.end('{"id":9007199254740993}'));
  const [provider, elsewhere] = [answering(), answering()];
  const providerBaseUrl = await s.serve(provider.app);
  const headers = { 'x-key': 'k' };

  await s.reportOf({
    pacts,
    headers,
    instances: [{ providerBaseUrl, providerStatesSetupUrl: `${providerBaseUrl}/states` }],
  });
  const state = '"state":"a","params":{"zip":"007","count":"12","big":9007199254740993,"nested":{"n":1}}';
  expect(provider.requests.map(({ url, body, headers }) => `${url} ${headers['x-key']} ${body}`)).toEqual([
    `/states k {${state},"action":"setup"}`,
    '/9007199254740993 k ',
    `/states k {${state},"action":"teardown"}`,
  ]);
  await s.reportOf({ pacts, headers, providerBaseUrl, providerStatesSetupUrl: await s.serve(elsewhere.app) });
  expect(elsewhere.requests.map(({ headers }) => headers['x-key'])).toEqual([undefined, undefined]);
});

test('a catalogue checks the parameters, and is refused without its handlers', async () => {
  const catalogue = defineStates({ a: { params: z.object({ id: z.int() }) } });
  const pacts = [s.pactFile([1, '1'].map((id) => s.interaction(typeof id, { given: { name: 'a', params: { id } } })))];
  const report = await s.reportOf({ pacts, app: s.plainApp, states: catalogue.implement({ a: () => undefined }) });
  expect(s.statusesOf(report)).toEqual(['passed', 'error']);
  expect(report.interactions[1]?.error?.message).toContain('parameters of the state "a" are wrong');
  const { errors } = await s.reportOf({ pacts, app: s.plainApp, states: catalogue as never });
  expect(errors[0]?.message).toContain('a catalogue with no handlers');
});

test('instances work at the same time, and states never overlap on one of them', async () => {
  const names = Array.from({ length: 60 }, (_, index) => `${index}`);
  const arrivals = [s.signal(), s.signal()];
  const logs: string[][] = [[], []];
  const report = await s.reportOf({
    pacts: [s.pactFile(names.map((name) => s.interaction(name, { given: name })))],
    instances: logs.map((log, index) => ({
      states: logging(log, ...names),
      async app({ url = '' }, response) {
        arrivals[index]?.fire();
        await Promise.all(arrivals.map(({ happened }) => happened));
        log.push(url.slice(1));
        response.end();
      },
    })),
  });
  expect(report.success).toBe(true);
  const served = logs.map((log) => log.filter((step) => names.includes(step)));
  expect(served.flat().sort()).toEqual(names.toSorted());
  expect(logs).toEqual(served.map((own) => own.flatMap((name) => [`set up ${name}`, name, `tear down ${name}`])));
});

test('two instances cannot be one provider', async () => {
  const instances = ['http://127.0.0.1:1', 'http://127.0.0.1:1/'].map((providerBaseUrl) => ({ providerBaseUrl }));
  const { errors } = await s.reportOf({ pacts: [s.pactFile([s.interaction('a')])], instances });
  expect(errors[0]?.message).toContain('their states would overlap');
});

test('an interaction that several pacts share is replayed once, and counts for each', async () => {
  const { app, requests } = s.recorder();
  const shared = [s.interaction('shared', { given: { name: 'a', params: { n: 1 } } }), s.interaction('broken')];
  const nearly = [
    s.interaction('shared', { given: { name: 'a', params: { n: '1' } } }),
    s.interaction('shared', { given: { name: 'a', params: { n: 1 } }, response: { body: { a: 1 } } }),
  ];
  const pacts = [s.pactFile(shared), s.pactFile([...shared, ...nearly], { consumer: 'app' })];
  const report = await s.reportOf({ pacts, app, states: { a: () => undefined } });
  expect(s.statusesOf(report)).toEqual(['passed', 'failed', 'passed', 'failed', 'passed', 'failed']);
  expect(requests.map(({ url }) => url)).toEqual(['/shared', '/broken', '/shared', '/shared']);
});

describe('--states', () => {
  const HANDLERS = `{ ready: () => console.log('set up') }`;
  const HOOK = `() => console.log('hook')`;
  const run = async (folder: string, file: string): Promise<s.Ended> =>
    s.verifyCommand(
      s.pactFile([s.interaction('a', { given: 'ready' })]),
      await s.serve(),
      '--states',
      join(folder, file),
    );

  test.each([
    ['states.js', 'commonjs', `setInterval(() => {}, 1000); module.exports = { ...${HANDLERS}, beforeAll: ${HOOK} }`],
    ['states.js', 'module', `await 0; export default ${HANDLERS}; export const beforeAll = ${HOOK}`],
    ['states.ts', 'commonjs', `const all: object = ${HANDLERS}; export = { ...all, beforeAll: ${HOOK} }`],
    ['states.ts', 'module', `export { default } from './more.js'; export const beforeAll: unknown = ${HOOK}`],
    [
      'compiled.js',
      'commonjs',
      `exports.__esModule = true; exports.default = ${HANDLERS}; exports.beforeAll = ${HOOK}`,
    ],
  ])('loads %s in a package of the type %s', async (file, type, source) => {
    const more = `enum Kind { A }\nexport default ${HANDLERS}`;
    const folder = s.folderWith({ 'package.json': JSON.stringify({ type }), [file]: source, 'more.ts': more });
    expect(await run(folder, file)).toMatchObject({ code: 0, stdout: expect.stringMatching(/^hook\nset up\n/) });
  });

  test.each([
    ['absent.js', 'there is no such file'],
    ['needs.js', "Cannot find module './nowhere'"],
    ['list.js', 'its default export must be an object of handlers'],
  ])('says why it cannot load %s', async (file, cause) => {
    const folder = s.folderWith({ 'needs.js': `require('./nowhere')`, 'list.js': 'export default []' });
    const { code, stderr } = await run(folder, file);
    expect(stderr).toContain(`${file}: ${cause}`);
    expect([code, stderr.trim().split('\n').slice(1)]).toEqual([
      2,
      [expect.stringMatching(/^See \S+#invalid-states$/)],
    ]);
  });
});

test('handlers that are exported as "states" are refused, but a state may have that name', async () => {
  const load = (value: string) => loadStatesModule(s.statesFile(`exports.states = ${value}`));
  await expect(load('{ ready() {} }')).rejects.toThrow('must be its default export');
  expect((await load('{ setup() {} }')).states).toHaveProperty('states');
});
