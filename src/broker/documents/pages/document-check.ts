import { gravestFirst, type Finding } from '../../../analysis/openapi/finding';
import type { GateRow } from '../../../core/gate/answer';
import { chip, facts, heading, link, mark, section, shortCode, time, verdict } from '../../../support/html/components';
import { html, type Html } from '../../../support/html/html';
import { panel } from '../../../support/html/panel';
import { groupBy } from '../../../support/lists';
import { firstOf } from '../../../verify/report/diff-html';
import { judgeContent } from '../../gate/service/integrations';
import { contentKeyOf } from '../../pacts/routes/links';
import { checkPath, contentPath } from '../../paths';
import type { Page } from '../../server/pages/page';
import { button, pairName, pairTitle } from '../../server/pages/parts/links';
import { itemsIn, pager, sliceOf } from '../../server/pages/parts/paging';
import { rowMark } from '../../server/pages/parts/status';
import { aboutParams } from '../../server/route';
import { readWithChecks } from '../service/checks';
import { readCheck, readLiveDocuments, type ReadCheck } from '../service/read';

const PAGE_SIZE = 40;
const MAX_FINDINGS = 50;

const SEVERITIES: Record<Finding['severity'], Html> = {
  error: mark('bad', 'Breaks'),
  unchecked: mark('warn', 'Not checked'),
  undecided: mark('warn', 'Undecided'),
  warning: mark('neutral', 'Warning'),
};

export const documentCheckPage: Page = {
  path: '/provider-contracts/provider/:provider/version/:version/consumer/:consumer/pact-version/:hash',
  about: aboutParams('provider', 'consumer'),
  async render(call) {
    const [key, version] = [contentKeyOf(call), call.param('version')];
    const check = await readCheck(call.store, key, version, call.query.getAll('against'));
    const live = [...(await readLiveDocuments(call.store, key.provider))].map(
      ([environment, versions]) => html`${link(call.baseUrl + checkPath(key, version, versions), environment)} `,
    );
    const row = await readWithChecks(call.store, (session) => judgeContent(session, key, version, call.settings));
    const replay = row?.status === 'failed' && row.basis === undefined ? rowMark(call, row) : undefined;
    const findings = check.findings.toSorted(gravestFirst);
    const groups = [...groupBy(findings, (found) => found.interactionIndex ?? found.interaction).values()];
    const slice = sliceOf(call, PAGE_SIZE);
    const cards = itemsIn(slice, groups).map((group) =>
      panel({ title: group[0].interaction }, firstOf(group, MAX_FINDINGS, findingOf)),
    );
    const body = html`${[
      heading(pairTitle(call), { above: 'Document check', actions: button(call, contentPath(key), 'Read the pact') }),
      verdictOf(check, replay, row),
      facts([
        ['Provider version', shortCode(version)],
        ['Checked', time(check.checkedAt)],
        ['Pact content', shortCode(key.hash)],
        [
          'Undecided',
          check.newUndecided === 0 ? check.undecided : `${check.undecided}, of which ${check.newUndecided} new`,
        ],
        [
          'Earlier version',
          check.against.length === 0
            ? 'None, so no finding is known to be new'
            : check.against.map((one) => html`${shortCode(one)} `),
        ],
        ['Compare with what is in', live.length > 0 && live],
      ]),
      groups.length > 0 && section('Findings', [cards, pager(call, slice, groups.length)]),
    ]}`;
    return { title: `Document check: ${pairName(call)}`, body };
  },
};

function verdictOf(
  { verdict: outcome, failedOwnTests, gaps, yieldsToReplay, findings }: ReadCheck,
  failedReplay: Html | undefined,
  row: GateRow | undefined,
): Html {
  const detail = [
    html`<p>
      The pact was compared with the provider's OpenAPI document. This is no replay, and never overrides a failed one.
    </p>`,
    failedReplay && html`<p>The replay by this version: ${failedReplay}</p>`,
    firstOf(gaps, 5, (gap) => html`<p>${gap}</p>`),
  ];
  if (failedOwnTests) return verdict('bad', 'The provider failed its own tests of the document', detail);
  if (outcome === 'passed' && failedReplay) {
    return verdict('bad', 'The document allows the pact, but its replay failed', detail);
  }
  if (outcome === 'passed' && row !== undefined && row.status !== 'passed') {
    return verdict('warn', 'No break was found, but the gate does not pass this pact', detail);
  }
  if (outcome === 'passed') return verdict('good', 'The document allows what the pact expects', detail);
  if (outcome === 'failed' && yieldsToReplay && row?.status === 'passed' && row.basis === undefined) {
    return verdict(
      'warn',
      'The document no longer lists an error status, but the replay passed, and that counts',
      detail,
    );
  }
  if (outcome === 'failed' && findings.every(({ severity }) => severity !== 'error')) {
    return verdict('bad', 'The document may break this pact: a finding is undecided and new', detail);
  }
  if (outcome === 'failed') return verdict('bad', 'The document breaks this pact', detail);
  return verdict('warn', 'Not all could be compared, so this is no pass', detail);
}

function findingOf({ severity, isNew, code, message, pactPlace, documentPlace }: Finding): Html {
  return html`<div class="finding">
    <div>${SEVERITIES[severity]}</div>
    <div>
      ${message} <code class="muted">[${code}]</code> ${isNew !== undefined && chip(isNew ? 'new' : 'not new')}
      <p class="muted small">In the pact: <code>${pactPlace}</code></p>
      <p class="muted small">In the document: <code>${documentPlace}</code></p>
    </div>
  </div>`;
}
