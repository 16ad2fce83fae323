/** What the reporters for Jest and Vitest have in common. */
import { resolve } from 'node:path';
import { messageOf } from '../../support/errors';
import { printableLines } from '../../support/text';
import { checkOutputOptions, type OutputOptions } from './options';
import { describeRecording } from './outcome';
import { appendToSpool, COMMAND_VARIABLE, Spool, SPOOL_VARIABLE, type RunSummary } from './spool';

/** One test run, as a reporter sees it. Under `handfast record` it only reports, and the command writes. */
export class ReportedRun {
  private readonly options: OutputOptions;
  private spool: Spool | undefined;

  constructor(reporter: string, options: object) {
    this.options = checkOutputOptions(reporter, options);
  }

  /** Must come before the runner starts its workers, which inherit the variable. */
  begin(): void {
    if (process.env[COMMAND_VARIABLE]) return;
    this.spool ??= new Spool();
    process.env[SPOOL_VARIABLE] = this.spool.folder;
  }

  /** Resolves to an error if the test run has to fail. */
  async end(summarise: () => Omit<RunSummary, 'options'>): Promise<Error | undefined> {
    const { spool } = this;
    const folder = process.env[SPOOL_VARIABLE];
    if (folder === undefined) return undefined;
    try {
      const seen = summarise();
      const { pactDir, ...others } = this.options;
      const options = { ...others, ...(pactDir && { pactDir: resolve(seen.root, pactDir.replace('<rootDir>', '.')) }) };
      const summary = { ...seen, options, isAlone: spool !== undefined };
      appendToSpool(folder, { type: 'run', summary });
      if (spool === undefined) return undefined;
      const outcome = await (await import('./finish')).finishRecording(spool, () => summary);
      const isUnchecked = options.check === true && outcome.result !== 'up-to-date';
      return say(describeRecording(outcome), isUnchecked || outcome.result === 'variants-missing');
    } catch (error) {
      return say(`Handfast: ${messageOf(error)}`.split('\n'), true);
    } finally {
      spool?.remove();
      if (spool) delete process.env[SPOOL_VARIABLE];
      this.spool = undefined;
    }
  }
}

function say(lines: string[], isFailure: boolean): Error | undefined {
  process.stderr.write(`${printableLines(lines)}\n`);
  return isFailure ? new Error(lines.join('\n')) : undefined;
}
