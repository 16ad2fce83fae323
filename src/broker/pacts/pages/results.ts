import { mark, table } from '../../../support/html/components';
import { html, type Html } from '../../../support/html/html';
import { itemsIn, pager, sliceOf } from '../../server/pages/parts/paging';
import { checkedAt, rowMark } from '../../server/pages/parts/status';
import type { Call } from '../../server/route';
import type { PactVerdict } from '../service/verdicts';
import { versionLabel } from './version-label';

const PAGE_ROWS = 8;

export function resultsOf(call: Call, verdicts: PactVerdict[]): Html {
  if (verdicts.length === 0) {
    return html`<p class="card padded">
      ${mark('warn', 'No result')} No version of ${call.param('provider')} has replayed this content.
    </p>`;
  }
  const slice = sliceOf(call, PAGE_ROWS, 'results');
  const cells = itemsIn(slice, verdicts).map(({ row, provider }) => [
    provider && versionLabel(call, provider),
    rowMark(call, row),
    checkedAt(row),
  ]);
  return html`${table('Results', ['Provider version', 'Result', 'Checked'], cells)}
  ${pager(call, slice, verdicts.length, 'results')}`;
}
