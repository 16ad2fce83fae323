import fc from 'fast-check';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { fileNameOf } from '../../src/record/output/options';
import { Project } from './project';

const refusal = (code: number, words: string) => ({ code, output: expect.stringContaining(words) });
const foreignPact = JSON.stringify({
  consumer: { name: 'web' },
  provider: { name: 'api' },
  interactions: [{ description: 'theirs' }],
});
const oldPact = JSON.stringify({
  ...JSON.parse(foreignPact),
  interactions: [{ description: 'old' }],
  metadata: { handfast: {} },
});

test('the bytes depend on neither the order of tests nor that of keys, and an unchanged file is not touched', async () => {
  const project = new Project({});
  await project.recordScript(`await get('a', { body: { x: 1, y: 2 } }); await get('B'); await get('é');`);
  const [text, { ino }] = [project.text(), statSync(join(project.root, 'pacts/web-api.json'))];

  const again = await project.recordScript(
    `await Promise.all([get('é'), get('B'), get('a', { body: { y: 2, x: 1 } }), get('B')]);`,
  );

  expect(again).toMatchObject(refusal(0, 'is unchanged'));
  expect(project.text()).toBe(text);
  expect(statSync(join(project.root, 'pacts/web-api.json')).ino).toBe(ino);
});

test("what no test records any more is removed, and other people's files are not", async () => {
  const project = new Project({});
  await project.recordScript(
    `await get('old'); await get('x', { provider: 'bank' }); await get('x', { consumer: 'app' });`,
  );
  project.writeRaw('pacts/web-legacy.json', foreignPact.replace('api', 'legacy'));
  project.writeRaw('pacts/notes.json', 'not JSON');

  const { output } = await project.recordScript(`await get('new');`);

  expect(project.descriptions()).toEqual(['new']);
  expect(project.files()).toEqual(['app-api.json', 'notes.json', 'web-api.json', 'web-legacy.json']);
  expect(output).toContain('no longer has "old"');
  expect(output).toContain('removed pacts/web-bank.json');
  expect(output).toContain('left pacts/app-api.json alone');
});

test('a file that another tool writes during the run is not overwritten, and an older one is', async () => {
  const project = new Project({});
  project.writeRaw('pacts/web-api.json', foreignPact);
  const write = `require('node:fs').writeFileSync('pacts/web-api.json', ${JSON.stringify(foreignPact)});`;

  expect(await project.recordScript(`await get('ours'); ${write}`)).toMatchObject(refusal(2, 'Another tool wrote'));
  expect(project.descriptions()).toEqual(['theirs']);
  expect(await project.recordScript(`await get('ours');`)).toMatchObject(refusal(0, 'no longer has "theirs"'));
});

test.each([
  ['the command fails', `await get('new'); process.exit(3);`, refusal(1, 'the tests failed')],
  ['the command is killed', `await get('new'); process.kill(process.pid, 'SIGKILL');`, refusal(1, 'the tests failed')],
  ['no contract test runs', ``, refusal(2, 'no contract test ran')],
  [
    'a test never finishes',
    `await get('new'); await get('hangs', { client: () => process.exit(0) });`,
    refusal(2, 'never finished'),
  ],
  [
    'a record is cut short',
    `await get('new'); require('node:fs').writeFileSync(process.env.HANDFAST_SPOOL + '/cut.jsonl', '{');`,
    refusal(2, 'ended while it was recording'),
  ],
  [
    'two pacts would share a file',
    `await get('a', { consumer: 'a-b', provider: 'c' }); await get('a', { consumer: 'a', provider: 'b-c' });`,
    refusal(2, 'would share the file'),
  ],
  ['two names differ only in case', `await get('a', { consumer: 'WEB' });`, refusal(2, 'would share the file')],
  [
    'a name is too long for a file',
    `await get('a', { consumer: '/'.repeat(100) });`,
    refusal(2, 'too long for a file name'),
  ],
])('the old file stays when %s', async (_name, script, expected) => {
  const project = new Project({});
  project.writeRaw('pacts/web-api.json', oldPact);

  const outcome = await project.recordScript(script);

  expect(outcome).toMatchObject(expected);
  expect(outcome.output).not.toMatch(/^ +at /m);
  expect(project.files()).toEqual(['web-api.json']);
  expect(project.descriptions()).toEqual(['old']);
});

test('the old file stays when the recording is interrupted', async () => {
  const project = new Project({});
  project.writeRaw('pacts/web-api.json', oldPact);
  const script = `await get('new'); process.on('SIGTERM', () => process.exit(0)); process.kill(process.ppid); setInterval(() => {}, 99);`;

  const outcome = await project.record(project.script(script));

  expect(outcome).toMatchObject(refusal(1, 'stay as they were'));
  expect(outcome.output).not.toMatch(/^ +at /m);
  expect([project.files(), project.descriptions()]).toEqual([['web-api.json'], ['old']]);
});

test('a failed run() that the test swallows stops the recording, unless its interaction passes elsewhere', async () => {
  const project = new Project({});
  const swallowed = `await get('a'); await get('b', { path: '/other' }).catch(() => {});`;
  for (const flags of [[], ['--whole']])
    expect(await project.recordScript(swallowed, ...flags)).toMatchObject(
      refusal(2, 'failed, although the suite passed'),
    );
  expect(project.files()).toEqual([]);

  expect((await project.recordScript(`${swallowed} await get('b');`)).code).toBe(0);
  expect(project.descriptions()).toEqual(['a', 'b']);
});

test('what a pact loses is named, also where a description stands under several states', async () => {
  const project = new Project({});
  await project.recordScript(`for (const state of ['paid', 'open']) await get('an order', { state });`);
  const { output } = await project.recordScript(`await get('an order', { state: 'paid' });`);
  expect(output).toContain('(1 interaction; no longer has "an order" given open)');
});

test('--check says whether the files are up to date, however they are laid out, and writes nothing', async () => {
  const project = new Project({});
  const both = `await get('a'); await get('b'); await get('c', { provider: 'bank' });`;
  expect(await project.recordScript(both, '--check')).toMatchObject(refusal(1, 'pacts/web-api.json would be written'));
  expect(project.files()).toEqual([]);

  await project.recordScript(both);
  const saved = `\ufeff${JSON.stringify(JSON.parse(project.text()), null, '\t').replaceAll('\n', '\r\n')}`;
  project.writeRaw('pacts/web-api.json', saved);
  expect(await project.recordScript(both, '--check')).toMatchObject(refusal(0, 'are up to date'));

  const { code, output } = await project.recordScript(`await get('a');`, '--check');
  expect(output).toMatch(/web-api.json would be written, and would lose "b"\n.*web-bank.json would be removed/);
  expect([code, project.files(), project.text()]).toEqual([1, ['web-api.json', 'web-bank.json'], saved]);
  expect(await project.recordScript(both, '--check', '--shard', '1/2')).toMatchObject(refusal(2, 'merge --check'));
});

test('a pact says which providers its recording had, and whether anybody vouches for it', async () => {
  const project = new Project({});
  const script = `await get('a'); await get('c', { provider: 'bank' }); await get('d', { consumer: 'app' });`;
  await project.recordScript(script);
  expect(project.note()).toEqual({ providers: ['api', 'bank'], whole: false });
  await project.recordScript(script, '--whole');
  expect(project.note('pacts/app-api.json')).toEqual({ providers: ['api'], whole: true });
});

describe('shards of any runner', () => {
  const merge = (project: Project) => project.handfast('merge', 'parts');
  const shard = (project: Project, which: string, command: string[], folder = 'parts') =>
    project.handfast('record', '--shard', which, '--pact-dir', folder, '--', ...command);

  let firstShard: string;
  beforeAll(async () => {
    const project = new Project({});
    await shard(project, '1/2', project.script(`await get('a');`));
    firstShard = project.text('parts/1-of-2.handfast-shard');
  });

  test('are merged from folders at any depth, also if one had no contract test', async () => {
    const project = new Project({});
    project.writeRaw('parts/job-1/1-of-2.handfast-shard', firstShard);
    await shard(project, '2/2', ['true'], 'parts/job-2');
    expect((await merge(project)).code).toBe(0);
    expect(project.descriptions()).toEqual(['a']);
  });

  test.each<[string, (project: Project) => Promise<unknown>]>([
    [
      'shard 2 of 2 is missing',
      async (project) => [await shard(project, '2/2', ['true']), await shard(project, '2/2', ['false'])],
    ],
    ['different numbers of shards', (project) => shard(project, '2/3', ['true'])],
    ['shard 1 is there twice', (project) => shard(project, '1/2', ['true'], 'parts/again')],
    ['is not a shard', async (project) => project.writeRaw('parts/2-of-2.handfast-shard', '{}')],
    ['cannot have two contents', (project) => shard(project, '2/2', project.script(`await get('a', { body: [] });`))],
  ])('are refused with: %s', async (words, spoil) => {
    const project = new Project({});
    project.writeRaw('parts/1-of-2.handfast-shard', firstShard);
    await spoil(project);
    expect(await merge(project)).toMatchObject(refusal(2, words));
    expect(project.files()).toEqual([]);
  });
});

test.each([
  [['record', '--', 'no-such-command'], 'there is no such command'],
  [['record'], 'missing required argument'],
  [['record', '--spec', '2', '--', 'true'], 'Use 3 or 4'],
  [['record', '--shard', '3/2', '--', 'true'], 'Use INDEX/COUNT'],
  [
    ['record', '--pact-dir', 'support.js', '--', process.execPath, '-e', `require('./support').get('a')`],
    'Cannot write support.js/web-api.json',
  ],
  [['merge', 'nowhere'], 'Cannot read the folder nowhere'],
  [['merge', '.'], 'there is no *.handfast-shard file'],
])('handfast %j is an error', async (args, words) => {
  const project = new Project({});
  expect(await project.handfast(...args)).toMatchObject(refusal(2, words));
});

test('no name can lead out of the folder', async () => {
  const project = new Project({});
  await project.recordScript(`await get('a', { consumer: '../@acme/web', provider: '..\\\\api' });`);
  expect(project.files()).toEqual(['%2E.%2F@acme%2Fweb-..%5Capi.json']);

  const name = fc.string({ unit: fc.constantFrom(...'./\\:%a-') });
  fc.assert(
    fc.property(name, name, (consumer, provider) =>
      /^[^./\\:][^/\\:]*\.json$/.test(fileNameOf({ consumer, provider })),
    ),
    { seed: 1 },
  );
});
