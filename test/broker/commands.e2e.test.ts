import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runBrokerCommand, type CommandRun } from '../../scripts/conformance/gate/run-broker-command';
import { createProgram } from '../../src/cli/program';
import { startBroker } from '../support/broker-server';
import { pactOf, scratchFile, Story } from './support';

const MAIN = join(__dirname, '../../dist/cli/main.js');
const ASK = 'can-i-deploy --pacticipant web --version 1 --to-environment production';

let folder: string;
beforeEach(() => {
  for (const name of Object.keys(process.env)) if (name.startsWith('PACT_BROKER_')) delete process.env[name];
  folder = dirname(scratchFile());
  mkdirSync(join(folder, 'pacts'));
  writeFileSync(join(folder, 'pacts/web-shop.json'), pactOf('web', 'shop').text);
});

describe('the built command', () => {
  function handfast(line: string, variables: Record<string, string> = {}): Promise<CommandRun> {
    const options = { cwd: folder, env: { ...process.env, ...variables } };
    return new Promise((resolve) => {
      execFile(process.execPath, [MAIN, ...line.split(' ')], options, (error, stdout, stderr) =>
        resolve({ exitCode: error === null ? 0 : Number(error.code), stdout, stderr }),
      );
    });
  }

  test('several processes create one database, and its gate exits with 1 and then 0', async () => {
    const runs = await Promise.all(['1', '2', '3', '4'].map((version) => handfast(`publish pacts -a ${version}`)));
    const quiet = { exitCode: 0, stderr: 'Using the embedded database at .handfast/broker.db\n' };
    expect(runs).toMatchObject([quiet, quiet, quiet, quiet]);

    const no = await handfast('can-i-deploy -a web --to-environment production --output json');
    expect([no.exitCode, JSON.parse(no.stdout).summary.unknown]).toEqual([1, 4]);

    const story = await Story.begin(join(folder, '.handfast/broker.db'));
    await story.verify('web 1', 'shop 10', true);
    await story.deploy('shop 10');
    expect(await handfast(ASK)).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('Yes: web 1') });
  });

  test('exits with 2 and makes no database when there is none, or when the server is not there', async () => {
    const stopped = await startBroker();
    await stopped.stop();
    const runs = await Promise.all([
      handfast(`${ASK} --dry-run`),
      handfast('publish pacts -a 1', { PACT_BROKER_BASE_URL: stopped.url, PACT_BROKER_HTTP_RETRIES: '1' }),
      handfast('publish pacts -a 1', { PACT_BROKER_BASE_URL: '' }),
    ]);
    expect(runs).toEqual(
      [
        /^handfast: There is no broker database.*set PACT_BROKER_BASE_URL.*\nSee \S+#no-database\n$/,
        /broker-unreachable/,
        /is empty/,
      ].map((message) => ({
        exitCode: 2,
        stdout: '',
        stderr: expect.stringMatching(message),
      })),
    );
    expect(existsSync(join(folder, '.handfast'))).toBe(false);
  });
});

describe('flags', () => {
  let story: Story;
  const run = (line: string) =>
    runBrokerCommand([...line.replaceAll('PACTS', join(folder, 'pacts')).split(' '), '--database', story.database]);

  beforeEach(async () => {
    story = await Story.begin();
    await story.publish('web 1', 'shop');
    await story.publish('web 2', 'shop', 'B');
    await story.verify('web 1', 'shop 10', false);
    await story.deploy('shop 10');
  });

  test('their order and spelling never change the question', async () => {
    const expected = await run(ASK);
    expect(expected).toMatchObject({
      exitCode: 1,
      stdout: expect.stringContaining('No: web 1 to production (1 failed)'),
    });
    expect(await run('can-i-deploy --pacticipant=web --to-environment=production --version=1')).toEqual(expected);
    expect(await run('can-i-deploy -e 1 --to-environment production -a web')).toEqual(expected);
  });

  test('only an explicit dry run or ignore turns a no into exit code 0', async () => {
    expect(await run(`${ASK} --dry-run`)).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('No:') });
    expect(await run(`${ASK} --ignore shop`)).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining('ignored'),
    });
    const exitCodes = [];
    for (const [name, value] of [
      ['DRY_RUN', 'false'],
      ['DRY_RUN', 'true'],
      ['IGNORE', ''],
      ['IGNORE', 'bank, shop'],
    ]) {
      process.env[`PACT_BROKER_CAN_I_DEPLOY_${name}`] = value;
      exitCodes.push((await run(ASK)).exitCode);
      delete process.env[`PACT_BROKER_CAN_I_DEPLOY_${name}`];
    }
    expect(exitCodes).toEqual([1, 0, 1, 0]);
  });

  test.each([
    ['can-i-deploy -a web --version= --to-environment production', 'is empty'],
    ['can-i-deploy -a web --latest= --to-environment production', 'is empty'],
    ['can-i-deploy -a web -e 1 --to-environment=', 'is empty'],
    ['can-i-deploy -a web -e 1 --to-environment --dry-run', 'looks like a flag'],
    [`${ASK} --to-environment test`, 'another value already'],
    ['can-i-merge -a web --ignore shop -e 1', 'could be about'],
    ['publish PACTS -a --branch=main', 'looks like a flag'],
    ['publish PACTS -a 3 --tag a,,b', 'is empty'],
    ['publish PACTS/web-shop.json -a 3 --tag a PACTS', 'was read as a tag'],
    ['publish PACTS PACTS/none.json -a 3', 'none.json'],
    ['record-deployment -a web -e 1 --environment test --application-instance=', 'is empty'],
  ])('refuses %s', async (line, message) => {
    expect(await run(line)).toEqual({ exitCode: 2, stdout: '', stderr: expect.stringContaining(message) });
  });

  test('each command records what it says', async () => {
    const said = [];
    for (const line of [
      'create-environment --name stage',
      'publish PACTS -a 3 --branch main --tag a,b c --tag d',
      'create-or-update-version -a shop -e 11 --branch main -t a',
      'record-deployment -a web -e 3 --environment stage --application-instance eu',
      'record-undeployment -a web --environment stage --application-instance eu',
      'record-release -a web -e 3 --environment stage',
      'record-support-ended -a web -e 3 --environment stage',
    ]) {
      said.push((await run(line)).stdout.trimEnd());
    }
    expect(said).toEqual([
      'Created the environment stage.',
      'Published the pact of web 3 with shop: known content, so earlier results apply.\nUnlike web 2, web 3 no longer asks shop for "B".',
      'Saved shop 11 on the branch main, tagged a.',
      'Recorded: web 3 is deployed to stage (eu).',
      'Recorded: web 3 is no longer deployed to stage (eu).',
      'Recorded: web 3 is released to stage.',
      'Recorded: web 3 is no longer supported in stage.',
    ]);
    expect((await run('list-environments')).stdout).toMatch(/^stage +Stage +no /m);
    for (const tag of 'abcd') expect((await run(`can-i-merge -a web -l ${tag}`)).stdout).toMatch(/^web 3 +shop 11 /m);
  });

  test("an error of the provider's run is shown on one line", async () => {
    const mismatches = [{ path: '', expected: '', actual: '', message: 'These states have no handler.\n  "a mug".' }];
    await story.verify('web 1', 'shop 10', false, { interactions: [{ description: 'A', success: false, mismatches }] });
    expect((await run(ASK)).stdout).toContain('"A": These states have no handler. "a mug".\n');
  });

  test('a stored result cannot write to the terminal or forge a verdict', async () => {
    const description = '\u001b[2J\u009b\nYes: all is well';
    await story.verify('web 1', 'shop 10', false, { interactions: [{ description, success: false, mismatches: [] }] });
    expect((await run(ASK)).stdout).toContain('"\\u001b[2J\\u009b\\nYes: all is well"');
    const { matrix } = JSON.parse((await run(`${ASK} -o json`)).stdout);
    expect(matrix[0].verificationResult.failures[0].description).toBe(description);
  });
});

test("every command's help has an example", async () => {
  const names = createProgram().commands.flatMap((command) =>
    command.commands.length === 0 ? [command.name()] : command.commands.map((sub) => `${command.name()} ${sub.name()}`),
  );
  expect(names).toEqual(expect.arrayContaining(['verify', 'can-i-deploy', 'token create']));
  for (const name of names) {
    const { stdout } = await runBrokerCommand([...name.split(' '), '--help']);
    expect(stdout).toMatch(new RegExp(`Example:\\n  handfast ${name}\\s`));
  }
});
