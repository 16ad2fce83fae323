import { spawn, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { join, relative } from 'node:path';
import { text } from 'node:stream/consumers';
import { runBrokerCommand as handfast } from '../../scripts/conformance/gate/run-broker-command';
import { ROOT, run, scratchFolder } from '../support/recording';

const MAIN = join(ROOT, 'dist/cli/main.js');

test('--help loads no command, and no library that a command needs', async () => {
  const script = `
    process.argv = ['node', '--help'];
    process.on('exit', () => console.log(JSON.stringify(Object.keys(require.cache))));
    require(${JSON.stringify(MAIN)});`;

  const { code, output } = await run(process.execPath, ['-e', script]);

  const loaded: string[] = JSON.parse(output.trimEnd().split('\n').at(-1));
  const allowed = /^(package\.json|dist.(cli|support).[\w-]+\.js)$|node_modules.(commander|fastest-leven)/;
  expect([code, output]).toEqual([0, expect.stringContaining('can-i-deploy')]);
  expect(loaded.map((file) => relative(ROOT, file)).filter((file) => !allowed.test(file))).toEqual([]);
});

async function runUnheard(args: string[], stdout: StdioOptions[number] = 'pipe') {
  const child = spawn(process.execPath, [MAIN, ...args], { stdio: ['ignore', stdout, 'pipe'] as StdioOptions });
  child.stdout?.destroy();
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  return { code, stderr };
}

test('a reader that leaves early causes no stack trace, and changes no verdict', async () => {
  const database = join(scratchFolder(), 'broker.db');
  await handfast(['create-or-update-version', '-a', 'web', '-e', '1', '--database', database]);
  const question = ['can-i-deploy', '-a', 'web', '-e', '2', '--to-environment', 'production', '--database', database];

  expect(await Promise.all([runUnheard(['--help']), runUnheard(question)])).toEqual([
    { code: 0, stderr: '' },
    { code: 1, stderr: `Using the embedded database at ${database}\n` },
  ]);
});

test('an answer that cannot be written is no success', async () => {
  const readOnly = openSync(__filename, 'r');
  const outcome = await runUnheard(['generate-uuid'], readOnly).finally(() => closeSync(readOnly));

  expect(outcome).toEqual({
    code: 2,
    stderr: expect.stringMatching(/^handfast: Cannot write .*\[unwritable-file\]\n$/),
  });
});
