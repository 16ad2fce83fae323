import type { KnownResult, MissingPacts } from './facts';
import type { GateQuestion, Ignore, VersionSelector } from './question';

export type Outcome =
  | ({ status: 'passed' | 'failed'; providerVersion: string } & Pick<
      KnownResult,
      'verifiedAt' | 'buildUrl' | 'failures'
    >)
  | { status: 'unverified'; providerVersion: string; selectedByDefault: boolean }
  /** The provider has no version in the question's scope. */
  | { status: 'absent'; providerVersion?: undefined };

export type GateRow = Outcome & {
  consumer: string;
  consumerVersion: string;
  provider: string;
  ignored: boolean;
};

/** Warnings never change the verdict. */
export type GateWarning =
  | { code: 'no-target' }
  | { code: 'no-version-number'; application: string }
  | { code: 'unknown-ignore'; ignore: Ignore }
  | { code: 'older-versions-skipped'; provider: string }
  | ({ code: 'missing-pacts' } & MissingPacts);

export interface GateAnswer {
  question: GateQuestion;
  /** Null is unknown, which stops a deployment as false does. */
  deployable: boolean | null;
  /** The selectors that match no version. */
  unmatched: VersionSelector[];
  /** Blocking rows come first. */
  rows: GateRow[];
  warnings: GateWarning[];
}

export function isBlocking(row: GateRow): boolean {
  return !row.ignored && row.status !== 'passed';
}
