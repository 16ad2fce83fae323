import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type * as Handfast from 'handfast';
import { finishRecording } from '../../src/record/output/finish';
import { Spool, SPOOL_VARIABLE } from '../../src/record/output/spool';

export const ROOT = join(__dirname, '../..');

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function scratchFolder(): string {
  folders.push(mkdtempSync(join(tmpdir(), 'handfast-test-')));
  return folders.at(-1);
}

/** Runs contract tests in this process as `handfast record` would, and gives the pact of `web` with `api`. */
export async function record(
  tests: (api: Handfast.Contract, handfast: typeof Handfast) => Promise<unknown>,
  options = {},
) {
  const spool = new Spool();
  const pactDir = scratchFolder();
  let handfast: typeof Handfast;
  process.env[SPOOL_VARIABLE] = spool.folder;
  jest.isolateModules(() => (handfast = jest.requireActual('handfast')));
  delete process.env[SPOOL_VARIABLE];
  try {
    await tests(handfast.contract({ consumer: 'web', provider: 'api' }), handfast);
    const outcome = await finishRecording(spool, () => ({
      root: pactDir,
      hasFailed: false,
      filesLeftOut: [],
      options: { pactDir, whole: true, ...options },
    }));
    const file = join(pactDir, 'web-api.json');
    return { outcome, file, read: () => JSON.parse(readFileSync(file, 'utf8')) };
  } finally {
    spool.remove();
  }
}

export async function serving<T>(listener: RequestListener, use: (url: string) => Promise<T>): Promise<T> {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    return await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  } finally {
    server.close().closeAllConnections();
  }
}

export function run(program: string, args: string[], options = {}): Promise<{ code: number; output: string }> {
  return new Promise((resolve) =>
    execFile(program, args, { timeout: 50_000, maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code ?? -1) : 0, output: stdout + stderr }),
    ),
  );
}

/** The official verifier, which knows only the standard layer. Gives the descriptions of what it rejects. */
export async function stockRejections(
  file: string,
  provider: RequestListener,
  extraArgs: (url: string) => string[] = () => [],
) {
  const folder = scratchFolder();
  const [report, noCertificates] = [join(folder, 'report.json'), join(folder, 'none.pem')];
  writeFileSync(noCertificates, '');
  const { output } = await serving(provider, (url) =>
    run(
      join(ROOT, 'node_modules/.bin/pact-verifier'),
      ['--file', file, '--hostname', '127.0.0.1', '--port', new URL(url).port, '--json', report, ...extraArgs(url)],
      { env: { ...process.env, SSL_CERT_FILE: noCertificates, SSL_CERT_DIR: folder } },
    ),
  );
  const { interactionResults, errors } = JSON.parse(readFileSync(report, 'utf8'));
  const { interactions } = JSON.parse(readFileSync(file, 'utf8'));
  if (interactionResults.length !== interactions.length) throw new Error(`${output}\n${JSON.stringify(errors)}`);
  return interactionResults.filter(({ result }) => result !== 'OK').map(({ description }) => description) as string[];
}
