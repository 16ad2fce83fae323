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
  /** Descriptions that the old file had and the new one has not. */
  dropped?: string[];
}

export type RecordingOutcome =
  | { result: 'failed' | 'empty' }
  | { result: 'partial'; reason: string; canOverrule: boolean }
  | { result: 'shard'; path: string }
  | { result: 'variants-missing'; variants: Gap[] }
  | { result: 'written'; files: FolderChange[]; variants: Gap[]; unchecked: Gap[]; lostInV3: Gap[]; leftOut: string[] };

const FEW = 6;

export function describeRecording(outcome: RecordingOutcome): string[] {
  switch (outcome.result) {
    case 'failed':
      return ['Handfast: the tests failed, so the pact files stay as they were.'];
    case 'empty':
      return ['Handfast: no contract test ran, so no pact file was written or removed.'];
    case 'partial':
      return [
        `Handfast: the pact files stay as they were, because this may be only part of the suite: ${outcome.reason}.`,
        ...(outcome.canOverrule
          ? [
              "If these are all the contract tests, say so with `handfast record --whole` or the reporter's `whole: true`.",
            ]
          : []),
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
    case 'written':
      return [
        ...outcome.files.map(describeChange),
        ...outcome.leftOut.map((test) => `Left out, because its run() failed although the suite passed: ${test}`),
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

function describeChange({ path, change, interactions = 0, dropped = [] }: FolderChange): string {
  const file = shortened(path);
  if (change === 'removed') return `Handfast: removed ${file}, which no test records any more`;
  if (change === 'kept')
    return `Handfast: left ${file} alone. No test of its consumer ran; delete it if that consumer is gone`;
  const quoted = dropped.map((text) => `"${text}"`);
  const gone = dropped.length === 0 ? '' : `; no longer has ${listUpTo(FEW, quoted)}`;
  return `Handfast: ${change === 'written' ? `wrote ${file}` : `${file} is unchanged`} (${plural(interactions, 'interaction')}${gone})`;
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
