/**
 * The child process in which the engine's verifier runs. The provider's answers are already known, so the engine
 * replays against a loopback server that hands them back. It never sees the provider, its states or a credential.
 */
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fromRawHeaders, toPairs } from '../../core/pact/model';
import { messageOf } from '../../support/errors';
import type { EngineMismatch } from '../mismatches';
import { nativeEngine } from '../native';
import type { JudgeReply, JudgeRequest, Replayed } from './judge-protocol';

const [folder = '', memoryLimit = ''] = process.argv.slice(2);
const MEMORY_CHECK_MS = 10;

let current: JudgeRequest = { replays: [], capture: false };
let captured: Replayed['request'];

const gateway = createServer((request, response) => {
  const { answer } = current.replays[current.capture ? 0 : Number(request.url?.slice(1))] ?? {};
  const send = (): void => {
    if (answer === undefined) return void response.destroy();
    response.sendDate = false;
    response.writeHead(answer.status, answer.headers.flat()).end(Buffer.from(answer.body, 'base64'));
  };
  if (!current.capture) return send();
  void buffer(request).then((body) => {
    captured = {
      url: request.url ?? '',
      headers: toPairs(fromRawHeaders(request.rawHeaders)),
      body: body.toString('base64'),
    };
    send();
  });
});

interface EngineReport {
  errors: { mismatch: { interactionId?: string; message?: string; mismatches?: EngineMismatch[] } }[];
  interactionResults: { interactionId?: string; result: string }[];
}

async function runEngine({ replays }: JudgeRequest): Promise<EngineReport> {
  const interactions = replays.map(
    ({ request, response }, id) =>
      `{"type":"Synchronous/HTTP","_id":"${id}","description":"${id}","request":${request},"response":${response}}`,
  );
  const file = join(folder, 'pact.json');
  const parties = '"consumer":{"name":"consumer"},"provider":{"name":"provider"}';
  writeFileSync(
    file,
    `{${parties},"metadata":{"pactSpecification":{"version":"4.0"}},"interactions":[${interactions.join()}]}`,
  );

  const engine = nativeEngine();
  const verifier = engine.pactffiVerifierNewForApplication('handfast', '1');
  try {
    engine.pactffiVerifierSetProviderInfo(
      verifier,
      'provider',
      'http',
      '127.0.0.1',
      (gateway.address() as AddressInfo).port,
      '/',
    );
    // The parent has the time limit. The engine's own would fail an interaction on a busy machine.
    engine.pactffiVerifierSetVerificationOptions(verifier, false, 3_600_000);
    engine.pactffiVerifierAddFileSource(verifier, file);
    await new Promise((resolve) => engine.pactffiVerifierExecute(verifier, resolve));
    return JSON.parse(engine.pactffiVerifierJson(verifier)) as EngineReport;
  } finally {
    engine.pactffiVerifierShutdown(verifier);
  }
}

async function judge(request: JudgeRequest): Promise<Replayed[]> {
  [current, captured] = [request, undefined];
  const { errors, interactionResults } = await runEngine(request);
  return request.replays.map((_, index) => {
    const id = String(index);
    const own = errors
      .map(({ mismatch }) => mismatch)
      .filter(({ interactionId }) => !interactionId || interactionId === id);
    const saysOk = interactionResults.some(({ interactionId, result }) => interactionId === id && result === 'OK');
    return {
      request: captured,
      ...(saysOk && own.length === 0 && { passed: true }),
      mismatches: own.flatMap(({ mismatches = [] }) => mismatches),
      error: own.find(({ message }) => message)?.message?.replace(/^Failed to load pact '.*?' - /, ''),
    };
  });
}

function reply(message: JudgeReply, then?: () => void): void {
  process.send?.(message, undefined, undefined, () => then?.());
}

/** An ordinary exit would wait for the engine's thread, which may never end. */
function die(): void {
  rmSync(folder, { recursive: true, force: true });
  process.kill(process.pid, 'SIGKILL');
}

function stop(reason: string): void {
  reply({ type: 'stopped', reason }, die);
}

process.on('disconnect', die);
// A signal may reach the whole process group. The parent decides when this process is done.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
process.on('message', (request: JudgeRequest) => {
  judge(request).then(
    (results) => reply({ type: 'done', results }),
    (error: unknown) => stop(`failed (${messageOf(error)})`),
  );
});
setInterval(() => {
  if (!process.connected) die();
  if (process.memoryUsage.rss() > Number(memoryLimit) * 2 ** 20) stop(`used more than its ${memoryLimit} MB of memory`);
}, MEMORY_CHECK_MS);

once(gateway.listen(0, '127.0.0.1'), 'listening')
  .then(() => {
    nativeEngine();
    reply({ type: 'ready' });
  })
  .catch((error: unknown) => stop(`could not start (${messageOf(error)})`));
