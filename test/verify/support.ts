import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingHttpHeaders, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { verify, VerificationError, type VerificationReport, type VerifyOptions } from 'handfast';
import { FakeBroker, type FakeBrokerOptions } from '../support/fake-broker';

export const ROOT = join(__dirname, '../..');
export const MAIN = join(ROOT, 'dist/cli/main.js');

const cleanUps: (() => unknown)[] = [];
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

/** A new folder that holds these files. */
export function folderWith(files: Record<string, string | Buffer> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'handfast-verify-'));
  cleanUps.push(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** By default it asks for `GET /DESCRIPTION` and expects a 200. */
export function interaction(description: string, fields: Record<string, unknown> = {}): object {
  const { given, request, response, ...rest } = fields as Record<string, object | undefined>;
  const states = [given ?? []].flat().map((state) => (typeof state === 'string' ? { name: state } : state));
  return {
    description,
    providerStates: states,
    request: { method: 'GET', path: `/${encodeURIComponent(description)}`, ...request },
    response: { status: 200, ...response },
    ...rest,
  };
}

/** Stands for a number that JavaScript would write in another way. */
export const exactly = (number: string): string => `<number ${number}>`;

export function pactText(interactions: object[], { consumer = 'web', provider = 'shop', version = '3.0.0' } = {}) {
  const metadata = { pactSpecification: { version } };
  const pact = { consumer: { name: consumer }, provider: { name: provider }, interactions, metadata };
  return JSON.stringify(pact).replace(/"<number (.*?)>"/g, '$1');
}

export function pactFile(...given: Parameters<typeof pactText>): string {
  return join(folderWith({ 'pact.json': pactText(...given) }), 'pact.json');
}

export const rule = (...matchers: object[]): object => ({ matchers });

/** Answers 500 where the path has "broken" in it, and 200 elsewhere. */
export const plainApp: RequestListener = ({ url = '' }, response) => {
  response.writeHead(url.includes('broken') ? 500 : 200).end();
};

export interface Received {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export function recorder(answer: RequestListener = plainApp): { app: RequestListener; requests: Received[] } {
  const requests: Received[] = [];
  const app: RequestListener = async (request, response) => {
    const { method = '', url = '', headers } = request;
    requests.push({ method, url, headers, body: await buffer(request) });
    answer(request, response);
  };
  return { app, requests };
}

export async function listen(server: Server, port = 0): Promise<number> {
  await once(server.listen(port, '127.0.0.1'), 'listening');
  cleanUps.push(() => server.close().closeAllConnections());
  return (server.address() as AddressInfo).port;
}

export async function serve(app: RequestListener = plainApp): Promise<string> {
  return `http://127.0.0.1:${await listen(createServer(app))}`;
}

export async function startBroker(options: FakeBrokerOptions): Promise<FakeBroker> {
  const broker = await FakeBroker.start(options);
  cleanUps.push(() => broker.close());
  return broker;
}

/** Checks too that `verify` rejects exactly when the report is no success. */
export async function reportOf(options: VerifyOptions): Promise<VerificationReport> {
  const outcome = await verify(options).catch((error: unknown) => error);
  const isRejected = outcome instanceof VerificationError;
  const report = isRejected ? outcome.report : (outcome as VerificationReport);
  expect(report.success).toBe(!isRejected);
  return report;
}

export const statusesOf = ({ interactions }: VerificationReport): string[] => interactions.map(({ status }) => status);

export interface Ended {
  code: number | null;
  stdout: string;
  stderr: string;
  /** Both streams. */
  output: string;
}

interface Launch {
  cwd?: string;
  env?: Record<string, string>;
  detached?: boolean;
}

export function launch(file: string, args: string[], { env, ...options }: Launch = {}) {
  const own = Object.entries(process.env).filter(([name]) => !/^(PACT_|npm_|JEST_|FORCE_COLOR)/.test(name));
  const child: ChildProcess = spawn(file, args, {
    ...options,
    env: { ...Object.fromEntries(own), NO_COLOR: '1', ...env },
  });
  cleanUps.push(() => child.kill('SIGKILL'));
  const ended = Promise.all([text(child.stdout!), text(child.stderr!), once(child, 'close')]).then(
    ([stdout, stderr, [code]]): Ended => ({ code, stdout, stderr, output: stdout + stderr }),
  );
  return { child, ended };
}

export function handfast(args: string[], options?: Launch): Promise<Ended> {
  return launch(process.execPath, [MAIN, ...args], options).ended;
}

export function verifyCommand(pact: string, url: string, ...flags: string[]): Promise<Ended> {
  return handfast(['verify', pact, '--provider-base-url', url, ...flags]);
}

export function statesFile(source: string, name = 'states.cjs'): string {
  return join(folderWith({ [name]: source }), name);
}

/** A promise, and the function that fulfils it. */
export function signal(): { happened: Promise<void>; fire: () => void } {
  let fire = (): void => undefined;
  return { happened: new Promise((resolve) => (fire = resolve)), fire };
}
