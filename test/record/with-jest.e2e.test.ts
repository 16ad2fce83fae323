import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { JEST, Project } from './project';

const FILES = {
  'a.test.js': `test('one', () => get('one')); test.concurrent('two', () => get('two')); test.todo('later');`,
  'b.test.js': `test('three', () => get('three')); test('one again', () => get('one'));`,
};
const withReporter = (options = {}) => ({ reporters: ['default', ['handfast/jest', options]] });
const ending = (code: number, words: string) => ({ code, output: expect.stringContaining(words) });
const FAILING = `test('four', () => get('four')); test('fails', () => expect(1).toBe(2));`;

describe('after a whole run', () => {
  let whole: string;
  const withPact = (config = {}) => {
    const project = new Project(FILES, config);
    project.writeRaw('pacts/web-api.json', whole);
    return project;
  };
  const expectUntouched = (project: Project) =>
    expect([project.files(), project.text()]).toEqual([['web-api.json'], whole]);

  beforeAll(async () => {
    const project = new Project(FILES, withReporter());
    project.writeRaw('unit.test.js', `test('a unit', () => {}); test.skip('another', () => {});`);
    expect(await project.jest('a.test', 'b.test', '--maxWorkers=2', '--randomize')).toMatchObject(
      ending(0, 'wrote pacts/web-api.json (3 interactions)'),
    );
    whole = project.text();
  });

  test('the reporter leaves the pact alone in a partial or failed one', async () => {
    const project = withPact(withReporter());
    expect(await project.jest('-t', 'one')).toMatchObject(ending(0, 'only part of the suite: it skipped'));
    expect(await project.jest('a.test')).toMatchObject(ending(0, 'left out the contract tests in b.test.js.'));
    project.write('b.test.js', FAILING);
    expect(await project.jest()).toMatchObject(ending(1, 'the pact files stay as they were'));
    expectUntouched(project);
  });

  test('so does handfast record, whose exit code says so', async () => {
    const project = withPact();
    expect(await project.record([...JEST, 'a.test'])).toMatchObject(
      ending(2, 'it left out the contract tests in b.test.js.'),
    );
    project.write('b.test.js', `test.only('four', () => get('four')); test('three', () => get('three'));`);
    expect(await project.record(JEST)).toMatchObject(ending(2, 'it skipped "three" in b.test.js:2'));
    project.write('b.test.js', FAILING);
    expect(await project.record(JEST)).toMatchObject(ending(1, 'the pact files stay as they were'));
    expectUntouched(project);
  });

  test('handfast record writes the same bytes', async () => {
    const project = new Project(FILES);
    expect(await project.record([...JEST, '--maxWorkers=2'])).toMatchObject(ending(0, 'wrote pacts/web-api.json'));
    expectUntouched(project);
  });

  test('shards of either kind make the same bytes, and only when all are merged', async () => {
    const project = new Project(FILES);
    expect((await project.record([...JEST, '--shard=2/2'])).code).toBe(0);
    expect(await project.handfast('merge')).toMatchObject(ending(2, 'shard 1 of 2 is missing'));
    expect(project.files()).toEqual(['2-of-2.handfast-shard']);
    expect((await project.jest('--shard=1/2', '--reporters=handfast/jest')).code).toBe(0);

    expect((await project.handfast('merge')).code).toBe(0);
    expectUntouched(project);
  });
});

test('one description with two contents fails the run, and names both tests', async () => {
  const project = new Project(
    { ...FILES, 'c.test.js': `test.concurrent('clash', () => get('two', { body: { a: 1 } }));` },
    withReporter(),
  );

  const { code, output } = await project.run(...JEST);

  expect(code).toBe(1);
  expect(output).toMatch(/"two" \(web → api\) differs between\n +"clash" \(.*\)\n +"two" \(.*\)/);
  expect(project.files()).toEqual([]);
});

test('a run() that the test does not await fails the run', async () => {
  const project = new Project(
    { 'a.test.js': `test('hasty', () => { get('one', { client: () => new Promise(() => {}) }); });` },
    withReporter(),
  );
  expect(await project.jest()).toMatchObject({
    code: 1,
    output: expect.stringMatching(/never finished.*\n +"hasty"/),
  });
});

test('shards that together miss a contract file are not merged', async () => {
  const project = new Project(FILES, withReporter());
  await project.jest('--shard=1/1', 'a.test');
  expect(await project.handfast('merge')).toMatchObject({
    code: 2,
    output: expect.stringContaining('none of them ran the contract tests in b.test.js'),
  });
});

describe('a run of some projects out of several', () => {
  const withProjects = () => {
    const projects = ['a', 'b', 'unit'].map((name) => ({
      displayName: name,
      transform: {},
      testMatch: [`**/${name}.test.js`],
    }));
    const project = new Project(FILES, { ...withReporter(), projects });
    project.writeRaw('unit.test.js', `test('a unit', () => {});`);
    return project;
  };

  test.each(['a.test', '--selectProjects=a'])('is partial with %s', async (flag) => {
    const project = withProjects();
    expect((await project.jest(flag)).output).toContain('only part of the suite');
    expect(project.files()).toEqual([]);
  });

  test('is whole if the others have no contracts', async () => {
    const project = withProjects();
    await project.jest('--runInBand', '--ignoreProjects=unit');
    expect(project.descriptions()).toEqual(['one', 'three', 'two']);
  });
});

test('a flag that hides a contract file from Jest makes the run partial', async () => {
  const project = new Project(FILES, withReporter());
  expect((await project.jest('--testPathIgnorePatterns=b.test')).output).toContain(
    'left out the contract tests in b.test.js',
  );
  expect(project.files()).toEqual([]);
});

test('tests that mock fs or replace the environment are recorded too', async () => {
  const project = new Project(
    {
      'a.test.js': `test('spy', () => { const spy = jest.spyOn(require('fs'), 'appendFileSync').mockReturnValue(); return get('spy').finally(() => spy.mockRestore()); });
      test('env', () => { jest.resetModules(); process.env = {}; return require('./support').get('env'); });
      test('fs', () => { jest.resetModules(); jest.doMock('node:fs'); jest.doMock('fs'); return require('./support').get('fs', { path: require('handfast').like('/') }); });`,
    },
    withReporter(),
  );
  await project.run(...JEST);
  expect(project.descriptions()).toEqual(['env', 'fs', 'spy']);
});

test("handfast record takes the reporter's options and keeps the other reporters, and its own flags win", async () => {
  const project = new Project(FILES, withReporter({ pactDir: '<rootDir>/contracts', spec: 3 }));

  const { output } = await project.record([...JEST, 'a.test'], '--whole', '--spec', '4');

  expect(output).toContain('Tests: ');
  expect(project.descriptions('contracts/web-api.json')).toEqual(['one', 'two']);
  expect(project.text('contracts/web-api.json')).toContain('"4.0"');
});

test('the reporter refuses an option that it does not know', async () => {
  const project = new Project(FILES, withReporter({ dir: 'pacts' }));
  expect(await project.run(...JEST)).toMatchObject({
    code: 1,
    output: expect.stringContaining('cannot use the option dir'),
  });
});

test('the reporter fails the run for a missing variant if asked to', async () => {
  const body = `require('handfast').schema(require(${JSON.stringify(require.resolve('zod'))}).int().nullable(), 1)`;
  const project = new Project(
    { 'a.test.js': `test('one', () => get('one', { body: ${body} }));` },
    withReporter({ requireVariants: true }),
  );
  expect(await project.jest()).toMatchObject({
    code: 1,
    output: expect.stringContaining('web → api, GET /: $ null'),
  });
});

test('handfast record needs neither the reporter nor NODE_OPTIONS to see what was left out', async () => {
  const project = new Project(FILES);
  expect(await project.record(['env', 'NODE_OPTIONS=', ...JEST, 'a.test'])).toMatchObject(
    ending(2, 'it left out the contract tests in b.test.js'),
  );
});

test("handfast record does not look at a file that Jest's config leaves out, but does at one that a flag hides", async () => {
  const configured = new Project(FILES, { testMatch: ['**/a.test.js'] });
  expect(await configured.record(JEST)).toMatchObject(ending(0, '(2 interactions)'));
  const flagged = new Project(FILES);
  expect(await flagged.record([...JEST, '--testMatch', '**/a.test.js'])).toMatchObject(ending(2, 'tests in b.test.js'));
});

test('watch mode writes nothing', async () => {
  const project = new Project(FILES, withReporter({ whole: true }));
  const watcher = spawn(JEST[0], [JEST[1], '--watchAll', '--runInBand'], { cwd: project.root });
  let output = '';
  for await (const chunk of watcher.stderr) if ((output += chunk).includes('Handfast:')) break;
  watcher.kill('SIGKILL');
  await once(watcher, 'exit');

  expect(output).toContain('Jest is in watch mode');
  expect(project.files()).toEqual([]);
});

test.each([['--runInBand'], ['--maxWorkers=2']])(
  'with nothing recording, tests run and one notice says why (%s)',
  async (flag) => {
    const project = new Project(FILES);

    const { code, output } = await project.run(...JEST, flag);

    expect(code).toBe(0);
    expect(output.match(/no pact file is written/g)).toHaveLength(1);
    expect(project.files()).toEqual([]);
  },
);
