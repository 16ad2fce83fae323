import { chip, emptyState, table, time } from '../../../../support/html/components';
import { html, type Html } from '../../../../support/html/html';
import { compareText } from '../../../../support/json';
import type { PlacementRecord } from '../../../registry/queries/placement-records';
import type { Call } from '../../route';
import { numberLink } from './links';
import { itemsIn, pager, sliceOf } from './paging';

const PAGE_ROWS = 20;

export function deploymentsTable(call: Call, records: PlacementRecord[]): Html {
  if (records.length === 0) {
    const advice = html`<p>Run <code>handfast record-deployment</code> after each deployment.</p>`;
    return emptyState('Not deployed or released anywhere', advice);
  }
  const slice = sliceOf(call, PAGE_ROWS, 'deployments');
  const byEnvironment = records.toReversed().sort((a, b) => compareText(a.environment, b.environment));
  const rows = itemsIn(slice, byEnvironment).map(({ environment, application, version, kind, instance, createdAt }) => [
    html`<strong>${environment}</strong> ${instance !== undefined && chip(instance)}`,
    numberLink(call, application, version),
    kind === 'deployment' ? 'Deployed' : 'Released',
    time(createdAt),
  ]);
  return html`${table('Deployments and releases', ['Environment', 'Version', 'How', 'Since'], rows)}
  ${pager(call, slice, records.length, 'deployments')}`;
}
