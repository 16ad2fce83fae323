import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import process from 'node:process';

// Both TypeScript packages name their command `tsc`, so the native one is run by its path.
const COMPILER = 'node_modules/typescript-native/bin/tsc';
const BUILD_RECORD = join('dist', '.tsbuildinfo');

const listed = (folder) => (existsSync(folder) ? readdirSync(folder, { recursive: true }) : []);
const changedAt = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs;

const outputs = listed('src')
  .filter((file) => /(?<!\.d)\.ts$/.test(file))
  .flatMap((file) => ['.js', '.d.ts'].map((ending) => join('dist', file.replace(/\.ts$/, ending))));

// The compiler trusts its record of the last build. It removes nothing, and restores nothing that was changed or lost.
const wanted = new Set([BUILD_RECORD, ...outputs]);
for (const path of wanted) wanted.add(dirname(path));
for (const path of listed('dist').map((file) => join('dist', file))) {
  if (!wanted.has(path)) rmSync(path, { recursive: true, force: true });
}
const builtAt = changedAt(BUILD_RECORD);
if (outputs.some((file) => changedAt(file) > builtAt)) rmSync(BUILD_RECORD);

compile();
if (!outputs.every((file) => existsSync(file))) {
  rmSync(BUILD_RECORD);
  compile();
}

// npm makes an installed command executable, but not the one in its own checkout.
chmodSync('dist/cli/main.js', 0o755);

function compile() {
  const { status } = spawnSync(process.execPath, [COMPILER, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
