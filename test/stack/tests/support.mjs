import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const isCurrent = process.env.STACK === 'current';
export const API = 'http://shop.invalid/api';
export const CHROMIUM = process.env.CHROMIUM ?? '/usr/bin/chromium';
export const scratch = () => mkdtempSync(resolve('tests/scratch-'));

export function run(args, options = {}) {
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined };
  return new Promise((done) =>
    execFile(process.execPath, args, { env, ...options }, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, output: stdout + stderr }),
    ),
  );
}

export const HANDFAST = resolve('node_modules/handfast/dist/cli/main.js');

/** Runs a script under `handfast record`, and gives its one pact. */
export async function recorded(script, folder = scratch()) {
  writeFileSync(join(folder, 'script.mjs'), script);
  const { output } = await run([HANDFAST, 'record', '--', process.execPath, 'script.mjs'], { cwd: folder });
  const [name] = existsSync(join(folder, 'pacts')) ? readdirSync(join(folder, 'pacts')) : [];
  if (name === undefined) throw new Error(output);
  const file = join(folder, 'pacts', name);
  return { file, folder, output, text: readFileSync(file, 'utf8') };
}

export const PACT = {
  consumer: { name: 'web' },
  provider: { name: 'shop' },
  metadata: { pactSpecification: { version: '3.0.0' } },
  interactions: [
    {
      description: 'a product',
      request: { method: 'GET', path: '/products/1' },
      response: { status: 200, headers: { 'Content-Type': 'application/json' }, body: { name: 'Mug' } },
    },
    {
      description: 'a sold-out product',
      providerStates: [{ name: 'sold out' }],
      request: { method: 'GET', path: '/products/1' },
      response: { status: 410 },
    },
  ],
};
