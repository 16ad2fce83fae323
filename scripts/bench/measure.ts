import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Measurement {
  seconds: number;
  /** The sum of each process's own peak, which is never less than their peak together. Zero except on Linux. */
  megabytes: number;
  output: string;
}

const TIME_LIMIT_MS = 10 * 60_000;
const MEMORY_LIMIT_MB = 3000;
const SAMPLE_MS = 25;

export const HANDFAST = join(__dirname, '../../dist/cli/main.js');

export function workload(name: string): string {
  return join(__dirname, 'workloads', `${name}.js`);
}

/** Times a Node process from start to exit, with its children. */
export async function measure(args: string[]): Promise<Measurement> {
  const started = performance.now();
  const child = spawn(process.execPath, args, {
    // Extra certificates would slow the start of each Node process, and loopback needs none.
    env: { ...process.env, PACT_DO_NOT_TRACK: 'true', SCARF_ANALYTICS: 'false', NODE_EXTRA_CA_CERTS: undefined },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: TIME_LIMIT_MS,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk: Buffer) => (output += chunk.toString()));

  const peaks = new Map<string, number>();
  const megabytes = (): number => [...peaks.values()].reduce((sum, peak) => sum + peak, 0);
  const sampling = setInterval(() => {
    samplePeaks(String(child.pid), peaks);
    if (megabytes() > MEMORY_LIMIT_MB) child.kill('SIGKILL');
  }, SAMPLE_MS);
  await once(child, 'close').finally(() => clearInterval(sampling));

  if (child.exitCode !== 0) throw new Error(`${args.join(' ')} failed:\n${output.slice(-2000)}`);
  return { seconds: (performance.now() - started) / 1000, megabytes: megabytes(), output };
}

/** Of a process that is still running. */
export function peakMegabytes(pid: number): number {
  const peaks = new Map<string, number>();
  samplePeaks(String(pid), peaks);
  return peaks.get(String(pid)) ?? 0;
}

function samplePeaks(pid: string, peaks: Map<string, number>): void {
  try {
    const kilobytes = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    if (kilobytes !== undefined) peaks.set(pid, Number(kilobytes) / 1024);
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    for (const child of children) samplePeaks(child, peaks);
  } catch {
    // The process has just ended, or this is not Linux.
  }
}

/** The run with the median time, out of three. */
export async function median(run: () => Promise<Measurement>): Promise<Measurement> {
  const runs = [await run(), await run(), await run()] as const;
  return runs.toSorted((a, b) => a.seconds - b.seconds)[1] ?? runs[0];
}

export function row(label: string, { seconds, megabytes }: Measurement, remark = ''): void {
  console.log(
    `  ${label.padEnd(34)}${seconds.toFixed(2).padStart(7)} s${megabytes.toFixed(0).padStart(6)} MB  ${remark}`.trimEnd(),
  );
}

export function times(slower: Measurement, faster: Measurement): string {
  return `${(slower.seconds / faster.seconds).toFixed(1)} times`;
}
