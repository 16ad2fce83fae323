import { spawnSync } from 'node:child_process';
import { HANDFAST } from './measure';

const ROUNDS = 31;

const STARTS: Record<string, string[]> = {
  'node -e ""': ['-e', ''],
  'handfast --help': [HANDFAST, '--help'],
  'handfast verify --help': [HANDFAST, 'verify', '--help'],
  'handfast can-i-deploy --help': [HANDFAST, 'can-i-deploy', '--help'],
};

/** The commands take turns, so that a busy moment slows them alike. */
export function benchStart(): Promise<void> {
  console.log(`Starting, median of ${ROUNDS}`);
  const runs = Object.entries(STARTS).map(([label, args]) => ({ label, args, times: [] as number[] }));
  for (let round = 0; round < ROUNDS; round += 1) for (const { args, times } of runs) times.push(millisecondsOf(args));

  let bare: number | undefined;
  for (const { label, times } of runs) {
    const median = times.toSorted((a, b) => a - b)[(ROUNDS - 1) / 2] ?? NaN;
    bare ??= median;
    console.log(
      `  ${label.padEnd(34)}${median.toFixed(0).padStart(6)} ms  ${(median / bare).toFixed(1)} times a bare start`,
    );
  }
  return Promise.resolve();
}

function millisecondsOf(args: string[]): number {
  // Extra certificates slow a bare start too, which would flatter the ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };
  const started = performance.now();
  const { status } = spawnSync(process.execPath, args, { env });
  if (status !== 0) throw new Error(`${args.join(' ')} failed.`);
  return performance.now() - started;
}
