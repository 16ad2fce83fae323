import type { KnownResult } from './facts';
import type { MissingPact } from './missing-pacts';
import type { GateQuestion, Ignore, VersionSelector } from './question';

/** What a comparison of the pact with the provider's OpenAPI document adds to a row. */
export interface CheckNote {
  /** How many constraints the document could not settle. */
  undecided: number;
  /** Those of them that the live version's document did not have. */
  newUndecided?: number;
  /** The provider's versions whose documents were the earlier ones. */
  against?: string[];
  /** Why it neither passes nor fails the pact. */
  gaps: string[];
  /** Of the pact's content. With the row's names, it leads to the findings (`checkPath`). */
  hash?: string;
  /** Of the findings, when a server has answered. */
  url?: string;
}

/** Without a `basis`, a row rests on a replay or on nothing. */
type Basis = { basis?: undefined; check?: undefined } | { basis: 'document'; check: CheckNote };

/** What a pass did not check. */
export interface PassLimits {
  /** Why the consumer's schemas were not checked. */
  schemas?: 'other-verifier' | 'v3';
  /** How many parts of them are code that a pact cannot carry. */
  unchecked?: number;
}

export type Outcome = Basis & { limits?: PassLimits } & (
    | ({ status: 'passed' | 'failed'; providerVersion: string; verifiedAt?: string; url?: string } & Pick<
        KnownResult,
        'buildUrl' | 'failures' | 'key'
      >)
    /** A Pact Broker does not say which provider version it is that has no result. */
    | { status: 'unverified'; providerVersion?: string; selectedByDefault: boolean }
    /** The provider has no version in the question's scope. */
    | { status: 'absent'; providerVersion?: undefined }
    /** The consumer version should have this pact, and has not. */
    | ({ status: 'missing'; providerVersion?: undefined } & Pick<MissingPact, 'cause' | 'previousVersion'>)
  );

export interface RowPact {
  consumer: string;
  consumerVersion: string;
  provider: string;
}

export type GateRow = Outcome & RowPact & { ignored: boolean };

/** What deploying another version of a blocking counterpart would do. */
export type Hint = {
  application: string;
  /** Its versions in the environment that block. */
  replaces: string[];
  /** Those of them that are releases, which stay live beside a newer version until their support ends. */
  releases: string[];
} & (
  | { kind: 'deploy-first' | 'deploy-together'; version: string; isOffMainBranch: boolean }
  | { kind: 'blocked'; version: string; isOffMainBranch: boolean; blockers: string[] }
  /**
   * `searched` is set when there were more versions than were looked at. `lastPassed` is the live version of a named
   * application that has passed with what blocks, so that the change is on the named side.
   */
  | { kind: 'none'; searched?: number; lastPassed?: { application: string; version: string } }
);

export interface Notice {
  type: string;
  text: string;
}

/** Providers with which a version's predecessor had pacts. */
interface FormerProviders {
  application: string;
  version: string;
  previousVersion?: string;
  providers: string[];
}

/** Information that, unlike a warning, calls for no action. */
export type GateNote =
  | ({ code: 'providers-ended' } & FormerProviders)
  | { code: 'tag-is-environment'; tag: string }
  /** The consumers with no version in the target, and the versions there that have no pact with a named application. */
  | { code: 'no-pact-applies'; absent: string[]; withoutPact: string[] };

/**
 * `lost-version`, `own-tests-failed` and `tag-for-environment` make a yes a no.
 * Under `strict`, `unrecorded-consumers` and `evidence-unread` make it unknown.
 */
export type GateWarning =
  | { code: 'no-target' }
  | { code: 'no-version-number' | 'lost-version'; application: string }
  | { code: 'own-tests-failed'; application: string; version: string }
  | { code: 'unknown-ignore'; ignore: Ignore }
  | { code: 'older-versions-skipped'; provider: string }
  | { code: 'broker-overruled' }
  /** Without a tag, it is a main branch that they lack. */
  | { code: 'unjudged-consumers'; consumers: string[]; tag?: string }
  /** They lack the tag, and block in the environment of its name. */
  | { code: 'tag-for-environment'; consumers: string[]; tag: string }
  | { code: 'lookalike'; application: string; lookalike: string }
  | { code: 'unrecorded-consumers'; consumers: string[] }
  /** A Pact Broker would not show what its yes rests on. */
  | { code: 'evidence-unread'; cause: string }
  | ({ code: 'missing-pacts' | 'providers-gone' } & FormerProviders);

export interface GateAnswer {
  question: GateQuestion;
  /** Null is unknown, which stops a deployment as false does. */
  deployable: boolean | null;
  /** The selectors that match no version. */
  unmatched: VersionSelector[];
  /** Blocking rows come first. */
  rows: GateRow[];
  warnings: GateWarning[];
  notes: GateNote[];
  hints: Hint[];
  /** What a broker server said. A Handfast server explains each row, and a Pact Broker leaves that to us. */
  server?: { notices: Notice[]; explainsRows: boolean };
}

export function isBlocking(row: GateRow): boolean {
  return !row.ignored && row.status !== 'passed';
}

/** Whether it rests on a result or a document, which may have failed. */
export function isJudged(row: GateRow): row is GateRow & { status: 'passed' | 'failed' } {
  return row.status === 'passed' || row.status === 'failed';
}

export function blockingFirst(rows: GateRow[]): GateRow[] {
  return rows.toSorted((a, b) => Number(isBlocking(b)) - Number(isBlocking(a)));
}

/** Whether a result that is still to come could make it a yes. After a failure, none can. */
export function isWorthWaitingFor({ deployable, rows }: GateAnswer): boolean {
  return deployable === null && !rows.some((row) => isBlocking(row) && row.status === 'failed');
}
