import { fork, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import type { Outcome } from './target';

export interface Caps {
  /** For one input. */
  milliseconds: number;
  /** For the heap. */
  megabytes: number;
}

/** Runs inputs one at a time in a child process, which is replaced when it hangs, dies or is polluted. */
export class Sandbox {
  private child: ChildProcess | undefined;

  /** `module` exports `TARGETS`. */
  constructor(
    private readonly module: string,
    private readonly caps: Caps,
  ) {}

  async run(name: string, input: Buffer): Promise<Outcome> {
    const child = (this.child ??= await this.start());
    const { milliseconds, megabytes } = this.caps;
    const outcome = await new Promise<Outcome>((resolve) => {
      const settle = (result: Outcome): void => {
        clearTimeout(timer);
        child.off('message', settle).off('exit', died);
        resolve(result);
      };
      const lost = (signature: string, detail: string): void => {
        this.close();
        settle({ kind: 'finding', signature, detail });
      };
      const died = (): void => lost('a crash', `The process ended. Its heap may have ${megabytes} MB.`);
      const timer = setTimeout(() => lost('a hang', `No answer in ${milliseconds} ms.`), milliseconds);
      child.on('message', settle).on('exit', died).send({ name, input });
    });
    if (outcome.kind === 'finding' && outcome.signature === 'prototype pollution') this.close();
    return outcome;
  }

  close(): void {
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }

  private start(): Promise<ChildProcess> {
    const child = fork(join(__dirname, 'child.ts'), [this.module], {
      execArgv: [`--max-old-space-size=${this.caps.megabytes}`, '-r', require.resolve('tsx/cjs')],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    return new Promise((resolve, reject) => {
      child.once('message', () => resolve(child));
      child.once('exit', () => reject(new Error(`${this.module} could not be loaded.`)));
    });
  }
}
