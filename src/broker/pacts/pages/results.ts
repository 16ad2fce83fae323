import { chip, mark, table } from '../../../support/html/components';
import { html, type Html } from '../../../support/html/html';
import { groupBy } from '../../../support/lists';
import type { Session } from '../../database/store';
import { findCurrentVersions, judge, worstFirst } from '../../gate/service/integrations';
import { findVersions } from '../../registry/queries/find-versions';
import { findLiveEnvironments } from '../../registry/queries/placements';
import { numberLink } from '../../server/pages/parts/links';
import { itemsIn, pager, sliceOf } from '../../server/pages/parts/paging';
import { checkedAt, rowMark } from '../../server/pages/parts/status';
import type { Call } from '../../server/route';
import { findDecidingResults } from '../queries/history';
import type { StoredPact } from '../queries/publications';

const RECENT_RESULTS = 5;
const PAGE_ROWS = 8;

/** The gate's rows, the worst first: for the provider's live and current versions, and those that replayed it last. */
export async function resultsOf(call: Call, session: Session, pact: StoredPact): Promise<Html> {
  const ids = [pact.providerId];
  const versions = [...(await findVersions(session, ids, { live: {} })), ...(await findCurrentVersions(session, ids))];
  for (const { providerVersion } of await findDecidingResults(session, pact.contentId, { limit: RECENT_RESULTS })) {
    versions.push(...(await findVersions(session, ids, { version: providerVersion })));
  }
  if (versions.length === 0) {
    return html`<p class="card padded">
      ${mark('warn', 'No result')} No version of ${pact.provider} has replayed this content.
    </p>`;
  }
  const idOf = new Map(versions.map(({ number, id }) => [number, id]));
  const places = groupBy(await findLiveEnvironments(session, [...idOf.values()]), ({ versionId }) => versionId);
  const rows = (await judge(session, [pact.consumer], versions, ids)).sort(worstFirst);
  const slice = sliceOf(call, PAGE_ROWS, 'results');
  const cells = itemsIn(slice, rows).map((row) => {
    const version = row.providerVersion ?? '';
    const environments = places.get(idOf.get(version) ?? 0)?.map(({ environment }) => chip(environment));
    return [html`${numberLink(call, pact.provider, version)} ${environments}`, rowMark(call, row), checkedAt(row)];
  });
  return html`${table('Results', ['Provider version', 'Result', 'Checked'], cells)}
  ${pager(call, slice, rows.length, 'results')}`;
}
