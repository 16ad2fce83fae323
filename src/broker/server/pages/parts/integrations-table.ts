import { isJudged, type GateRow } from '../../../../core/gate/answer';
import { chip, emptyState, link, outsideLink, table } from '../../../../support/html/components';
import { html, type Content, type Html } from '../../../../support/html/html';
import { plural } from '../../../../support/text';
import type { Integration } from '../../../gate/service/integrations';
import { SHOWN_ROWS } from '../../../gate/wording/report';
import { pathOf } from '../../../paths';
import type { Call } from '../../route';
import { addressOf, filterOf, linkRow, nameLink, numberLink, pactLink, pairMatrixPath } from './links';
import { itemsIn, pager, sliceOf } from './paging';
import { checkedAt, integrationMark, rowMark } from './status';

const PAGE_ROWS = 25;

/** Each is shown by its worst row. On the page of an application, `?branch=` is that application's. */
export function integrationsTable(call: Call, integrations: Integration[], application?: string): Html {
  if (integrations.length === 0) return emptyState('No integration matches.');
  const slice = sliceOf(call, PAGE_ROWS, 'integrations');
  const rows = itemsIn(slice, integrations).map((integration) => cellsOf(call, integration, application));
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
    linkRow(pactLink(call, row), buildLink(row)),
  ]);
  const columns = ['Consumer', 'Provider', 'Result', 'Checked', 'See'];
  return html`${table(label, columns, cells)}${pager(call, slice, rows.length)}`;
}

function cellsOf(call: Call, integration: Integration, application?: string): Content[] {
  const { consumer, provider, rows } = integration;
  const [worst] = rows;
  const latest = call.baseUrl + pathOf('pacts', 'provider', provider, 'consumer', consumer, 'latest');
  const matrixPath = pairMatrixPath(provider, consumer);
  const judged = addressOf(call, matrixPath, pairFilters(call, integration, application));
  return [
    applicationCell(call, consumer, worst?.consumerVersion),
    applicationCell(call, provider, worst?.providerVersion),
    [
      integrationMark(call, integration),
      rows.length > 1 && chip(link(judged, `worst of ${plural(rows.length, 'pair')}`)),
    ],
    worst && checkedAt(worst),
    linkRow(
      worst === undefined ? link(latest, 'Pact') : pactLink(call, worst),
      link(call.baseUrl + matrixPath, 'Matrix'),
      worst && buildLink(worst),
    ),
  ];
}

/** What makes the matrix or the badge of a pair judge the versions that this page does. */
export function pairFilters(
  call: Call,
  { consumer }: Integration,
  application?: string,
): Record<string, string | undefined> {
  const branch = application === undefined ? undefined : filterOf(call, 'branch');
  return {
    [consumer === application ? 'consumerBranch' : 'providerBranch']: branch,
    environment: filterOf(call, 'environment'),
  };
}

function buildLink(row: GateRow): Content {
  return isJudged(row) && row.buildUrl !== undefined && outsideLink(row.buildUrl, 'Build');
}

function applicationCell(call: Call, application: string, version: string | undefined): Html {
  return html`<span class="application"
    ><strong>${nameLink(call, application)}</strong>
    ${version !== undefined && numberLink(call, application, version)}</span
  >`;
}
