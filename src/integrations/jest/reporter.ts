import { resolve } from 'node:path';
import { checkOutputOptions, type OutputOptions } from '../../record/output/options';
import { describeRecording } from '../../record/output/outcome';
import { appendToSpool, COMMAND_VARIABLE, Spool, SPOOL_VARIABLE, type RunSummary } from '../../record/output/spool';
import { messageOf } from '../../support/errors';
import { printableLines } from '../../support/text';
import { summariseRun, type JestConfig, type JestContext, type JestResults } from './summarise-run';

/** Writes the pact files after a whole, passing Jest run. Add `'handfast/jest'` to `reporters`. */
class HandfastReporter {
  private readonly options: OutputOptions;
  private spool: Spool | undefined;
  private error: Error | undefined;

  constructor(
    private readonly config: JestConfig,
    options: OutputOptions = {},
  ) {
    const { pactDir, ...others } = checkOutputOptions(options);
    this.options = {
      ...others,
      ...(pactDir && { pactDir: resolve(config.rootDir, pactDir.replace('<rootDir>', '.')) }),
    };
  }

  /** Jest starts its workers after this, so they inherit the variable. */
  onRunStart(): void {
    if (process.env[COMMAND_VARIABLE]) return;
    this.spool = new Spool();
    process.env[SPOOL_VARIABLE] = this.spool.folder;
  }

  async onRunComplete(contexts: Set<JestContext>, results: JestResults): Promise<void> {
    const folder = process.env[SPOOL_VARIABLE];
    if (folder === undefined) return;
    const { spool } = this;
    try {
      const options = { ...(spool && { pactDir: resolve(this.config.rootDir, 'pacts') }), ...this.options };
      const summary = { ...summariseRun(this.config, [...contexts], results, process.argv), options };
      appendToSpool(folder, { type: 'run', summary });
      if (spool) await this.write(spool, summary);
    } catch (error) {
      this.fail(`Handfast: ${messageOf(error)}`.split('\n'));
    } finally {
      spool?.remove();
      if (spool) delete process.env[SPOOL_VARIABLE];
    }
  }

  /** Jest fails the run if this returns an error. */
  getLastError(): Error | undefined {
    return this.error;
  }

  private async write(spool: Spool, summary: RunSummary): Promise<void> {
    const { finishRecording } = await import('../../record/output/finish');
    const outcome = await finishRecording(spool, summary);
    if (outcome.result === 'variants-missing') this.fail(describeRecording(outcome));
    else say(describeRecording(outcome));
  }

  private fail(lines: string[]): void {
    say(lines);
    this.error = new Error(lines.join('\n'));
  }
}

function say(lines: string[]): void {
  process.stderr.write(`${printableLines(lines)}\n`);
}

export = HandfastReporter;
