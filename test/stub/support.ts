import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { StubFlags } from '../../src/cli/contracts/stub/flags';
import { startStub } from '../../src/cli/contracts/stub/start';

const cleanUps: (() => unknown)[] = [];
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

export const rule = (match: string, more: object = {}): object => ({ matchers: [{ match, ...more }] });
export const regex = (pattern: string): object => rule('regex', { regex: pattern });

/** By default it answers `GET /a` with its description. */
export function interaction(description: string, request: object = {}, response: object = {}, ...states: string[]) {
  return {
    description,
    providerStates: states.map((name) => ({ name })),
    request: { method: 'GET', path: '/a', ...request },
    response: { status: 200, body: description, ...response },
  };
}

export function pactText(interactions: object[], { consumer = 'web', provider = 'shop', version = '3.0.0' } = {}) {
  const metadata = { pactSpecification: { version } };
  return JSON.stringify({ consumer: { name: consumer }, provider: { name: provider }, interactions, metadata });
}

export function folderWith(files: Record<string, string>): string {
  const folder = mkdtempSync(join(tmpdir(), 'handfast-stub-'));
  cleanUps.push(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

export async function started(sources: string[], flags: StubFlags = {}) {
  const log: string[] = [];
  let onLog = () => {};
  const { url, stop } = await startStub(sources, { port: 0, ...flags }, (...lines) => {
    log.push(...lines);
    onLog();
  });
  cleanUps.push(stop);
  async function send(line: string, headers: OutgoingHttpHeaders = {}, body?: string | Buffer) {
    const [method, path] = line.split(' ');
    const sent = request(url, { method, path, headers }).end(body);
    const [response] = (await once(sent, 'response')) as [IncomingMessage];
    const bytes = await buffer(response);
    return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
  }
  async function logged(text: string): Promise<void> {
    while (!log.some((line) => line.includes(text))) await new Promise<void>((resolve) => (onLog = resolve));
  }
  return { url, log, send, logged };
}

export function serving(interactions: object[], flags?: StubFlags) {
  return started([folderWith({ 'pact.json': pactText(interactions) })], flags);
}
