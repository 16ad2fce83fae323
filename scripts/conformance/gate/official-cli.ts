import { execFile } from 'node:child_process';
import { devNull } from 'node:os';
import { dirname, join } from 'node:path';
import type { CommandRun } from './run-broker-command';

const platform = `${process.platform === 'win32' ? 'windows' : process.platform}-${process.arch}`;
export const PACT = join(
  dirname(require.resolve(`@pact-foundation/pact-cli-${platform}/package.json`)),
  'standalone',
  'pact',
);

/** Reading the system's certificates would double the cost of a run, and loopback needs none. */
export const NO_CERTIFICATES = { SSL_CERT_FILE: devNull, SSL_CERT_DIR: devNull };

/** Runs the official `pact` program, such as `broker publish …`. It sees no variable but those given. */
export function runOfficialCli(args: string[], variables: Record<string, string> = {}): Promise<CommandRun> {
  const env = {
    PACT_DO_NOT_TRACK: 'true',
    PACT_BROKER_HTTP_RETRIES: '1',
    NO_COLOR: '1',
    ...NO_CERTIFICATES,
    ...variables,
  };
  return new Promise((resolve) => {
    execFile(PACT, args, { env, timeout: 50_000 }, (error, stdout, stderr) => {
      resolve({ exitCode: error === null ? 0 : typeof error.code === 'number' ? error.code : -1, stdout, stderr });
    });
  });
}
