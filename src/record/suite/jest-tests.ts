import { spawnSync } from 'node:child_process';
import { SPOOL_VARIABLE } from '../output/spool';

/** A test runner's process, as it was started. */
export interface RunnerCall {
  program: string;
  args: string[];
  cwd: string;
}

const CONFIG_FLAG = /^(-c|--config|--root-?dir)(=|$)/i;

/**
 * The files that Jest's config takes for tests, whatever the command picked among them. One that the config leaves out
 * belongs to another suite. Undefined for any other runner, and if Jest will not say.
 */
export function listJestTests({ program, args, cwd }: RunnerCall): string[] | undefined {
  if (!/[/\\]jest(\.js)?$/.test(program)) return undefined;
  const isValue = (index: number): boolean =>
    CONFIG_FLAG.test(args[index - 1] ?? '') && !args[index - 1]?.includes('=');
  const config = args.filter((word, index) => CONFIG_FLAG.test(word) || isValue(index));
  const env = { ...process.env, [SPOOL_VARIABLE]: undefined };
  const { stdout } = spawnSync(process.execPath, [program, ...config, '--listTests', '--json'], {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  try {
    const files: unknown = JSON.parse(stdout);
    return Array.isArray(files) && files.length > 0 ? files.map(String) : undefined;
  } catch {
    return undefined;
  }
}
