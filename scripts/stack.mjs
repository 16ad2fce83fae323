// `npm run test:stack -- [current|previous] [file]…`: test/stack against the real libraries, installed as a user's are.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';

const SETS = ['previous', 'current'];
const asked = process.argv.slice(2);
const run = (command, args, options) => execFileSync(command, args, { stdio: 'inherit', ...options });

/** The newest majors need Node 22. */
function newNode() {
  if (parseInt(process.versions.node) >= 22) return process.execPath;
  const node = resolve('.stack/node/bin/node');
  if (!existsSync(node))
    run('micromamba', [
      'create',
      '-qy',
      '--override-channels',
      '-c',
      'conda-forge',
      'nodejs=24',
      '-p',
      resolve('.stack/node'),
    ]);
  return node;
}

function install(set, folder, env) {
  const lock = readFileSync(`test/stack/${set}/package-lock.json`, 'utf8');
  const stamp = join(folder, 'node_modules/.installed');
  cpSync(`test/stack/${set}`, folder, { recursive: true });
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== lock)
    run('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: folder, env });
  writeFileSync(stamp, lock);
  // A copy and no link, so that it finds this set's libraries before the checkout's.
  const handfast = join(folder, 'node_modules/handfast');
  rmSync(handfast, { recursive: true, force: true });
  for (const part of ['dist', 'package.json']) cpSync(part, join(handfast, part), { recursive: true });
  rmSync(join(folder, 'tests'), { recursive: true, force: true });
  cpSync('test/stack/tests', join(folder, 'tests'), { recursive: true });
}

for (const set of SETS.filter((one) => asked.includes(one) || !asked.some((word) => SETS.includes(word)))) {
  const node = set === 'current' ? newNode() : process.execPath;
  const env = { ...process.env, PATH: dirname(node) + delimiter + process.env.PATH, STACK: set };
  const folder = resolve('.stack', set);
  install(set, folder, env);
  const names = asked.filter((word) => !SETS.includes(word));
  const files = readdirSync('test/stack/tests').filter(
    (file) => file.endsWith('.test.mjs') && (names.length === 0 || names.some((name) => file.includes(name))),
  );
  console.log(`The ${set} majors`);
  const { status } = spawnSync(node, ['--test', '--test-reporter=spec', ...files.map((file) => `tests/${file}`)], {
    cwd: folder,
    env,
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
