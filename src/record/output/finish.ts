import { rmSync } from 'node:fs';
import { codedError } from '../../support/errors';
import { assemble } from './assemble';
import { lostInV3, uncheckedParts, variantsNotShown } from './coverage';
import { DEFAULT_PACT_DIR, type OutputOptions } from './options';
import type { RecordingOutcome } from './outcome';
import { updatePactFolder } from './pact-folder';
import type { Recording, RunSummary, Spool, SpoolEntry } from './spool';

/** Turns what a test run left in the spool into pact files, if that run stands for the whole suite. */
export async function finishRecording(spool: Spool, ownView: RunSummary): Promise<RecordingOutcome> {
  const entries = spool.read();
  const summary = combine([...entries.flatMap((entry) => (entry.type === 'run' ? [entry.summary] : [])), ownView]);
  const { shard, options } = summary;
  const folder = options.pactDir ?? DEFAULT_PACT_DIR;
  const shards = shard && (await import('./shards'));
  if (shard) shards?.removeShard(folder, shard);

  if (summary.hasFailed) return { result: 'failed' };
  const reason = whyPartial(summary, entries);
  if (reason !== undefined) return { result: 'partial', reason, canOverrule: summary.unrecordable === undefined };

  const { recordings, leftOut } = settle(entries);
  if (shard && shards) {
    const filesLeftOut = options.whole ? [] : summary.filesLeftOut;
    return { result: 'shard', path: shards.writeShard(folder, { shard, filesLeftOut, options, recordings }) };
  }
  return writePacts(recordings, options, spool.startedAt, leftOut);
}

/** Joins the shards of one run into pact files, and removes them. */
export async function mergeShards(folders: readonly string[], options: OutputOptions): Promise<RecordingOutcome> {
  const { readShards } = await import('./shards');
  const shards = readShards(folders);
  const recordings = shards.flatMap((shard) => shard.recordings);
  const outcome = writePacts(recordings, { ...shards[0]?.options, ...options }, Date.now(), []);
  if (outcome.result === 'written') for (const { path } of shards) rmSync(path);
  return outcome;
}

/** One command may start several test runs. Later options win, so the command's own come last. */
function combine(summaries: RunSummary[]): RunSummary {
  return summaries.reduce((all, next) => ({
    hasFailed: all.hasFailed || next.hasFailed,
    unrecordable: all.unrecordable ?? next.unrecordable,
    narrowed: all.narrowed ?? next.narrowed,
    filesLeftOut: [...new Set([...all.filesLeftOut, ...next.filesLeftOut])],
    shard: next.shard ?? all.shard,
    options: { ...all.options, ...next.options },
  }));
}

function whyPartial(summary: RunSummary, entries: SpoolEntry[]): string | undefined {
  const { unrecordable, narrowed, filesLeftOut, shard, options } = summary;
  if (unrecordable !== undefined || options.whole) return unrecordable;
  if (narrowed !== undefined) return narrowed;
  const [file, ...others] = shard ? [] : filesLeftOut;
  if (file !== undefined)
    return `it left out the contract tests in ${file}${others.length > 0 ? ` and ${others.length} more files` : ''}`;
  const isJestUnseen =
    entries.some((entry) => entry.type === 'begun' && entry.isJest) && !entries.some(({ type }) => type === 'run');
  return isJestUnseen
    ? "Jest did not say which tests ran, as happens when the command replaces NODE_OPTIONS. Add 'handfast/jest' to its reporters"
    : undefined;
}

function settle(entries: SpoolEntry[]): { recordings: Recording[]; leftOut: string[] } {
  const endings = new Map(
    entries.flatMap((entry) => (entry.type === 'passed' || entry.type === 'failed' ? [[entry.id, entry.type]] : [])),
  );
  const testsThat = (ending: string | undefined): string[] =>
    entries.flatMap((entry) => (entry.type === 'begun' && endings.get(entry.id) === ending ? [entry.test] : []));
  const passed = new Set(testsThat('passed'));
  const unfinished = testsThat(undefined);
  if (unfinished.length > 0) {
    const lines = [
      'These contract tests never finished, so no pact was written. Return or await run():',
      ...new Set(unfinished),
    ];
    throw codedError('unfinished-test', lines.join('\n  '));
  }
  return {
    recordings: entries.flatMap((entry) => (entry.type === 'passed' ? entry.recordings : [])),
    leftOut: [...new Set(testsThat('failed'))].filter((test) => !passed.has(test)),
  };
}

function writePacts(
  recordings: Recording[],
  options: OutputOptions,
  startedAt: number,
  leftOut: string[],
): RecordingOutcome {
  const { pactDir = DEFAULT_PACT_DIR, spec = 4, requireVariants } = options;
  const pacts = assemble(recordings);
  if (pacts.length === 0) return { result: 'empty' };
  const variants = pacts.flatMap(variantsNotShown);
  if (requireVariants && variants.length > 0) return { result: 'variants-missing', variants };
  return {
    result: 'written',
    files: updatePactFolder(pactDir, pacts, { spec, startedAt }),
    variants,
    unchecked: pacts.flatMap(uncheckedParts),
    lostInV3: spec === 3 ? pacts.flatMap(lostInV3) : [],
    leftOut,
  };
}
