import type { GateRow } from '../../../core/gate/answer';
import { chip, emptyState, heading, link, shortCode } from '../../../support/html/components';
import { html, type Content, type Html } from '../../../support/html/html';
import { groupBy } from '../../../support/lists';
import { readWithChecks } from '../../documents/service/checks';
import type { Page } from '../../server/pages/page';
import { options } from '../../server/pages/parts/forms';
import {
  addressOf,
  filterOf,
  numberLink,
  pactLink,
  pairMatrixPath,
  pairName,
  pairTitle,
} from '../../server/pages/parts/links';
import { addressWith, pager, sliceOf } from '../../server/pages/parts/paging';
import { rowMark } from '../../server/pages/parts/status';
import { aboutParams, type Call } from '../../server/route';
import { judgePairMatrix, SIDES, type Axis, type PairChoice, type PairMatrix, type Side } from '../service/pairs';

const SIZES = { consumer: 12, provider: 5 };

export const pairMatrixPage: Page = {
  path: '/matrix/provider/:provider/consumer/:consumer',
  about: aboutParams('provider', 'consumer'),
  async render(call) {
    const pages = {
      consumer: sliceOf(call, SIZES.consumer, 'consumers'),
      provider: sliceOf(call, SIZES.provider, 'providers'),
    };
    const choice = pairChoiceOf(call);
    const matrix = await readWithChecks(call.store, (session) =>
      judgePairMatrix(session, choice, pages, call.settings),
    );
    const title = `Matrix: ${pairName(call)}`;
    const top = (lead?: string): Html => heading(pairTitle(call), { above: 'Matrix', lead });
    if (matrix === undefined) return { title, body: html`${top()}${emptyState('They have no pact here.')}` };

    const [pacts, versions] = SIDES.map((side) => `${choice[side]}${describeFilter(matrix[side])}`);
    const content =
      matrix.rows.length === 0
        ? emptyState(`There is no pact of ${pacts}.`)
        : matrix.provider.versions.length === 0
          ? emptyState(`There is no version of ${versions}.`)
          : grid(call, matrix);
    const pagers = SIDES.map((side) =>
      pager(call, pages[side], matrix[side].total, `${side}s`, `Versions of ${choice[side]}`),
    );
    const lead = `The pacts of ${pacts} against the versions of ${versions}. The first page has the newest, and all that are live.`;
    return { title, body: html`${top(lead)} ${filterForm(call, matrix)} ${content} ${pagers}` };
  },
};

export function pairChoiceOf(call: Call): PairChoice {
  return {
    consumer: call.param('consumer'),
    provider: call.param('provider'),
    branch: filterOf(call, 'branch'),
    consumerBranch: filterOf(call, 'consumerBranch'),
    providerBranch: filterOf(call, 'providerBranch'),
    environment: filterOf(call, 'environment'),
  };
}

function describeFilter({ branch, environment }: Axis): string {
  return (branch === undefined ? '' : ` on ${branch}`) + (environment === undefined ? '' : ` in ${environment}`);
}

function filterForm(call: Call, matrix: PairMatrix): Html {
  const unfiltered = addressOf(call, pairMatrixPath(call.param('provider'), call.param('consumer')), {});
  const fields = SIDES.map(
    (side) =>
      html`<label>
          Branch of ${call.param(side)}
          <input
            name="${side}Branch"
            value="${matrix[side].branch}"
            list="${side}-branches"
            placeholder="Any"
            autocomplete="off"
          />
        </label>
        <datalist id="${side}-branches">${options(matrix[side].branches)}</datalist>`,
  );
  return html`<form class="card padded filters" aria-label="Filter" action="${unfiltered}">
    ${fields}
    <label>
      Live in
      <select name="environment">
        <option value="">Anywhere, or not at all</option>
        ${options(matrix.environments, filterOf(call, 'environment'))}
      </select>
    </label>
    <button>Filter</button>
    ${SIDES.some((side) => describeFilter(matrix[side]) !== '') && html`<a class="button" href="${unfiltered}">Show all</a>`}
  </form>`;
}

function grid(call: Call, { consumer, provider, rows }: PairMatrix): Html {
  const rowsOf = groupBy(rows, ({ consumerVersion }) => consumerVersion);
  const cellsOf = (own: [GateRow, ...GateRow[]]): Content =>
    own[0].status === 'missing'
      ? html`<td colspan="${provider.versions.length}">${rowMark(call, own[0])}</td>`
      : provider.versions.map(({ number }) => {
          const row = own.find(({ providerVersion }) => providerVersion === number);
          return html`<td>${row && rowMark(call, row)}</td>`;
        });
  const lines = consumer.versions.map((version) => {
    const own = rowsOf.get(version.number);
    if (own === undefined) return undefined;
    const name = pactLink(call, own[0], shortCode(version.number)) || numberLink(call, own[0].consumer, version.number);
    return html`<tr>
      <th scope="row">${name} ${chipsOf(call, 'consumer', version)}</th>
      ${cellsOf(own)}
    </tr>`;
  });
  const columns = provider.versions.map(
    (version) =>
      html`<th scope="col">
        ${numberLink(call, call.param('provider'), version.number)} ${chipsOf(call, 'provider', version)}
      </th>`,
  );
  return html`<div class="card scroll" role="region" aria-label="Matrix" tabindex="0">
    <table class="matrix">
      <thead>
        <tr class="axes">
          <th scope="col" rowspan="2">Pact of ${call.param('consumer')}</th>
          <th scope="colgroup" colspan="${columns.length}">Version of ${call.param('provider')}</th>
        </tr>
        <tr>
          ${columns}
        </tr>
      </thead>
      <tbody>
        ${lines}
      </tbody>
    </table>
  </div>`;
}

/** Each narrows the matrix. */
function chipsOf(call: Call, side: Side, { branches, environments }: Axis['versions'][number]): Content {
  const chipOf = (filter: string, name: string, text: string): Html =>
    chip(link(addressWith(call, { [filter]: name, consumers: undefined, providers: undefined }), text));
  return [
    branches.map((name) => chipOf(`${side}Branch`, name, name)),
    environments.map((name) => chipOf('environment', name, `in ${name}`)),
  ];
}
