import { fork, type ChildProcess } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { clearTimeout, setImmediate, setTimeout } from 'node:timers';
import type { JudgeReply, JudgeRequest, Replayed } from './judge-protocol';

export interface EngineLimits {
  timeoutMs: number;
  memoryMb: number;
}

/** The engine was stopped or died. The message follows "The Pact engine". */
export class EngineStopped extends Error {
  constructor(
    message: string,
    /** False if it never got as far as looking at an interaction. */
    readonly hadStarted: boolean,
  ) {
    super(message);
  }
}

const START_TIMEOUT_MS = 60_000;

/** One child process, which takes one request at a time. After any failure it is dead. */
export class EngineProcess {
  private readonly folder = mkdtempSync(join(tmpdir(), 'handfast-engine-'));
  private readonly child: ChildProcess;
  private readonly ended: Promise<string>;
  private readonly ready: Promise<JudgeReply>;

  constructor(private readonly limits: EngineLimits) {
    const noCertificates = join(this.folder, 'none.pem');
    writeFileSync(noCertificates, '');
    this.child = fork(require.resolve('./judge-process'), [this.folder, String(limits.memoryMb)], {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      // Nothing of ours is inherited: no proxy, no filter variable, no credential. The engine would reload the
      // system's certificates for each interaction, and on loopback it needs none.
      env: {
        ...inherited('SystemRoot', 'LD_LIBRARY_PATH', 'XDG_DATA_DIRS', 'ELECTRON_RUN_AS_NODE'),
        PACT_DO_NOT_TRACK: 'true',
        NO_PROXY: '*',
        SSL_CERT_FILE: noCertificates,
        SSL_CERT_DIR: join(this.folder, 'none'),
      },
    });
    this.ended = new Promise((resolve) => {
      this.child.once('close', (code, signal) => resolve(`crashed (${signal ?? `exit code ${code}`})`));
      this.child.on('error', (error) => resolve(`could not be reached (${error.message})`));
    });
    this.ready = this.nextReply(START_TIMEOUT_MS);
  }

  async run(request: JudgeRequest): Promise<Replayed[]> {
    const greeting = await this.ready;
    if (greeting.type === 'stopped') throw new EngineStopped(greeting.reason, false);
    const replying = this.nextReply(this.limits.timeoutMs);
    this.child.send(request);
    const reply = await replying;
    if (reply.type === 'done') return reply.results;
    throw new EngineStopped(reply.type === 'stopped' ? reply.reason : 'answered out of turn', true);
  }

  async close(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
    rmSync(this.folder, { recursive: true, force: true });
  }

  private nextReply(timeoutMs: number): Promise<JudgeReply> {
    let timer: NodeJS.Timeout | undefined;
    return new Promise<JudgeReply>((resolve) => {
      const stopped = (reason: string): void => resolve({ type: 'stopped', reason });
      // If this process was the busy one, the reply may be waiting to be read. It gets one turn to arrive.
      timer = setTimeout(() => setImmediate(stopped, `took longer than its ${timeoutMs / 1000} s`), timeoutMs);
      this.child.once('message', (reply: JudgeReply) => resolve(reply));
      void this.ended.then(stopped);
    }).finally(() => clearTimeout(timer));
  }
}

function inherited(...names: string[]): NodeJS.ProcessEnv {
  return Object.fromEntries(names.map((name) => [name, process.env[name]]));
}
