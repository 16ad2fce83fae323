import type { GateRow } from '../../../../core/gate/answer';
import { chip, emptyState, link, mark, table } from '../../../../support/html/components';
import { html, type Content, type Html } from '../../../../support/html/html';
import { plural } from '../../../../support/text';
import { SHOWN_ROWS } from '../../../gate/notices';
import type { Integration } from '../../../gate/service/integrations';
import { pathOf } from '../../../paths';
import type { Call } from '../../route';
import { linkRow, nameLink, numberLink, pactLink, pairMatrixPath } from './links';
import { itemsIn, pager, sliceOf } from './paging';
import { checkedAt, LOOKS, rowMark } from './status';

const PAGE_ROWS = 25;

/** Each is shown by its worst row. */
export function integrationsTable(call: Call, integrations: Integration[]): Html {
  if (integrations.length === 0) return emptyState('No integration matches.');
  const slice = sliceOf(call, PAGE_ROWS, 'integrations');
  const rows = itemsIn(slice, integrations).map((integration) => cellsOf(call, integration));
  const columns = ['Consumer', 'Provider', 'Status', 'Checked', 'See'];
  return html`${table('Integrations', columns, rows)}${pager(call, slice, integrations.length, 'integrations')}`;
}

export function rowsTable(call: Call, label: string, rows: GateRow[]): Html {
  const slice = sliceOf(call, SHOWN_ROWS);
  const cells = itemsIn(slice, rows).map((row) => [
    applicationCell(call, row.consumer, row.consumerVersion),
    applicationCell(call, row.provider, row.providerVersion),
    rowMark(call, row),
    checkedAt(row),
    pactLink(call, row),
  ]);
  const columns = ['Consumer', 'Provider', 'Result', 'Checked', 'See'];
  return html`${table(label, columns, cells)}${pager(call, slice, rows.length)}`;
}

function cellsOf(call: Call, { consumer, provider, status, rows }: Integration): Content[] {
  const [worst] = rows;
  const latest = call.baseUrl + pathOf('pacts', 'provider', provider, 'consumer', consumer, 'latest');
  return [
    applicationCell(call, consumer, worst?.consumerVersion),
    applicationCell(call, provider, worst?.providerVersion),
    [
      worst === undefined ? mark(...LOOKS[status]) : rowMark(call, worst),
      rows.length > 1 && chip(`worst of ${plural(rows.length, 'pair')}`),
    ],
    worst && checkedAt(worst),
    linkRow(
      worst === undefined ? link(latest, 'Pact') : pactLink(call, worst),
      link(call.baseUrl + pairMatrixPath(provider, consumer), 'Matrix'),
    ),
  ];
}

function applicationCell(call: Call, application: string, version: string | undefined): Html {
  return html`<span class="party"
    ><strong>${nameLink(call, application)}</strong>
    ${version !== undefined && numberLink(call, application, version)}</span
  >`;
}
