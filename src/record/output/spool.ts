import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import type { Specification } from '../../core/pact/write';
import { codedError } from '../../support/errors';
import { realProcess } from '../../support/real-process';
import type { SourceLine } from '../call-site';
import type { RunnerCall } from '../suite/jest-tests';
import type { OutputOptions, Shard } from './options';

/** Tells test processes where to leave what they record. */
export const SPOOL_VARIABLE = 'HANDFAST_SPOOL';
/** Set by `handfast record`, which then writes the pacts in place of a reporter. */
export const COMMAND_VARIABLE = 'HANDFAST_RECORD_COMMAND';

export interface Recording {
  consumer: string;
  provider: string;
  /** The interaction as V4 JSON. */
  interaction: string;
  /** The test that made it, for messages. */
  test: string;
  /** What a test in pact-js's style asks for. The command's own flags overrule both. */
  dir?: string;
  spec?: Specification;
  isObserved?: boolean;
}

/** What a test runner knows of its run. */
export interface RunSummary {
  /** The folder of the project that it tests. */
  root: string;
  hasFailed: boolean;
  /** Why the run can never stand for the whole suite. */
  unrecordable?: string;
  /** How the user narrowed the run, which `whole` overrules. */
  narrowed?: string;
  /** Files with contract tests that did not run. */
  filesLeftOut: string[];
  /** From a reporter that does not know what was left out: the files that ran, and the first test that each skipped. */
  ran?: { file: string; skipped?: string }[];
  /** The reporter records by itself, so no other run adds to this one. */
  isAlone?: boolean;
  shard?: Shard;
  options: OutputOptions;
}

/** A `key` stands for an interaction's parties, description and states. */
export type SpoolEntry =
  | { type: 'begun'; id: string; pid: number; test: string; lines: SourceLine[]; testFile?: string }
  | { type: 'passed'; id: string; recordings: (Recording & { key: string })[] }
  | { type: 'failed'; id: string; keys: string[] }
  | { type: 'run'; summary: RunSummary }
  | { type: 'runner'; call: RunnerCall }
  | { type: 'exit'; pid: number; lines: SourceLine[] };

export function entriesOf<Type extends SpoolEntry['type']>(
  entries: readonly SpoolEntry[],
  type: Type,
): Extract<SpoolEntry, { type: Type }>[] {
  return entries.filter((entry): entry is Extract<SpoolEntry, { type: Type }> => entry.type === type);
}

// A test that mocks `fs` would otherwise pass, and its interactions would be missing from the pact.
const { openSync, writeSync, closeSync } = realProcess.getBuiltinModule('node:fs');

/** Each thread has a file of its own, so no two writers meet. */
export function appendToSpool(folder: string, entry: SpoolEntry): void {
  const line = Buffer.from(`${JSON.stringify(entry)}\n`);
  const file = openSync(join(folder, `${process.pid}-${threadId}.jsonl`), 'a');
  try {
    for (let written = 0; written < line.length;) written += writeSync(file, line, written);
  } finally {
    closeSync(file);
  }
}

/** A scratch folder that gathers one run's records from all of its processes. */
export class Spool {
  readonly folder = mkdtempSync(join(tmpdir(), 'handfast-'));
  readonly startedAt = Date.now();

  read(): SpoolEntry[] {
    return readdirSync(this.folder).flatMap((name) => {
      const lines = readFileSync(join(this.folder, name), 'utf8').split('\n');
      if (lines.pop() !== '') {
        throw codedError('unfinished-test', 'A test process ended while it was recording. No pact was written.');
      }
      return lines.map((line) => JSON.parse(line) as SpoolEntry);
    });
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
