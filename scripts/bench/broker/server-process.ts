import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { HANDFAST } from '../measure';

export interface ServerProcess {
  url: string;
  pid: number;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** The real `handfast serve`, on loopback and a free port. */
export async function serve(database: string, program = HANDFAST): Promise<ServerProcess> {
  const args = [program, 'serve', '--port', '0', '--database', database];
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(PACT_BROKER|HANDFAST)_/.test(name)),
  );
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(child, 'exit');
  const stop = async (signal?: NodeJS.Signals): Promise<void> => {
    child.kill(signal);
    await ended;
  };
  return new Promise((resolve, reject) => {
    ended.then(() => reject(new Error('The server ended before it listened.')), reject);
    createInterface(child.stdout).on('line', (line) => {
      if (!line.includes('"event":"listening"')) return;
      resolve({ url: (JSON.parse(line) as { url: string }).url, pid: child.pid ?? 0, stop });
    });
  });
}
