import { fork, type ChildProcess } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../support/errors';
import { SECRET_NAMES_VARIABLE } from '../support/secret-names';

export interface Limits {
  timeoutMs: number;
  memoryMb: number;
}

/** The cause follows the worker's name, as in "The checker took longer…". */
export interface Stopped {
  type: 'stopped';
  cause: string;
}

const IDLE_MS = 60_000;

/** Runs one job at a time in a child process, so that no document or pact can hang or crash the broker. */
export class ChildWorker<Job extends object, Reply extends { type: string }> {
  private child: ChildProcess | undefined;
  private childMemoryMb = 0;
  private idleTimer: NodeJS.Timeout | undefined;
  private lastTurn: Promise<unknown> = Promise.resolve();

  /** `main` is a module that calls `answerJobs`. */
  constructor(
    private readonly main: () => string,
    protected readonly limits: Limits,
  ) {}

  run(job: Job): Promise<Reply | Stopped> {
    const turn = this.lastTurn.then(() => this.runNow(job));
    this.lastTurn = turn.catch(() => undefined);
    return turn;
  }

  protected limitsFor(_job: Job): Limits {
    return this.limits;
  }

  private async runNow(job: Job): Promise<Reply | Stopped> {
    clearTimeout(this.idleTimer);
    const { timeoutMs, memoryMb } = this.limitsFor(job);
    if (memoryMb > this.childMemoryMb) this.stop();
    if (!this.child?.connected) this.child = this.start(memoryMb);
    const reply = await exchange<Reply>(this.child, job, timeoutMs);
    if (reply.type === 'stopped') this.stop();
    else this.idleTimer = setTimeout(() => this.stop(), IDLE_MS).unref();
    return reply;
  }

  private start(memoryMb: number): ChildProcess {
    this.childMemoryMb = memoryMb;
    const main = this.main();
    // A script that runs Handfast from its source has a loader, which the child needs too.
    const loader = main.endsWith('.ts') ? process.execArgv : [];
    const child = fork(main, [], {
      execArgv: [...loader, `--max-old-space-size=${memoryMb}`],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      env: { SystemRoot: process.env.SystemRoot, [SECRET_NAMES_VARIABLE]: process.env[SECRET_NAMES_VARIABLE] },
    });
    // An idle child holds nothing open. During a job, its timer does.
    child.on('error', () => undefined).unref();
    child.channel?.unref();
    return child;
  }

  private stop(): void {
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }
}

function exchange<Reply>(child: ChildProcess, job: object, timeoutMs: number): Promise<Reply | Stopped> {
  return new Promise((resolve) => {
    const settle = (reply: Reply | Stopped): void => {
      clearTimeout(timer);
      child.off('message', settle).off('exit', onExit).off('error', onError);
      resolve(reply);
    };
    const stop = (cause: string): void => settle({ type: 'stopped', cause });
    const onExit = (code: number | null, signal: string | null): void =>
      stop(`ran out of memory or crashed (${signal ?? `exit code ${code}`})`);
    const onError = ({ message }: Error): void => stop(`could not be reached (${message})`);
    const timer = setTimeout(() => stop(`took longer than its ${timeoutMs / 1000} s`), timeoutMs);
    child.on('message', settle).on('exit', onExit).on('error', onError).send(job);
  });
}

/** On a thread of its own, because a runaway pattern would keep this one from noticing that the parent is gone. */
const WATCH_PARENT = `setInterval(() => {
  try { process.kill(${process.ppid}, 0); } catch { process.kill(process.pid, 'SIGKILL'); }
}, 1000);`;

/** The child's side. */
export function answerJobs<Job>(work: (job: Job) => Promise<{ type: string }>): void {
  new Worker(WATCH_PARENT, { eval: true }).unref();
  process.on('message', (job: Job) => {
    void work(job)
      .catch((error: unknown): Stopped => ({ type: 'stopped', cause: `failed (${messageOf(error)})` }))
      .then((reply) => process.send?.(reply));
  });
}
