import type { GateRow } from '../../../core/gate/answer';
import { HandfastError } from '../../../support/errors';
import { linkedUrl } from '../../client/addresses';
import type { Remote } from '../../client/remote';
import { namedOutcomes } from '../../pacts/test-results';
import { failuresOf } from '../failures';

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
