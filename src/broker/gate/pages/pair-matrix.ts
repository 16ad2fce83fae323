import { chip, emptyState, heading, shortCode } from '../../../support/html/components';
import { html, type Content, type Html } from '../../../support/html/html';
import { groupBy } from '../../../support/lists';
import type { Session } from '../../database/store';
import { readWithChecks } from '../../documents/service/checks';
import type { Application } from '../../registry/queries/applications';
import { findVersions, type StoredVersion } from '../../registry/queries/find-versions';
import { findLiveEnvironments } from '../../registry/queries/placements';
import { searchVersions } from '../../registry/queries/search-versions';
import { requireApplication } from '../../registry/service/lookups';
import type { Page } from '../../server/pages/page';
import { numberLink, pactLink, pairName, pairTitle } from '../../server/pages/parts/links';
import { pager, sliceOf } from '../../server/pages/parts/paging';
import { rowMark } from '../../server/pages/parts/status';
import { aboutParams, type Call } from '../../server/route';
import { judge } from '../service/integrations';

const SIZES = { consumer: 12, provider: 5 };

interface Axis {
  versions: StoredVersion[];
  pages: Content;
}

export const pairMatrixPage: Page = {
  path: '/matrix/provider/:provider/consumer/:consumer',
  about: aboutParams('provider', 'consumer'),
  render: (call) =>
    readWithChecks(call.store, async (session) => {
      const consumer = await requireApplication(session, call.param('consumer'));
      const provider = await requireApplication(session, call.param('provider'));
      const down = await axisOf(call, session, 'consumer', consumer, provider.id);
      const across = await axisOf(call, session, 'provider', provider);
      const title = `Matrix: ${pairName(call)}`;
      const top = heading(pairTitle(call), {
        above: 'Matrix',
        lead: "Each consumer version's pact against each provider version: the newest, and those that are live.",
      });
      const rows = await judge(session, down.versions, across.versions, [provider.id]);
      // Nothing of the other application shows without a pact between them.
      if (rows.length === 0) return { title, body: html`${top}${emptyState('They have no pact here.')}` };
      if (across.versions.length === 0) {
        return { title, body: html`${top}${emptyState(`${provider.name} has no version here.`)}${across.pages}` };
      }

      const ids = [...down.versions, ...across.versions].map(({ id }) => id);
      const places = groupBy(await findLiveEnvironments(session, ids), ({ versionId }) => versionId);
      const placesOf = ({ id }: StoredVersion): Html => html` ${places.get(id)?.map((each) => chip(each.environment))}`;
      const rowsOf = groupBy(rows, ({ consumerVersion }) => consumerVersion);
      const lines = down.versions.map((version) => {
        const cells = rowsOf.get(version.number);
        const cellOf = ({ number }: StoredVersion): Html => {
          const row = cells?.find(({ providerVersion }) => providerVersion === number);
          return html`<td>${row && rowMark(call, row)}</td>`;
        };
        return (
          cells &&
          html`<tr>
            <th scope="row">${pactLink(call, cells[0], shortCode(version.number))}${placesOf(version)}</th>
            ${across.versions.map(cellOf)}
          </tr>`
        );
      });
      const columns = across.versions.map(
        (version) => html`<th scope="col">${numberLink(call, provider.name, version.number)}${placesOf(version)}</th>`,
      );
      const body = html`${top}
        <div class="card scroll" role="region" aria-label="Matrix" tabindex="0">
          <table class="matrix">
            <thead>
              <tr class="axes">
                <th scope="col" rowspan="2">Pact of ${consumer.name}</th>
                <th scope="colgroup" colspan="${columns.length}">Version of ${provider.name}</th>
              </tr>
              <tr>
                ${columns}
              </tr>
            </thead>
            <tbody>
              ${lines}
            </tbody>
          </table>
        </div>
        ${down.pages} ${across.pages}`;
      return { title, body };
    }),
};

/** Newest first. The first page has every live version too. */
async function axisOf(
  call: Call,
  session: Session,
  side: keyof typeof SIZES,
  application: Application,
  providerId?: number,
): Promise<Axis> {
  const slice = sliceOf(call, SIZES[side], `${side}s`);
  const { items, total } = await searchVersions(session, application, { providerId }, slice);
  const live = slice.offset === 0 ? await findVersions(session, [application.id], { live: {} }) : [];
  const newestFirst = (a: StoredVersion, b: StoredVersion): number => b.id - a.id;
  const all = [...items, ...live];
  return {
    versions: [...new Map(all.map((version) => [version.id, version])).values()].sort(newestFirst),
    pages: pager(call, slice, total, `${side}s`, `Versions of ${application.name}`),
  };
}
