import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { JEST, MOCHA, Project, VITEST } from './project';

const ending = (code: number, words: string) => ({ code, output: expect.stringContaining(words) });
const NODE_TEST = [process.execPath, '--test'];
const IT = `const it = globalThis.it ?? require('node:test').it;\n`;
const FILES = {
  'a.test.js': `${IT}it('one', () => get('one'));\nit('two', () => get('two'));`,
  'b.test.js': `${IT}it('three', () => get('three'));`,
  'unit.test.js': `${IT}it('a unit', () => {}); it.skip('another', () => {});`,
};
const REPORTER = { 'vitest.config.mjs': `export default { test: { reporters: ['dot', 'handfast/vitest'] } };` };
const QUICK_VITEST = [...VITEST, '--pool=threads'];

const withFiles = (raw = {}) => {
  const project = new Project(FILES);
  for (const [name, text] of Object.entries(raw)) project.writeRaw(name, text as string);
  return project;
};

describe.each([
  ['node:test', NODE_TEST, [], '--test-name-pattern=one'],
  ['Mocha', MOCHA, ['*.test.js'], '--grep one'],
  ['Vitest', QUICK_VITEST, [], '-t one'],
])('handfast record under %s, with no earlier pact', (_name, runner, all, filter) => {
  test('writes after a whole run, and needs no flag once a test is renamed or deleted', async () => {
    const project = withFiles();
    expect(await project.record([...runner, ...all])).toMatchObject(ending(0, '(3 interactions)'));
    expect(project.note().whole).toBe(true);

    project.write('a.test.js', `${IT}it('uno', () => get('uno'));\n// it('two', () => get('two'));`);
    rmSync(join(project.root, 'b.test.js'));
    expect(await project.record([...runner, ...all])).toMatchObject(ending(0, 'no longer has "one", "three", "two"'));
  });

  test('writes nothing after one file, a skip, or a filter in a script', async () => {
    const project = withFiles({ 'test.sh': `${runner.join(' ')} ${filter} ${all.join(' ')}` });
    expect(await project.record([...runner, 'a.test.js'])).toMatchObject(ending(2, 'contract tests in b.test.js.'));
    expect(await project.record(['sh', 'test.sh'])).toMatchObject(ending(2, 'the command has -'));
    project.write('a.test.js', `${IT}it('one', () => get('one'));\nit.skip('two', () => get('two'));`);
    expect(await project.record([...runner, ...all])).toMatchObject(ending(2, 'it skipped "two" in a.test.js:4'));
    expect(project.files()).toEqual([]);
  });
});

test('a test that left no trace stops the recording only if the pact would lose something', async () => {
  const project = withFiles();
  project.write('a.test.js', `${IT}it('one', () => get('one'));\nit('two', () => process.env.OFF || get('two'));`);
  await project.record(NODE_TEST);
  expect(await project.record(['env', 'OFF=1', ...NODE_TEST])).toMatchObject(
    ending(2, '"two" in a.test.js:4 recorded nothing'),
  );
  expect(project.descriptions()).toEqual(['one', 'three', 'two']);
});

test('a contract test that fails as a todo stops the recording', async () => {
  const project = withFiles();
  project.write('b.test.js', `${IT}it.todo('three', () => get('three', { path: '/other' }));`);
  expect(await project.record(NODE_TEST)).toMatchObject(ending(2, 'failed, although the suite passed'));
});

test.each([
  ['node:test', NODE_TEST],
  ['Jest', [...JEST, '--runInBand']],
])('process.exit(0) in a test under %s stops the recording, even with --whole', async (_name, runner) => {
  const project = withFiles();
  project.write(
    'a.test.js',
    `${IT}it('one', () => get('one'));\nit('ends', () => process.exit(0));\nit('two', () => get('two'));`,
  );
  expect(await project.record(runner, '--whole')).toMatchObject(ending(2, 'a.test.js:4 called process.exit()'));
  expect(project.files()).toEqual([]);
});

test('process.exit(0) after the last test does no harm', async () => {
  const project = withFiles();
  project.write('b.test.js', `it('three', () => get('three')); after(() => process.exit(0));`);
  expect(await project.record([...MOCHA, '*.test.js'])).toMatchObject(ending(0, '(3 interactions)'));
});

test('shards of node:test are merged only if together they ran every file', async () => {
  const project = withFiles();
  await project.record([...NODE_TEST, 'a.test.js'], '--shard', '1/2');
  await project.record([...NODE_TEST, 'unit.test.js'], '--shard', '2/2');
  expect(await project.handfast('merge')).toMatchObject(ending(2, 'none of them ran the contract tests in b.test.js'));
  await project.record([...NODE_TEST, 'b.test.js'], '--shard', '2/2');
  expect((await project.handfast('merge')).code).toBe(0);
  expect(project.note().whole).toBe(true);
});

describe('the reporter handfast/vitest', () => {
  test('leaves the pact alone after a filter, one file or a failure, and writes after a whole run', async () => {
    const project = withFiles(REPORTER);
    expect(await project.run(...QUICK_VITEST, '-t', 'one|three')).toMatchObject(
      ending(0, 'it skipped "two" in a.test.js'),
    );
    expect(await project.run(...QUICK_VITEST, 'a.test')).toMatchObject(ending(0, 'contract tests in b.test.js.'));
    expect(project.files()).toEqual([]);
    expect(await project.run(...VITEST)).toMatchObject(ending(0, 'wrote pacts/web-api.json (3 interactions)'));

    project.write('b.test.js', `it('fails', () => expect(1).toBe(2));`);
    expect(await project.run(...QUICK_VITEST)).toMatchObject(ending(1, 'the pact files stay as they were'));
  });

  test('takes options, and fails the run when the files are out of date', async () => {
    const config = `export default { test: { reporters: [['handfast/vitest', { check: true, pactDir: 'out' }]] } };`;
    const project = withFiles({ 'vitest.config.mjs': config });
    expect(await project.run(...QUICK_VITEST)).toMatchObject(ending(1, 'out/web-api.json would be written'));
  });
});
