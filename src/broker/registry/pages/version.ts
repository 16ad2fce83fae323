import { HandfastError } from '../../../support/errors';
import {
  chip,
  emptyState,
  facts,
  heading,
  link,
  outsideLink,
  section,
  shortCode,
  time,
  verdict,
} from '../../../support/html/components';
import { html, type Html } from '../../../support/html/html';
import { readWithChecks } from '../../documents/service/checks';
import { worstFirst, type Integration } from '../../gate/service/integrations';
import { askAbout } from '../../gate/service/rollbacks';
import { judgeViews, scopeOfApplication, type Views } from '../../gate/service/views';
import { describeVerdict } from '../../gate/wording/reasons';
import type { Page } from '../../server/pages/page';
import { historyTable } from '../../server/pages/parts/deployments-table';
import { integrationsTable } from '../../server/pages/parts/integrations-table';
import { filterChip, filterOf, gateAddress, nameLink } from '../../server/pages/parts/links';
import { looksOfAnswer } from '../../server/pages/parts/status';
import { describeView, viewNotices, viewTabs } from '../../server/pages/parts/views';
import { aboutParams, type Call } from '../../server/route';
import { unknownVersion } from '../refusals';
import { describeInFull } from '../service/versions';

export const versionPage: Page = {
  path: '/pacticipants/:application/versions/:version',
  about: aboutParams('application'),
  async render(call) {
    const [application, version] = [call.param('application'), call.param('version')];
    const environment = filterOf(call, 'environment');
    const { details, views } = await readWithChecks(call.store, async (session) => {
      const scope = await scopeOfApplication(session, { application, version }, environment);
      const [found] = await describeInFull(session, scope.chosen ?? []);
      return { details: found, views: await judgeViews(session, scope, call.settings) };
    });
    if (details === undefined) throw unknownVersion({ application, version });
    const actions = views.all
      .flatMap((view) => view.environment ?? [])
      .map(({ name }) => {
        const address = gateAddress(call, { pacticipant: application, version, environment: name });
        return html`<a class="button" href="${address}">Can it go to ${name}?</a>`;
      });
    const { branches, tags, buildUrl, createdAt } = details;
    const answer = environment !== undefined && (await gateVerdict(call, { application, version, environment }));
    const history = await historyTable(call, { application, version });
    const body = html`${heading(html`${application} ${shortCode(version)}`, { above: nameLink(call, application), actions })}
    ${facts([
      ['Version', html`<code>${version}</code>`],
      ['Created', createdAt && time(createdAt)],
      ['Branches', branches.length > 0 && branches.map((branch) => filterChip(call, application, 'branch', branch))],
      ['Tags', tags.length > 0 && tags.map((tag) => filterChip(call, application, 'search', tag))],
      ['Build', buildUrl && outsideLink(buildUrl)],
    ])}
    ${section('Integrations', [answer, integrationsOf(call, views)], viewTabs(call, views), 'integrations')}
    ${section('Deployment history', history ?? emptyState('No deployment or release of it is recorded'), undefined, 'history')}`;
    return { title: `${application} ${version}`, body };
  },
};

/** One line for each pair of versions. A pair that this version has nothing to do with is left out. */
function integrationsOf(call: Call, views: Views): Html {
  const lines = views.shown.integrations.flatMap((integration): Integration[] => {
    const { rows, remarks } = integration;
    if (rows.length === 0) return remarks.length > 0 ? [integration] : [];
    return rows.map((row) => ({ ...integration, status: row.status, rows: [row] }));
  });
  return html`<p class="muted small">This version, judged with ${describeView(views)}.</p>
    ${viewNotices(call, views)}
    ${lines.length > 0 ? integrationsTable(call, lines.sort(worstFirst)) : emptyState('No pact applies here.')}`;
}

/** The rows alone do not say all. A version that failed its own tests, for one, may have none. */
async function gateVerdict(
  call: Call,
  asked: Record<'application' | 'version' | 'environment', string>,
): Promise<Html> {
  const answer = await askAbout(call.store, asked, call.settings);
  const { tone, marks } = looksOfAnswer(answer);
  const { application: pacticipant, ...rest } = asked;
  const reasons = link(gateAddress(call, { pacticipant, ...rest }), "The gate's reasons");
  const headline = answer instanceof HandfastError ? 'The gate could not judge this' : describeVerdict(answer);
  return verdict(tone, headline, html`<p>${marks.map(chip)} ${reasons}</p>`);
}
