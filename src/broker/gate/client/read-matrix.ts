import type { GateRow, Notice, Outcome } from '../../../core/gate/answer';
import type { FailedInteraction } from '../../../core/gate/facts';
import { rowOf } from '../../../core/gate/outcome';
import { namedApplications, type GateQuestion } from '../../../core/gate/question';
import { writeMatrixQuery } from '../../../core/gate/write-query';
import { codedError, HandfastError } from '../../../support/errors';
import { fixedUrl, linkedUrl } from '../../client/addresses';
import type { Remote } from '../../client/remote';
import type { Resource } from '../../client/resource';
import { failuresOf, namedOutcomes } from '../../pacts/test-results';
import { missingCauseOf } from './histories';

export interface ServedMatrix {
  deployable: boolean | null;
  rows: GateRow[];
  notices: Notice[];
  /** Its rows have a `status`, as a Handfast server's do, so it has judged every version and explained itself. */
  explainsRows: boolean;
  /** The server has weighed the evidence, and says whether it did so strictly. */
  strict?: boolean;
}

/** A Pact Broker judges only as many rows as it is asked for, which is 100 unless it is told. */
export const ROW_LIMIT = 10_000;

export async function readMatrix(remote: Remote, question: GateQuestion): Promise<ServedMatrix> {
  const url = fixedUrl(remote.base, 'matrix');
  url.search = writeMatrixQuery(question, ROW_LIMIT);
  const document = await remote.get(url);
  const entries = document.requireList('matrix');
  const deployable = document.value('summary', 'deployable');
  if (typeof deployable !== 'boolean' && deployable !== null) refuse('summary.deployable is not true, false or null');
  const rows = entries.map((entry) => readRow(entry, question));
  const strict = document.value('summary', 'strict');
  const { credentials } = remote.client;
  return {
    deployable,
    rows,
    notices: document.list('notices').flatMap((notice) => {
      const text = notice.text('text');
      return text === undefined ? [] : [{ type: notice.text('type') ?? 'info', text: credentials.hideIn(text) }];
    }),
    ...(typeof strict === 'boolean' && { strict }),
    explainsRows:
      (entries.length > 0 || typeof strict === 'boolean') &&
      entries.every((entry, index) => entry.text('status') === rows[index]?.status),
  };
}

/** Whether a row is ignored follows from the question, and not from what the server says. */
function readRow(entry: Resource, question: GateQuestion): GateRow {
  const consumer = entry.requireText('consumer', 'name');
  const provider = entry.requireText('provider', 'name');
  const consumerVersion = entry.requireText('consumer', 'version', 'number');
  // A Pact Broker can be set to match names in any case.
  const isAsked = (name: string): boolean =>
    [consumer, provider].some((side) => side.toLowerCase() === name.toLowerCase());
  if (!namedApplications(question).some(isAsked))
    refuse(`it is about ${consumer} and ${provider}, which were not asked about`);
  return rowOf(
    { consumer, consumerVersion, provider },
    withLimits(withBasis(readOutcome(entry), entry), entry),
    question.ignore,
  );
}

function withLimits(outcome: Outcome, entry: Resource): Outcome {
  const [cause, unchecked] = [entry.text('limits', 'schemasNotChecked'), entry.value('limits', 'uncheckedParts')];
  if (cause !== undefined) return { ...outcome, limits: { schemas: cause === 'v3' ? cause : 'other-verifier' } };
  return typeof unchecked === 'number' ? { ...outcome, limits: { unchecked } } : outcome;
}

function withBasis(outcome: Outcome, entry: Resource): Outcome {
  if (entry.text('basis') !== 'document') return outcome;
  const count = (key: string): number => {
    const value = entry.value('documentCheck', key);
    return typeof value === 'number' ? value : 0;
  };
  const check = {
    undecided: count('undecided'),
    newUndecided: count('newUndecided'),
    against: entry.list('documentCheck', 'against').flatMap((version) => version.text() ?? []),
    gaps: entry.list('documentCheck', 'gaps').flatMap((gap) => gap.text() ?? []),
    url: entry.text('documentCheck', '_links', 'self', 'href'),
  };
  return { ...outcome, basis: 'document', check };
}

function readOutcome(entry: Resource): Outcome {
  if ((entry.value('verificationResult') ?? null) === null) {
    if (entry.text('status') === 'absent') return { status: 'absent' };
    if (entry.text('status') === 'missing') return { status: 'missing', ...missingCauseOf(entry, 'missingPact') };
    return {
      status: 'unverified',
      providerVersion: entry.text('provider', 'version', 'number'),
      selectedByDefault: false,
    };
  }
  const success = entry.value('verificationResult', 'success');
  if (typeof success !== 'boolean') refuse('verificationResult.success is not true or false');
  return {
    status: success ? 'passed' : 'failed',
    providerVersion: entry.requireText('provider', 'version', 'number'),
    verifiedAt: entry.text('verificationResult', 'verifiedAt'),
    buildUrl: entry.text('verificationResult', 'buildUrl'),
    url: entry.text('verificationResult', '_links', 'self', 'href'),
    failures: entry.list('verificationResult', 'failures').map(readFailure),
  };
}

function readFailure(failure: Resource): FailedInteraction {
  return {
    description: failure.text('description') ?? '',
    mismatches: failure
      .list('mismatches')
      .map((each) => ({ path: each.text('path') ?? '', message: each.text('message') ?? '' })),
  };
}

function refuse(cause: string): never {
  throw codedError('unexpected-answer', `The broker's matrix cannot be trusted: ${cause}.`);
}

const MAX_LOOKED_UP = 10;

/** A Pact Broker's matrix says only that a result failed. The result and its pact say where. */
export async function withFailures(remote: Remote, rows: GateRow[]): Promise<GateRow[]> {
  const failed = rows.filter(({ status }) => status === 'failed').slice(0, MAX_LOOKED_UP);
  const explained = await Promise.all(failed.map((row) => explain(remote, row)));
  return rows.map((row) => explained[failed.indexOf(row)] ?? row);
}

async function explain(remote: Remote, row: GateRow): Promise<GateRow> {
  if (row.status !== 'failed' || row.url === undefined || row.failures.length > 0) return row;
  try {
    const result = await remote.get(linkedUrl(remote.base, row.url), { attempts: 1 });
    const pact = await remote.get(result.requireLink('pb:pact-version'), { attempts: 1 });
    const outcomes = namedOutcomes(result.value('testResults'), pact.object());
    return { ...row, failures: failuresOf(outcomes) };
  } catch (error) {
    // The verdict stands without its details.
    if (error instanceof HandfastError) return row;
    throw error;
  }
}
