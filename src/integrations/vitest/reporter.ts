import { resolve } from 'node:path';
import type { OutputOptions } from '../../record/output/options';
import { ReportedRun } from '../../record/output/reported-run';

// The parts of Vitest's types that are used, so that Handfast's own types do not need Vitest installed.
interface VitestConfig {
  root: string;
  watch: boolean;
  shard?: { index: number; count: number };
}

interface VitestTest {
  fullName: string;
  options: { mode: string };
  result(): { state: string };
}

interface VitestModule {
  moduleId: string;
  state(): string;
  children: { allTests(): Iterable<VitestTest> };
}

/** Writes the pact files after a whole, passing Vitest run. Add `'handfast/vitest'` to `test.reporters`. */
class HandfastReporter {
  private readonly run: ReportedRun;
  private config: VitestConfig = { root: process.cwd(), watch: false };

  constructor(options: OutputOptions = {}) {
    this.run = new ReportedRun('handfast/vitest', options);
  }

  onInit({ config }: { config: VitestConfig }): void {
    this.config = config;
    // In watch mode the workers outlive a run, and with it the folder that they were told to record into.
    if (!config.watch) this.run.begin();
  }

  async onTestRunEnd(modules: readonly VitestModule[], errors: readonly unknown[], reason: string): Promise<void> {
    const { root, watch, shard } = this.config;
    const error = await this.run.end(() => ({
      root: resolve(root),
      hasFailed: reason !== 'passed' || errors.length > 0 || modules.some((module) => module.state() === 'failed'),
      unrecordable: watch ? 'Vitest is in watch mode' : undefined,
      shard,
      filesLeftOut: [],
      ran: modules.map(({ moduleId, children }) => ({
        file: resolve(moduleId),
        skipped: [...children.allTests()].find(
          (test) => test.result().state !== 'passed' && test.options.mode !== 'todo',
        )?.fullName,
      })),
    }));
    if (error !== undefined) process.exitCode = 1;
  }
}

export = HandfastReporter;
