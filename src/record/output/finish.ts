import { rmSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { codedError, invalidOption } from '../../support/errors';
import { groupBy } from '../../support/lists';
import { partOf } from '../suite/workspace';
import { assemble, toModel } from './assemble';
import { lostInV3, uncheckedParts, variantsNotShown } from './coverage';
import { DEFAULT_PACT_DIR, type OutputOptions } from './options';
import type { PartialRun, RecordingOutcome } from './outcome';
import { planPactFolder } from './pact-folder';
import { entriesOf, type Recording, type RunSummary, type Spool, type SpoolEntry } from './spool';
import { judgeWholeness } from './wholeness';

/** Turns what a test run left in the spool into pact files, if that run stands for the whole suite. */
export async function finishRecording(
  spool: Spool,
  viewOf: (entries: SpoolEntry[]) => RunSummary,
): Promise<RecordingOutcome> {
  const entries = spool.read();
  const summary = combine([...entriesOf(entries, 'run').map(({ summary }) => summary), viewOf(entries)]);
  const { root, shard, options } = summary;
  const folder = options.pactDir ?? join(root, DEFAULT_PACT_DIR);
  if (shard && options.check) throw invalidOption('A shard cannot be checked alone. Use `handfast merge --check`.');
  const shards = shard && (await import('./shards'));
  if (shard) shards?.removeShard(folder, shard);

  if (summary.hasFailed) return { result: 'failed' };
  refuseUnfinished(entries);
  const { partial, ifLosing, filesLeftOut, isKnown } = await judgeWholeness(summary, entries);
  if (partial !== undefined) return { result: 'partial', ...partial };

  const recordings = entriesOf(entries, 'passed').flatMap(({ recordings }) => recordings);
  if (shard && shards) {
    // Shards are merged on another machine.
    const portable = recordings.map((one) => ({ ...one, dir: one.dir && (relative(root, one.dir) || '.') }));
    const path = shards.writeShard(folder, { shard, filesLeftOut, options, recordings: portable, isWhole: isKnown });
    return { result: 'shard', path };
  }
  return writePacts(recordings, options, { root, startedAt: spool.startedAt, isWhole: isKnown, ifLosing });
}

/** Joins the shards of one run into pact files, and removes them. */
export async function mergeShards(folders: readonly string[], options: OutputOptions): Promise<RecordingOutcome> {
  const { readShards } = await import('./shards');
  const shards = readShards(folders);
  const recordings = shards.flatMap((shard) => shard.recordings);
  // They come from files, and not from this process's own tests.
  for (const { interactions } of assemble(recordings)) interactions.forEach(toModel);
  const isWhole = shards.every((shard) => shard.isWhole === true || shard.recordings.length === 0);
  const run = { root: process.cwd(), startedAt: Date.now(), isWhole };
  const outcome = writePacts(recordings, { ...shards[0]?.options, ...options }, run);
  if (outcome.result === 'written') for (const { path } of shards) rmSync(path);
  return outcome;
}

/** One command may start several test runs. Later options win, so the command's own come last. */
function combine(summaries: RunSummary[]): RunSummary {
  return summaries.reduce((all, next) => ({
    root: next.root,
    hasFailed: all.hasFailed || next.hasFailed,
    unrecordable: all.unrecordable ?? next.unrecordable,
    narrowed: all.narrowed ?? next.narrowed,
    filesLeftOut: [...new Set([...all.filesLeftOut, ...next.filesLeftOut])],
    shard: next.shard ?? all.shard,
    options: { ...all.options, ...next.options },
  }));
}

function refuseUnfinished(entries: SpoolEntry[]): void {
  const ended = new Set([...entriesOf(entries, 'passed'), ...entriesOf(entries, 'failed')].map(({ id }) => id));
  const unfinished = entriesOf(entries, 'begun').flatMap(({ id, test }) => (ended.has(id) ? [] : test));
  if (unfinished.length === 0) return;
  const lines = ['These contract tests never finished, so no pact was written. Return or await run():'];
  throw codedError('unfinished-test', [...lines, ...new Set(unfinished)].join('\n  '));
}

interface Run {
  root: string;
  startedAt: number;
  isWhole: boolean;
  ifLosing?: PartialRun;
}

function writePacts(recordings: Recording[], options: OutputOptions, run: Run): RecordingOutcome {
  const { pactDir, spec, requireVariants, check } = options;
  const pacts = assemble(recordings).map((pact) => ({ ...pact, spec: spec ?? pact.spec ?? 4 }));
  if (pacts.length === 0) return { result: 'empty' };
  const byFolder = groupBy(pacts, ({ dir = DEFAULT_PACT_DIR }) => pactDir ?? resolve(run.root, dir));
  const writing = { ...run, part: partOf(run.root), all: pacts };
  const folders = [...byFolder].map(([folder, own]) => planPactFolder(folder, own, writing));
  const files = folders.flatMap(({ changes }) => changes);
  if (run.ifLosing && files.some(({ lost }) => lost.length > 0)) return { result: 'partial', ...run.ifLosing };
  const variants = pacts.flatMap(variantsNotShown);
  if (requireVariants && variants.length > 0) return { result: 'variants-missing', variants };
  if (check) {
    const isCurrent = files.every(({ change }) => change === 'unchanged' || change === 'kept');
    return { result: isCurrent ? 'up-to-date' : 'out-of-date', files };
  }
  for (const { apply } of folders) apply();
  return {
    result: 'written',
    files,
    variants,
    unchecked: pacts.flatMap(uncheckedParts),
    lostInV3: pacts.filter((pact) => pact.spec < 4).flatMap(lostInV3),
  };
}
