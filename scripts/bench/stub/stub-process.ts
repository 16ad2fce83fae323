import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request, type IncomingMessage } from 'node:http';
import { connect, createServer, type AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { PACT } from '../../conformance/gate/official-cli';
import { HANDFAST } from '../measure';
import type { Call } from './kinds';

export interface StubProcess {
  pid: number;
  send(call: Call): Promise<{ status: number; body: string }>;
  stop(): Promise<void>;
}

const START_LIMIT_MS = 60_000;

/** Neither logs the requests that it serves. */
const COMMANDS = {
  Handfast: (folder: string) => [process.execPath, HANDFAST, 'stub', folder],
  official: (folder: string) => [
    ...[PACT, 'stub', '--dir', folder, '--loglevel', 'error'],
    ...['--provider-state-header-name', 'X-Pact-Provider-State'],
  ],
};

export async function startStub(tool: keyof typeof COMMANDS, folder: string): Promise<StubProcess> {
  const port = await freePort();
  const [program = '', ...args] = COMMANDS[tool](folder);
  const child = spawn(program, [...args, '--port', String(port)], {
    env: { PACT_DO_NOT_TRACK: 'true' },
    stdio: 'ignore',
  });
  const ended = once(child, 'exit');
  const agent = new Agent({ keepAlive: true });
  const stop = async (): Promise<void> => {
    agent.destroy();
    child.kill('SIGKILL');
    await ended;
  };
  for (const deadline = performance.now() + START_LIMIT_MS; !(await isOpen(port)); await setTimeout(20)) {
    if (child.exitCode === null && performance.now() < deadline) continue;
    await stop();
    throw new Error(`The ${tool} stub did not start.`);
  }
  const send: StubProcess['send'] = async ({ body, ...call }) => {
    const sent = request({ host: '127.0.0.1', port, agent, ...call }).end(body);
    const [response] = (await once(sent, 'response')) as [IncomingMessage];
    return { status: response.statusCode ?? 0, body: await text(response) };
  };
  return { pid: child.pid ?? 0, send, stop };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function isOpen(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
