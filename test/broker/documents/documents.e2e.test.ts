import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runOfficialCli } from '../../../scripts/conformance/gate/official-cli';
import { runBrokerCommand } from '../../../scripts/conformance/gate/run-broker-command';
import { checker, Checker } from '../../../src/broker/documents/checker';
import { comparisonOf } from '../../../src/broker/documents/comparison';
import { findOwedVerifications } from '../../../src/broker/gate/owed-verifications';
import { createToken } from '../../../src/broker/access/tokens';
import { open, runSql } from '../../store/support';
import { startBroker } from '../../support/broker-server';
import { BROKERS, documentOf, pactOf, refusal, scratchFile, Story } from '../support';

// One file, because each pays for the start of a checker.

const [FITS, BREAKS] = [documentOf(), documentOf(204)];
const DANGLING = documentOf(200, { paths: { '/': { $ref: 'elsewhere.json' } } });
const ASK = ['can-i-deploy', '--pacticipant', 'web', '--version', '1', '--to-environment', 'production'];
const PUBLISH = '/provider-contracts/provider/shop/publish';

function fileOf(text: string, name = 'openapi.json'): string {
  const file = scratchFile(name);
  writeFileSync(file, text);
  return file;
}

function bodyOf(text: string, contract: object = {}): object {
  return { pacticipantVersionNumber: '1', contract: { content: Buffer.from(text).toString('base64'), ...contract } };
}

async function liveShop(story: Story, text = FITS): Promise<Story> {
  await story.publish('web 1', 'shop', 'A', { branch: 'main' });
  await story.document('shop 1', text);
  await story.deploy('shop 1');
  return story;
}

afterEach(() => jest.restoreAllMocks());

describe.each(BROKERS)('on %s', (kind) => {
  test('a document judges present and future pacts, and a hint names a version whose document fits', async () => {
    const story = await liveShop(await Story.on(kind), BREAKS);
    await story.document('shop 2');
    const where = story.url === undefined ? ['--database', story.database] : ['-b', story.url];

    const no = await runBrokerCommand([...ASK, ...where]);
    expect(no.exitCode).toBe(1);
    expect(no.stdout).toMatch(/web 1 +shop 1 +failed \(document check\)/);
    expect(no.stdout).toMatch(/"A" at response\.status: .*200.* \(document:\d+ #\/paths\//);
    expect(no.stdout).toContain('shop 2 has passed with this web, and can go to production now.');

    await story.deploy('shop 2');
    await story.publish('web 2', 'shop', 'B');
    const row = { status: 'passed', basis: 'document', check: { undecided: 0 } };
    expect(await story.ask('web 2')).toMatchObject({ deployable: true, rows: [row] });
    expect(await findOwedVerifications(story.broker, 'shop', { allBranches: true })).toEqual([]);
  });

  test("a version's document cannot change, and a failure of its own tests stays until they pass", async () => {
    const story = await Story.on(kind);
    await story.document('shop 1', FITS, { ownTests: { success: false } });
    await expect(story.document('shop 1', BREAKS, { tags: ['new'] })).rejects.toThrow(
      'already has an OpenAPI document',
    );
    await story.document('shop 1');
    expect(await story.ask('shop 1')).toMatchObject({ deployable: false, rows: [] });

    await story.document('shop 1', FITS, { ownTests: { success: true } });
    expect(await story.ask('shop 1')).toMatchObject({ deployable: true });
    expect(await story.broker.describeVersion({ application: 'shop' })).toMatchObject({ tags: [] });
  });
});

test.each([
  // The document, its own tests, the replay; the row's status and basis.
  ['fits', undefined, true, 'passed', undefined],
  ['fits', true, false, 'failed', undefined],
  ['fits', false, undefined, 'failed', 'document'],
  ['fits', false, true, 'failed', 'document'],
  ['breaks', true, true, 'failed', 'document'],
  ['breaks', undefined, false, 'failed', undefined],
  ['dangles', true, undefined, 'unverified', 'document'],
  ['dangles', undefined, true, 'passed', undefined],
] as const)('a document that %s, own tests %s and replay %s give %s', async (fit, success, replay, status, basis) => {
  const text = { fits: FITS, breaks: BREAKS, dangles: DANGLING }[fit];
  const story = await liveShop(await Story.begin(), text);
  if (success !== undefined) await story.document('shop 1', text, { ownTests: { success } });
  if (replay !== undefined) await story.verify('web 1', 'shop 1', replay);

  const { rows, deployable } = await story.ask('web 1');
  expect(rows.map((row) => [row.status, row.basis])).toEqual([[status, basis]]);
  expect(deployable === true).toBe(status === 'passed');
});

test('a document does not pass a pact with messages, which stays owed and pending', async () => {
  const story = await liveShop(await Story.begin());
  const messages = [{ description: 'an event', contents: {} }];
  const pact = pactOf('app', 'shop', 'A', { messages, metadata: { pactSpecification: { version: '3.0.0' } } });
  await story.broker.publish({ version: '1', branch: 'main', pacts: [pact] });

  const check = { gaps: ['It has 1 message, which a document does not cover.'] };
  expect(await story.ask('app 1')).toMatchObject({ deployable: null, rows: [{ status: 'unverified', check }] });
  expect(await findOwedVerifications(story.broker, 'shop', { allBranches: true })).toMatchObject([{ consumer: 'app' }]);
  const toVerify = await story.broker.pactsToVerify({ provider: 'shop', selectors: [], includePending: true });
  expect(toVerify.map(({ pending }) => pending)).toEqual([true, true]);
});

test('a document does not pass a pact without interactions', async () => {
  const story = await liveShop(await Story.begin());
  await story.broker.publish({ version: '1', pacts: [pactOf('app', 'shop', 'A', { interactions: [] })] });
  expect(await story.ask('app 1')).toMatchObject({ deployable: null, rows: [{ status: 'unverified' }] });
});

test('undecided findings do not block, and are counted in the table and listed behind the link', async () => {
  const story = await liveShop(await Story.on('http'));
  const finding = { code: 'x', message: 'm', consumer: 'web', interaction: 'A', pactPlace: 'p', documentPlace: 'd' };
  const findings = (['warning', 'undecided', 'undecided'] as const).map((severity) => ({ ...finding, severity }));
  jest
    .spyOn(checker, 'run')
    .mockResolvedValueOnce({ type: 'compared', comparison: comparisonOf(findings, [{ kind: 'http' }]) });

  const { exitCode, stdout } = await runBrokerCommand([...ASK, '-b', story.url!]);
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/shop 1 +passed \(document check, 2 undecided\)/);
  expect(await (await fetch(/Findings: (\S+)/.exec(stdout)![1]!)).json()).toMatchObject({
    findings: findings.toReversed(),
  });
});

test('no hint names, or promises a yes to, a version whose own tests failed', async () => {
  const story = await liveShop(await Story.begin());
  await story.deploy('web 1');
  await story.verify('web 1', 'shop 1', false);
  await story.publish('web 2', 'shop', 'B');
  expect((await story.ask('shop 1')).hints).toMatchObject([{ kind: 'deploy-first', version: '2' }]);

  await story.document('web 2', FITS, { ownTests: { success: false } });
  expect((await story.ask('shop 1')).hints).toMatchObject([{ kind: 'none' }]);

  await story.document('shop 2');
  await story.document('web 1', FITS, { ownTests: { success: false } });
  expect(await story.ask('web 1')).toMatchObject({ deployable: false, hints: [] });
});

test("a check is made once, and again only when it is another checker's or was cut short", async () => {
  const story = await liveShop(await Story.begin());
  await story.verify('web 1', 'shop 1', true);
  const run = jest.spyOn(checker, 'run');
  await Promise.all([story.ask('web 1'), story.ask('web 1')]);
  await story.ask('web 1');
  expect(run).toHaveBeenCalledTimes(1);

  await runSql(story.database, "update document_checks set checker = 'handfast 0.0.1'");
  run.mockResolvedValueOnce({ type: 'stopped', cause: 'took too long' });
  const check = { gaps: [expect.stringContaining('The checker took too long.')] };
  expect(await story.ask('web 1')).toMatchObject({ deployable: null, rows: [{ check }] });

  await runSql(story.database, "update document_checks set expires_at = '2000' where expires_at is not null");
  expect(await story.ask('web 1')).toMatchObject({ deployable: true });
  expect(run).toHaveBeenCalledTimes(3);
});

test.each([
  [{ timeoutMs: 1, memoryMb: 1024 }, 'took longer than its 0.001 s'],
  [{ timeoutMs: 50_000, memoryMb: 1 }, 'ran out of memory or crashed'],
])('a checker with the limits %j is stopped', async (limits, cause) => {
  const reply = await new Checker(limits).run({ document: FITS });
  expect(reply).toEqual({ type: 'stopped', cause: expect.stringContaining(cause) });
});

test('the official CLI publishes a document and shows the check, whose row links to findings', async () => {
  const server = await startBroker();
  const story = await Story.begin(server.database);
  await story.publish('web 1', 'a/shop');
  const flags = ['--provider', 'a/shop', '-a', '1', '-t', 'x', '--verifier', 'jest', '--verification-exit-code', '0'];
  const published = await runOfficialCli([
    'pactflow',
    'publish-provider-contract',
    fileOf(FITS),
    '-b',
    server.url,
    ...flags,
  ]);
  expect(published).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('Its own tests passed.') });
  await story.deploy('a/shop 1');

  const notice = 'fits the OpenAPI document of a/shop 1 (document check), and was not replayed.';
  expect(await server.official(...ASK)).toMatchObject({ exitCode: 0, stdout: expect.stringContaining(notice) });
  const [row] = (await server.call('GET', '/can-i-deploy?pacticipant=web&version=1&environment=production')).json
    .matrix;
  expect(row).toMatchObject({ basis: 'document', documentCheck: { undecided: 0 } });
  const check = (await server.call('GET', row.documentCheck._links.self.href)).json;
  expect(check).toMatchObject({ verdict: 'passed', findings: [] });
  expect((await server.call('GET', check._links['pf:provider-contract'].href)).json).toMatchObject({
    content: Buffer.from(FITS).toString('base64'),
    selfVerificationResults: { success: true, verifier: 'jest' },
  });
  expect((await server.call('GET', `${check._links.self.href}0`)).status).toBe(404);
  expect((await server.call('GET', '/provider-contracts/provider/web/version/1')).status).toBe(404);
});

test('a publication with no result of own tests is told how the official CLI loses one', async () => {
  const server = await startBroker();
  const noticesOf = async (contract: object) =>
    (await server.call('POST', PUBLISH, bodyOf(FITS, contract))).json.notices;
  expect(await noticesOf({})).toContainEqual({ type: 'warning', text: expect.stringContaining('--verifier') });
  expect(await noticesOf({ selfVerificationResults: { success: true } })).toHaveLength(1);
});

test('the command sends the other files along, which the broker itself never reads', async () => {
  const server = await startBroker();
  const story = await Story.begin(server.database);
  const part = fileOf(JSON.stringify(JSON.parse(FITS).paths['/']), 'part.json');
  const text = documentOf(200, { paths: { '/': { $ref: part } } });
  await liveShop(story, text);
  expect(await story.ask('web 1')).toMatchObject({ deployable: null });

  const file = join(dirname(part), 'openapi.json');
  writeFileSync(file, text);
  await runBrokerCommand(['publish-provider-contract', file, '--provider', 'shop', '-a', '2', '-b', server.url]);
  await story.deploy('shop 2');
  expect(await story.ask('web 1')).toMatchObject({ deployable: true });
});

test('the command sends --base-path along', async () => {
  const story = await liveShop(await Story.begin(), documentOf(200, { servers: [{ url: '/v1' }] }));
  expect(await story.ask('web 1')).toMatchObject({ deployable: false });

  const file = fileOf(documentOf(200, { servers: [{ url: '/v1' }] }));
  await runBrokerCommand([
    'publish-provider-contract',
    file,
    '--provider=shop',
    '-a2',
    '--base-path=/',
    '--database',
    story.database,
  ]);
  await story.deploy('shop 2');
  expect(await story.ask('web 1')).toMatchObject({ deployable: true });
});

test('a document that does not describe a body gives no yes', async () => {
  const get = { responses: { 200: { content: { 'application/json': {} } } } };
  const story = await liveShop(await Story.begin(), documentOf(200, { paths: { '/': { get } } }));
  const interactions = [
    { description: 'A', request: { method: 'GET', path: '/' }, response: { status: 200, body: { a: 1 } } },
  ];
  await story.broker.publish({ version: '1', pacts: [pactOf('app', 'shop', 'A', { interactions })] });
  expect(await story.ask('app 1')).toMatchObject({ deployable: null, rows: [{ status: 'unverified' }] });
});

test("the command takes the result of the provider's own tests, and refuses an unclear one", async () => {
  const story = await Story.begin();
  const command = ['publish-provider-contract', fileOf(FITS), '--provider=shop', '-a1', '--database', story.database];
  for (const [flags, said] of [
    [[], 'with no result of its own tests'],
    [['--verification-success', '--verification-results', fileOf('ok')], 'own tests passed'],
    [['--verification-exit-code=3'], 'own tests failed'],
    [['--no-verification-success'], 'own tests failed'],
    [['--no-verification-success', '--verification-success'], '[ambiguous-flags]'],
    [['--verification-success', '--verification-exit-code=1'], '[ambiguous-flags]'],
    [['--verifier=jest'], '[invalid-option]'],
    [['--verification-success', '--verification-results', scratchFile()], '[unreadable-file]'],
  ] as const) {
    const { stdout, stderr } = await runBrokerCommand([...command, ...flags]);
    expect(stdout + stderr).toContain(said);
  }
});

test('what is no readable document is refused, and leaves nothing behind', async () => {
  const server = await startBroker();
  const levels = [...'abcdefghi'].map((name, at) => `${name}: &l${at + 1} [${Array(9).fill(`*l${at}`).join()}]`);
  for (const body of [
    bodyOf('{'),
    bodyOf('swagger: "1.2"'),
    bodyOf(['openapi: 3.1.0', 'z: &l0 x', ...levels].join('\n')),
    bodyOf('openapi: 3.1.0\npaths: &p { /a: *p }'),
    bodyOf(`{"openapi":"3.1.0","paths":${'['.repeat(20_000)}`),
    bodyOf(FITS, { content: '!' }),
    bodyOf(FITS, { specification: 'asyncapi' }),
    bodyOf(FITS, { selfVerificationResults: {} }),
  ]) {
    expect(await server.call('POST', PUBLISH, body)).toMatchObject({ status: 400 });
  }
  expect((await server.call('GET', '/pacticipants/shop')).status).toBe(404);

  const story = await Story.begin(server.database);
  await expect(story.document('shop 1', FITS.padEnd(33 * 2 ** 20))).rejects.toEqual(refusal('too-large', '32 MB'));
  await story.document('shop 1');
  await expect(story.document('Shops 1')).rejects.toEqual(refusal('similar-name'));
  expect((await server.call('POST', PUBLISH, bodyOf(BREAKS))).status).toBe(409);
});

test("a limited token publishes only its own document, and sees no other pair's findings", async () => {
  const story = await liveShop(await Story.begin(), DANGLING);
  await story.version('bank 1');
  const store = await open(story.database);
  const headersOf = async (application: string) => ({
    Authorization: `Bearer ${(await createToken(store, { scope: 'write', application })).secret}`,
  });
  const [shop, web, bank] = [await headersOf('shop'), await headersOf('web'), await headersOf('bank')];
  const server = await startBroker({ database: story.database });

  expect((await server.call('POST', PUBLISH, bodyOf(DANGLING), web)).status).toBe(403);
  expect((await server.call('POST', PUBLISH, bodyOf(DANGLING), shop)).status).toBe(200);
  const named = ['web', 'bank'].map((name) => `q[][pacticipant]=${name}&q[][version]=1`);
  const matrix = `/matrix?${named.join('&')}&environment=production`;
  const seen = await server.call('GET', matrix, undefined, web);
  expect(seen.text).toContain('elsewhere.json');
  expect((await server.call('GET', matrix, undefined, bank)).text).not.toMatch(/elsewhere|provider-contracts/);
  const findings = seen.json.matrix[0].documentCheck._links.self.href;
  expect((await server.call('GET', findings, undefined, web)).status).toBe(200);
  expect((await server.call('GET', findings, undefined, bank)).status).toBe(403);
});
