import { spawn } from 'cross-spawn';
import { codedError, codeOf, messageOf } from '../../support/errors';
import { parseShard, type OutputOptions, type Shard } from './options';
import type { RecordingOutcome } from './outcome';
import { COMMAND_VARIABLE, entriesOf, Spool, SPOOL_VARIABLE } from './spool';

export interface CommandToRecord {
  command: string[];
  shard?: Shard;
  options: OutputOptions;
}

/** Runs a test command, and writes the pacts that its tests record. */
export async function recordCommand({ command, shard, options }: CommandToRecord): Promise<RecordingOutcome> {
  const spool = new Spool();
  try {
    const passing = run(command, {
      ...process.env,
      [SPOOL_VARIABLE]: spool.folder,
      [COMMAND_VARIABLE]: 'true',
      NODE_OPTIONS:
        `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(require.resolve('./preload'))}`.trim(),
    });
    // Loaded while the tests start.
    const [hasPassed, { finishRecording }] = await Promise.all([passing, import('./finish')]);
    return await finishRecording(spool, (entries) => {
      const words = [...command, ...entriesOf(entries, 'runner').flatMap(({ call }) => call.args)];
      return {
        root: process.cwd(),
        hasFailed: !hasPassed,
        narrowed: narrowingFlag(words),
        filesLeftOut: [],
        shard: shard ?? parseShard(/(?:^| )--(?:test-)?shard[= ](\S+)/.exec(words.join(' '))?.[1] ?? ''),
        options,
      };
    });
  } finally {
    spool.remove();
  }
}

/** As Jest, Vitest, Mocha and node:test spell them. One name may stand for many tests, so the source cannot tell. */
const NARROWING =
  /^(-t|-g|--(testNamePattern|test-name-pattern|test-skip-pattern|test-only|grep|fgrep|changed|watch|watchAll))(=|$)/;

function narrowingFlag(command: string[]): string | undefined {
  const flag = command.map((word) => NARROWING.exec(word)?.[1]).find((name) => name !== undefined);
  return flag && `the command has ${flag}`;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

async function run([program = '', ...args]: string[], env: NodeJS.ProcessEnv): Promise<boolean> {
  const child = spawn(program, args, { stdio: 'inherit', env });
  let wasInterrupted = false;
  const passOn = (signal: NodeJS.Signals): void => {
    wasInterrupted = true;
    child.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, passOn);
  try {
    const code = await new Promise((resolve, reject) => child.once('exit', resolve).once('error', reject));
    return code === 0 && !wasInterrupted;
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? 'there is no such command' : messageOf(error);
    throw codedError('command-not-started', `Cannot run ${program}: ${cause}.`);
  } finally {
    for (const signal of SIGNALS) process.off(signal, passOn);
  }
}
