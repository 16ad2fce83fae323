import { isAbsolute, relative } from 'node:path';
import { groupBy } from '../../support/lists';
import { listUpTo, plural } from '../../support/text';

/** Something that one operation of a pact does not cover. */
export interface Gap {
  consumer: string;
  provider: string;
  operation: string;
  details: string[];
}

export interface FolderChange {
  path: string;
  change: 'written' | 'unchanged' | 'removed' | 'kept';
  interactions?: number;
  /** The interactions that the old file had and the new one has not. */
  lost: string[];
}

export interface PartialRun {
  reason: string;
  /** What the user can do if the run was meant as it was. Without advice, no option makes the run count. */
  advice?: keyof typeof ADVICE;
}

export type RecordingOutcome =
  | { result: 'failed' | 'empty' }
  | ({ result: 'partial' } & PartialRun)
  | { result: 'shard'; path: string }
  | { result: 'variants-missing'; variants: Gap[] }
  | { result: 'up-to-date' | 'out-of-date'; files: FolderChange[] }
  | { result: 'written'; files: FolderChange[]; variants: Gap[]; unchecked: Gap[]; lostInV3: Gap[] };

const ADVICE = {
  whole: "If these are all the contract tests, say so with `handfast record --whole` or the reporter's `whole: true`.",
  parts:
    'A task runner may have taken that package from its cache, or removed the HANDFAST_* variables. ' +
    'In a monorepo, record inside each package and publish all their folders together.',
};

const FEW = 6;

export function describeRecording(outcome: RecordingOutcome): string[] {
  switch (outcome.result) {
    case 'failed':
      return ['Handfast: the tests failed, so the pact files stay as they were.'];
    case 'empty':
      return [
        'Handfast: no contract test ran, so no pact file was written or removed.',
        'If some did, they were cached, or a task runner or container did not pass on the variables HANDFAST_SPOOL ' +
          'and HANDFAST_RECORD_COMMAND. Put `handfast record` inside it.',
      ];
    case 'partial':
      return [
        `Handfast: the pact files stay as they were, because this may be only part of the suite: ${outcome.reason}.`,
        ...(outcome.advice ? [ADVICE[outcome.advice]] : []),
      ];
    case 'shard':
      return [
        `Handfast: wrote ${shortened(outcome.path)}. Once all shards have run, \`handfast merge\` makes the pact files.`,
      ];
    case 'variants-missing':
      return section(
        'Handfast: no pact was written, because every variant is required. No interaction shows:',
        outcome.variants,
        Infinity,
      );
    case 'up-to-date':
      return ['Handfast: the pact files are up to date.'];
    case 'out-of-date':
      return [
        'Handfast: the pact files are out of date. Nothing was written. Record again, and commit:',
        ...outcome.files.flatMap(describeNeededChange),
      ];
    case 'written':
      return [
        ...outcome.files.map(describeChange),
        ...section('Not checked at the provider, because a pact cannot carry code:', outcome.unchecked, Infinity),
        ...section('Variants that no interaction shows (each needs one of its own):', outcome.variants, FEW),
        ...section(
          'V3 has no place for schemas, so only the standard rules are checked: no bounds, no optional fields that the ' +
            'example lacks, no unknown keys. Matchers named here need a verifier that knows V4 matchers:',
          outcome.lostInV3,
          FEW,
        ),
      ];
  }
}

function shortened(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith('..') || isAbsolute(short) ? path : short;
}

function describeChange({ path, change, interactions = 0, lost }: FolderChange): string {
  const file = shortened(path);
  if (change === 'removed')
    return `Handfast: removed ${file}, which no test records any more (it had ${listUpTo(FEW, lost)})`;
  if (change === 'kept')
    return `Handfast: left ${file} alone. No test of its consumer ran; delete it if that consumer is gone`;
  const gone = lost.length === 0 ? '' : `; no longer has ${listUpTo(FEW, lost)}`;
  return `Handfast: ${change === 'written' ? `wrote ${file}` : `${file} is unchanged`} (${plural(interactions, 'interaction')}${gone})`;
}

function describeNeededChange({ path, change, lost }: FolderChange): string[] {
  if (change === 'removed') return [`  ${shortened(path)} would be removed`];
  const gone = lost.length === 0 ? '' : `, and would lose ${listUpTo(FEW, lost)}`;
  return change === 'written' ? [`  ${shortened(path)} would be written${gone}`] : [];
}

function section(title: string, gaps: Gap[], limit: number): string[] {
  if (gaps.length === 0) return [];
  const byPact = groupBy(gaps, ({ consumer, provider }) => `${consumer} → ${provider}`);
  const maxLines = 2 * limit;
  return [
    title,
    ...[...byPact].flatMap(([pact, group]) => [
      ...group
        .slice(0, maxLines)
        .map(({ operation, details }) => `  ${pact}, ${operation}: ${listUpTo(limit, details)}`),
      ...(group.length > maxLines ? [`  ${pact}: ${plural(group.length - maxLines, 'more operation')}`] : []),
    ]),
  ];
}
