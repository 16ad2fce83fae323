import type { SchemaCoverage } from '../pact/schema-coverage';
import type { GateRow, Outcome, PassLimits, RowPact } from './answer';
import type { KnownCheck, KnownDocument, KnownPact, KnownResult, KnownVersion } from './facts';
import type { Ignore } from './question';

/** All that is known of one pact and one provider version. */
export interface Evidence {
  result?: KnownResult;
  document?: KnownDocument;
  check?: KnownCheck;
}

const OWN_TESTS = {
  description: "the provider's own tests of its document",
  mismatches: [{ path: '', message: 'failed' }],
};

/** Any failure decides, and a replay's is shown before a document's. A pass needs a replay, or a document that covers the whole pact. */
export function outcomeOf(pact: KnownPact, provider: KnownVersion, { result, document, check }: Evidence): Outcome {
  const providerVersion = provider.number;
  const unverified = { status: 'unverified', providerVersion, selectedByDefault: pact.selectedByDefault } as const;
  const replayed: Outcome | undefined = result && {
    status: result.success ? 'passed' : 'failed',
    providerVersion,
    verifiedAt: result.verifiedAt,
    buildUrl: result.buildUrl,
    failures: result.failures,
    key: result.key,
    ...(result.success && { limits: limitsOf(pact, result.isByOther) }),
  };
  if (document === undefined || replayed?.status === 'failed') return replayed ?? unverified;
  // A check that is yet to be made might fail.
  if (check === undefined) return unverified;

  const { verdict, undecided, newUndecided, against, gaps, hash, checkedAt: verifiedAt } = check;
  const basis = { basis: 'document', check: { undecided, newUndecided, against, gaps, hash } } as const;
  const isDisproved = replayed !== undefined && check.yieldsToReplay;
  if (document.failedOwnTests || (verdict === 'failed' && !isDisproved)) {
    const failures = document.failedOwnTests ? [OWN_TESTS, ...check.failures] : check.failures;
    return { status: 'failed', providerVersion, verifiedAt, failures, ...basis };
  }
  if (verdict === 'unfinished') return { ...unverified, ...basis };
  if (replayed !== undefined) return replayed;
  return verdict === 'passed'
    ? {
        status: 'passed',
        providerVersion,
        verifiedAt,
        failures: [],
        limits: limitsOf({ ...pact, unchecked: 0 }, false),
        ...basis,
      }
    : { ...unverified, ...basis };
}

/** Undefined for a pass that checked everything. */
export function limitsOf({ schemas, unchecked }: SchemaCoverage, isByOther: boolean): PassLimits | undefined {
  if (schemas === 'lost') return { schemas: 'v3' };
  if (schemas === 'carried' && isByOther) return { schemas: 'other-verifier' };
  return unchecked > 0 ? { unchecked } : undefined;
}

export function rowOf({ consumer, consumerVersion, provider }: RowPact, outcome: Outcome, ignore: Ignore[]): GateRow {
  // Ignoring one provider version excuses a failure that someone has seen, never a missing result.
  const verifiedBy = outcome.status === 'unverified' ? undefined : outcome.providerVersion;
  const ignored = isIgnored(ignore, consumer, consumerVersion) || isIgnored(ignore, provider, verifiedBy);
  return { consumer, consumerVersion, provider, ...outcome, ignored };
}

export function isIgnored(ignore: Ignore[], name: string, number: string | undefined): boolean {
  return ignore.some(
    ({ application, version }) => application === name && (version === undefined || version === number),
  );
}
