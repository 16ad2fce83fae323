import { fork, type ChildProcess } from 'node:child_process';
import { clearTimeout, setTimeout } from 'node:timers';
import type { Comparison } from './comparison';
import type { UsageOutcome, UsageSources } from './stored-usage';

export type CheckerJob =
  /** Without a pact, the document is only read. */
  { document: string; pact?: string } | { usage: UsageSources; field?: string };

export type CheckerReply =
  | { type: 'read' }
  | { type: 'compared'; comparison: Comparison }
  | { type: 'usage'; outcome: UsageOutcome }
  /** The document or the pact is at fault, and will be next time too. */
  | { type: 'refused'; cause: string }
  /** The cause follows "The checker". */
  | { type: 'stopped'; cause: string };

const IDLE_MS = 60_000;

/** Runs one job at a time in a child process, so that no document or pact can hang or crash the broker. */
export class Checker {
  private child: ChildProcess | undefined;
  private idleTimer: NodeJS.Timeout | undefined;
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(private readonly limits = { timeoutMs: 20_000, memoryMb: 1024 }) {}

  run(job: CheckerJob): Promise<CheckerReply> {
    const turn = this.lastTurn.then(() => this.runNow(job));
    this.lastTurn = turn.catch(() => undefined);
    return turn;
  }

  private async runNow(job: CheckerJob): Promise<CheckerReply> {
    clearTimeout(this.idleTimer);
    if (!this.child?.connected) this.child = this.start();
    const reply = await exchange(this.child, job, this.limits.timeoutMs);
    if (reply.type === 'stopped') this.stop();
    else this.idleTimer = setTimeout(() => this.stop(), IDLE_MS).unref();
    return reply;
  }

  private start(): ChildProcess {
    const child = fork(require.resolve('./checker-main'), [], {
      execArgv: [`--max-old-space-size=${this.limits.memoryMb}`],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      env: { SystemRoot: process.env.SystemRoot },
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

function exchange(child: ChildProcess, job: CheckerJob, timeoutMs: number): Promise<CheckerReply> {
  return new Promise((resolve) => {
    const settle = (reply: CheckerReply): void => {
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

export const checker = new Checker();
