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
    /** `any-request`: it had worked before, so its memory may have been filled, or it killed, in the meantime. */
    readonly blame: 'nothing' | 'this-request' | 'any-request',
  ) {
    super(message);
  }
}

const START_TIMEOUT_MS = 60_000;

/** One child process, which takes one request at a time. After any failure it is dead. */
export class EngineProcess {
  private readonly folder = mkdtempSync(join(tmpdir(), 'handfast-engine-'));
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private readonly ready: Promise<JudgeReply>;
  private deliver: ((reply: JudgeReply) => void) | undefined;
  private ending: JudgeReply | undefined;
  private hasWorked = false;

  constructor(private readonly limits: EngineLimits) {
    const noCertificates = join(this.folder, 'none.pem');
    writeFileSync(noCertificates, '');
    this.child = fork(require.resolve('./judge-process'), [this.folder, String(limits.memoryMb)], {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      // Nothing of ours is inherited: no proxy, no filter variable, no credential. The engine would reload the
      // system's certificates for each interaction, and on loopback it needs none.
      env: {
        ...inherited('SystemRoot', 'TZ', 'LD_LIBRARY_PATH', 'XDG_DATA_DIRS', 'ELECTRON_RUN_AS_NODE'),
        PACT_DO_NOT_TRACK: 'true',
        NO_PROXY: '*',
        SSL_CERT_FILE: noCertificates,
        SSL_CERT_DIR: join(this.folder, 'none'),
      },
    });
    this.child.on('message', (reply: JudgeReply) => {
      if (reply.type === 'stopped') this.ending = reply;
      this.deliver?.(reply);
    });
    this.ended = new Promise<string>((resolve) => {
      this.child.once('close', (code, signal) => resolve(`crashed (${signal ?? `exit code ${code}`})`));
      this.child.on('error', (error) => resolve(`could not be reached (${error.message})`));
    }).then((reason) => {
      this.ending ??= { type: 'stopped', reason };
      this.deliver?.(this.ending);
    });
    this.ready = this.nextReply(START_TIMEOUT_MS);
  }

  async run(request: JudgeRequest): Promise<Replayed[]> {
    const greeting = await this.ready;
    if (greeting.type === 'stopped') throw new EngineStopped(greeting.reason, 'nothing');
    const replying = this.nextReply(this.limits.timeoutMs);
    this.child.send(request);
    const reply = await replying;
    if (reply.type === 'done') {
      this.hasWorked = true;
      return reply.results;
    }
    if (reply.type === 'ready') throw new EngineStopped('answered out of turn', 'nothing');
    throw new EngineStopped(reply.reason, this.hasWorked && !reply.isLate ? 'any-request' : 'this-request');
  }

  async close(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
    rmSync(this.folder, { recursive: true, force: true });
  }

  private nextReply(timeoutMs: number): Promise<JudgeReply> {
    let timer: NodeJS.Timeout | undefined;
    return new Promise<JudgeReply>((resolve) => {
      const late: JudgeReply = { type: 'stopped', reason: `took longer than its ${timeoutMs / 1000} s`, isLate: true };
      // If this process was the busy one, the reply may be waiting to be read. It gets one turn to arrive.
      timer = setTimeout(() => setImmediate(resolve, late), timeoutMs);
      // Not `ended.then`, which would keep every reply for as long as the process lives.
      this.deliver = resolve;
      if (this.ending !== undefined) resolve(this.ending);
    }).finally(() => clearTimeout(timer));
  }
}

function inherited(...names: string[]): NodeJS.ProcessEnv {
  return Object.fromEntries(names.map((name) => [name, process.env[name]]));
}
