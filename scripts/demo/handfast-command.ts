import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';

export const ROOT = join(__dirname, '../..');

const manifest = require.resolve('handfast/package.json');
const COMMAND = join(dirname(manifest), 'dist/cli/main.js');

export interface Outcome {
  exitCode: number | null;
  /** Standard output and standard error, as they came. */
  lines: string[];
}

/** Runs the real command. Pact's variables are left out, so that the demo never reaches the user's own broker. */
export function handfast(args: string[], variables: Record<string, string> = {}): Promise<Outcome> {
  return node([COMMAND, ...args], variables);
}

export function jest(config: string): Promise<Outcome> {
  return node([require.resolve('jest/bin/jest'), '--config', config], { PACT_DO_NOT_TRACK: 'true' });
}

async function node(args: string[], variables: Record<string, string>): Promise<Outcome> {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PACT_|HANDFAST_)/.test(name));
  const child = spawn(process.execPath, args, {
    cwd: ROOT,
    env: { ...Object.fromEntries(inherited), FORCE_COLOR: '0', ...variables },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text: string) => (output += text));
  await once(child, 'close');
  return { exitCode: child.exitCode, lines: output.split(/\r?\n/).filter((line) => line !== '') };
}
