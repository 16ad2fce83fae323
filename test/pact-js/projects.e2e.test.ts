import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { verify } from 'handfast';
import { createApp } from '../../provider/app';
import { openDatabase } from '../../provider/database';
import { stubbedPayments } from '../../provider/payments/stubbed';
import { shopStateHandlers } from '../../states/handlers';
import { HANDFAST, JEST, MOCHA, Project } from '../record/project';
import { ROOT } from '../support/recording';

const HELP = `
const { PactV2, PactV4 } = require('handfast/pact');
const http = require('node:http');
const call = (url) => new Promise((resolve) => http.get(url, (response) => response.resume().on('end', resolve)));
const parties = { consumer: 'web', provider: 'api' };
const plain = (name) => ({ uponReceiving: name, withRequest: { method: 'GET', path: '/' }, willRespondWith: { status: 200 } });
const prove = (name, text, options) =>
  new PactV4({ ...parties, ...options }).addInteraction().uponReceiving(name).withRequest('GET', '/')
    .willRespondWith(200, (response) => response.jsonBody({ text })).executeTest(({ url }) => call(url));
`;

test("a copy of the example's pact-js consumer passes after migrate, and the shop honours its pact", async () => {
  const project = new Project({});
  cpSync(join(ROOT, 'consumer/kiosk'), project.root, { recursive: true });
  rmSync(join(project.root, 'pacts'), { recursive: true, force: true });
  symlinkSync(join(ROOT, 'node_modules/ts-jest'), join(project.root, 'node_modules/ts-jest'));
  project.writeRaw('package.json', '{ "devDependencies": { "@pact-foundation/pact": "^16.5.0" } }');

  expect((await project.run(...HANDFAST, 'migrate')).output).toContain('Changed shop.pact.test.js');
  expect(await project.run(...JEST)).toMatchObject({ code: 0 });
  const database = openDatabase(':memory:');
  const app = createApp({ database, payments: stubbedPayments, logError: console.error });
  const report = await verify({
    app,
    pacts: [join(project.root, 'pacts')],
    states: shopStateHandlers(database),
    quiet: true,
  });
  database.close();
  expect(report.interactions.map(({ status }) => status)).toEqual(['passed', 'passed']);
});

test('parallel workers lose nothing of a large file, and leave it in order', async () => {
  const project = new Project({});
  const worker = project.script(`${HELP}
    for (let n = 0; n < 40; n += 1) await prove(process.argv[2] + n, process.argv[3].repeat(1000));`);
  const wanted = [...'abcd'].flatMap((name) => Array.from({ length: 40 }, (_, n) => name + n)).sort();

  for (const text of ['first', 'second']) {
    const outcomes = await Promise.all([...'abcd'].map((name) => project.run(...worker, name, text)));
    const { interactions } = JSON.parse(project.text());
    expect(outcomes).toEqual(Array(4).fill({ code: 0, output: '' }));
    expect(project.descriptions()).toEqual(wanted);
    expect(interactions.every(({ response }) => response.body.content.text.startsWith(text))).toBe(true);
    expect(project.files()).toEqual(['web-api.json']);
  }
});

test('overwrite drops what an earlier run left, but nothing of this one', async () => {
  const project = new Project({});
  await project.run(...project.script(`${HELP} await prove('old');`));
  const overwrite = "{ pactfileWriteMode: 'overwrite' }";
  await project.run(
    ...project.script(`${HELP} await prove('a', '', ${overwrite}); await prove('b', '', ${overwrite});`),
  );

  expect(project.descriptions()).toEqual(['a', 'b']);
});

test('under record, the tests keep their folder and version, and share a pact with contract()', async () => {
  const project = new Project({});
  const v2 = `${HELP}
    const mock = new PactV2({ ...parties, dir: 'out/pacts' });
    await mock.setup(); await mock.addInteraction(plain('old style')); await call(mock.mockService.baseUrl); await mock.verify();`;
  const version = () => JSON.parse(project.text('out/pacts/web-api.json')).metadata.pactSpecification.version;

  await project.recordScript(v2);
  expect(version()).toBe('2.0.0');
  await project.recordScript(`${v2} await get('new style');`);
  expect([version(), project.descriptions('out/pacts/web-api.json')]).toEqual(['4.0', ['new style', 'old style']]);
  await project.recordScript(v2, '--pact-dir', 'elsewhere');
  expect([project.files('elsewhere'), project.files()]).toEqual([['web-api.json'], []]);
});

describe('a recording knows that a test in the old style was skipped', () => {
  const inHooks = (second: string) => `${HELP}
    const mock = new PactV2(parties);
    before(() => mock.setup());
    afterEach(() => mock.verify());
    after(() => mock.finalize());
    describe('a', () => {
      before(() => mock.addInteraction(plain('a')));
      it('calls', () => call(mock.mockService.baseUrl));
    });
    describe('b', () => {
      beforeEach(() => mock.addInteraction(plain('b')));
      ${second}('calls', () => call(mock.mockService.baseUrl));
    });`;

  test('under Mocha, with interactions in hooks', async () => {
    const project = new Project({ 'a.test.js': inHooks('it') });
    expect(await project.record([...MOCHA, 'a.test.js'])).toMatchObject({ code: 0 });
    expect([project.descriptions(), project.note().whole]).toEqual([['a', 'b'], true]);

    project.write('a.test.js', inHooks('it.skip'));
    expect(await project.record([...MOCHA, 'a.test.js'])).toEqual({
      code: 2,
      output: expect.stringContaining('it skipped "b"'),
    });
  });

  const withJestPact = (execute: string) => `${HELP}
    const [v2, v3] = [require('handfast/jest-pact'), require('handfast/jest-pact/v3')];
    v2.pactWith(parties, (mock) => {
      beforeEach(() => mock.addInteraction(plain('a')));
      it('calls', () => call(mock.mockService.baseUrl));
    });
    v2.messagePactWith(parties, (pact) => {
      it('handles', () => pact.expectsToReceive('b').withContent({ n: 1 }).verify(async () => 1));
    });
    v3.${execute}(parties, (interaction) => {
      interaction('c', ({ provider, execute }) => {
        beforeEach(() => void provider.uponReceiving('c').withRequest({ method: 'GET', path: '/' }).willRespondWith({ status: 200 }));
        execute('calls', ({ url }) => call(url));
      });
    });`;

  test.each([
    ['the command', {}, (project) => project.record(JEST)],
    ['the reporter', { reporters: ['default', 'handfast/jest'] }, (project) => project.run(...JEST)],
  ])('under jest-pact and %s', async (_, config, record) => {
    const project = new Project({ 'a.test.js': withJestPact('pactWith') }, config);
    expect(await record(project)).toMatchObject({ code: 0 });
    expect(project.descriptions('pact/pacts/web-api.json')).toEqual(['a', 'b', 'c']);

    project.write('a.test.js', withJestPact('xpactWith'));
    expect((await record(project)).output).toContain('it skipped');
    expect(project.descriptions('pact/pacts/web-api.json')).toEqual(['a', 'b', 'c']);
  });
});

test('works where there is no TextDecoder, as under jsdom, and loads no verifier', async () => {
  const project = new Project({});
  const script = project.script(
    `delete globalThis.TextDecoder; ${HELP} await prove('it'); console.log(Object.keys(require.cache).join());`,
  );
  const { code, output } = await project.run(...script);

  expect([code, project.descriptions()]).toEqual([0, ['it']]);
  expect(output).not.toMatch(/node_modules.(express|graphql|zod|axios)|dist.(broker|verify.session)/);
});
