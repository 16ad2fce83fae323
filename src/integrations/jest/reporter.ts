import type { OutputOptions } from '../../record/output/options';
import { ReportedRun } from '../../record/output/reported-run';
import { summariseRun, type JestConfig, type JestContext, type JestResults } from './summarise-run';

/** Writes the pact files after a whole, passing Jest run. Add `'handfast/jest'` to `reporters`. */
class HandfastReporter {
  private readonly run: ReportedRun;
  private error: Error | undefined;

  constructor(
    private readonly config: JestConfig,
    options: OutputOptions = {},
  ) {
    this.run = new ReportedRun('handfast/jest', options);
  }

  onRunStart(): void {
    this.run.begin();
  }

  async onRunComplete(contexts: Set<JestContext>, results: JestResults): Promise<void> {
    const { config } = this;
    this.error = await this.run.end(() => ({
      root: config.rootDir,
      ...summariseRun(config, [...contexts], results, process.argv),
    }));
  }

  /** Jest fails the run if this returns an error. */
  getLastError(): Error | undefined {
    return this.error;
  }
}

export = HandfastReporter;
