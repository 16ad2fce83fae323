import { chip, emptyState, link, mark, table, time } from '../../../../support/html/components';
import { html, type Content, type Html } from '../../../../support/html/html';
import { compareText } from '../../../../support/json';
import { listDeploymentHistory, type HistoryEntry, type HistoryFilter } from '../../../gate/service/rollbacks';
import { applicationPath } from '../../../paths';
import type { EnvironmentRecord } from '../../../registry/service/deployments';
import type { Call } from '../../route';
import { addressOf, gateAddress, numberLink } from './links';
import { itemsIn, pager, sliceOf } from './paging';
import { looksOfAnswer } from './status';

const PAGE_ROWS = { live: 20, history: 10 };
const KINDS = { deployment: 'Deployed', release: 'Released' };

/** What is live now. */
export function deploymentsTable(call: Call, records: EnvironmentRecord[]): Html {
  if (records.length === 0) {
    const advice = html`<p>Run <code>handfast record-deployment</code> after each deployment.</p>`;
    return emptyState('Not live anywhere now', advice);
  }
  const slice = sliceOf(call, PAGE_ROWS.live, 'deployments');
  const byEnvironment = records.toReversed().sort((a, b) => compareText(a.environment, b.environment));
  const rows = itemsIn(slice, byEnvironment).map((record) => cellsOf(call, record));
  return html`${table('Deployments and releases', ['Environment', 'Version', 'How', 'Since'], rows)}
  ${pager(call, slice, records.length, 'deployments')}`;
}

/** What was live and when, with the gate's answer to going back. Undefined if nothing ever was. */
export async function historyTable(call: Call, filter: HistoryFilter): Promise<Html | undefined> {
  const slice = sliceOf(call, PAGE_ROWS.history, 'history');
  const { items, total } = await listDeploymentHistory(call.store, filter, slice, call.settings);
  if (total === 0) return undefined;
  const rows = items.map((entry) => [
    ...cellsOf(call, entry),
    entry.endedAt === undefined ? html`<strong>Live now</strong>` : time(entry.endedAt),
    rollbackMark(call, entry),
  ]);
  const columns = ['Environment', 'Version', 'How', 'From', 'Until', 'Can it go back today?'];
  return html`${table('Deployment history', columns, rows)}${pager(call, slice, total, 'history')}`;
}

function cellsOf(
  call: Call,
  { environment, application, version, kind, instance, createdAt }: EnvironmentRecord,
): Content[] {
  const address = addressOf(call, applicationPath(application), { environment });
  return [
    html`<strong>${link(address, environment)}</strong> ${instance !== undefined && chip(instance)}`,
    numberLink(call, application, version, environment),
    KINDS[kind],
    time(createdAt),
  ];
}

function rollbackMark(call: Call, { application, version, environment, rollback }: HistoryEntry): Content {
  if (rollback === undefined) return undefined;
  const { tone, word, marks } = looksOfAnswer(rollback);
  const address = gateAddress(call, { pacticipant: application, version, environment });
  return html`${link(address, mark(tone, word))} ${marks.map(chip)}`;
}
