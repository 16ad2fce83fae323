import type { Finding } from '../../../analysis/openapi/finding';
import { facts, heading, mark, section, shortCode, time, verdict } from '../../../support/html/components';
import { html, type Html } from '../../../support/html/html';
import { panel } from '../../../support/html/panel';
import { groupBy } from '../../../support/lists';
import { firstOf } from '../../../verify/report/diff-html';
import { readWithChecks } from '../service/checks';
import { readCheck } from '../service/read';
import { judgeContent } from '../../gate/service/standings';
import { contentPath } from '../../paths';
import { aboutParams } from '../../server/route';
import { contentKeyOf } from '../../pacts/routes/links';
import type { Page } from '../../server/pages/page';
import { button, pairName, pairTitle } from '../../server/pages/parts/links';
import { itemsIn, pager, sliceOf } from '../../server/pages/parts/paging';
import { rowMark } from '../../server/pages/parts/status';

const PAGE_SIZE = 40;
const MAX_FINDINGS = 50;

/** The gravest first. */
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
    const check = await readCheck(call.store, key, version);
    const row = await readWithChecks(call.store, (session) => judgeContent(session, key, version));
    const replay = row?.status === 'failed' && row.basis === undefined ? rowMark(call, row) : undefined;
    const rank = ({ severity }: Finding): number => Object.keys(SEVERITIES).indexOf(severity);
    const findings = check.findings.toSorted((a, b) => rank(a) - rank(b));
    const groups = [...groupBy(findings, (found) => found.interactionIndex ?? found.interaction).values()];
    const slice = sliceOf(call, PAGE_SIZE);
    const cards = itemsIn(slice, groups).map((group) =>
      panel({ title: group[0].interaction }, firstOf(group, MAX_FINDINGS, findingOf)),
    );
    const body = html`${[
      heading(pairTitle(call), { above: 'Document check', actions: button(call, contentPath(key), 'Read the pact') }),
      verdictOf(check, replay),
      facts([
        ['Provider version', shortCode(version)],
        ['Checked', time(check.checkedAt)],
        ['Pact content', shortCode(key.hash)],
        ['Undecided', check.undecided],
      ]),
      groups.length > 0 && section('Findings', [cards, pager(call, slice, groups.length)]),
    ]}`;
    return { title: `Document check: ${pairName(call)}`, body };
  },
};

function verdictOf(
  { verdict: outcome, failedOwnTests, gaps }: Awaited<ReturnType<typeof readCheck>>,
  failedReplay?: Html,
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
  if (outcome === 'passed') return verdict('good', 'The document allows what the pact expects', detail);
  if (outcome === 'failed') return verdict('bad', 'The document breaks this pact', detail);
  return verdict('warn', 'Not all could be compared, so this is no pass', detail);
}

function findingOf({ severity, code, message, pactPlace, documentPlace }: Finding): Html {
  return html`<div class="finding">
    <div>${SEVERITIES[severity]}</div>
    <div>
      ${message} <code class="muted">[${code}]</code>
      <p class="muted small">In the pact: <code>${pactPlace}</code></p>
      <p class="muted small">In the document: <code>${documentPlace}</code></p>
    </div>
  </div>`;
}
