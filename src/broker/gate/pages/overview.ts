import { heading, mark, section } from '../../../support/html/components';
import { html, type Html } from '../../../support/html/html';
import type { PageContent } from '../../../support/html/layout';
import { plural } from '../../../support/text';
import type { Page } from '../../server/pages/page';
import { dependencyGraph } from '../../server/pages/parts/dependencies';
import { matchesSearch, searchForm, searchOf } from '../../server/pages/parts/forms';
import { integrationsTable } from '../../server/pages/parts/integrations-table';
import { filterOf } from '../../server/pages/parts/links';
import { addressWith } from '../../server/pages/parts/paging';
import { LOOKS } from '../../server/pages/parts/status';
import { describeView, viewNotices, viewTabs } from '../../server/pages/parts/views';
import type { Call } from '../../server/route';
import { marksOfIntegration } from '../wording/evidence';
import type { Integration, Status } from '../service/integrations';
import { readOverview } from '../service/overview';
import { firstSteps } from './first-steps';

const GROUPS: [Status, members: Status[], meaning: string][] = [
  ['failed', ['failed'], 'The provider breaks the pact'],
  ['unverified', ['missing', 'unverified', 'absent', 'unrecorded'], 'No pact, result or provider'],
  ['passed', ['passed'], 'Every pair of versions passed'],
  ['idle', ['idle'], 'No pact in these versions'],
];

export const overviewPages: Page[] = [
  { path: '/', about: 'nobody', render },
  { path: '/integrations', about: 'everybody', render },
];

async function render(call: Call): Promise<PageContent> {
  const environment = filterOf(call, 'environment');
  const overview = await readOverview(call.store, { environment, only: call.limitedTo }, call.settings);
  if (overview === undefined || overview.shown.integrations.length === 0) {
    const lead = `${call.limitedTo ?? 'This broker'} has no pacts yet.`;
    return { title: 'Overview', body: html`${heading('Overview', { lead })}${firstSteps(call)}` };
  }

  const { integrations } = overview.shown;
  const members = GROUPS.find(([group]) => group === call.query.get('status'))?.[1];
  const found = integrations.filter(({ consumer, provider }) => matchesSearch(call, consumer, provider));
  const shown = found.filter(({ status }) => members?.includes(status) ?? true);
  const all = plural(integrations.length, 'integration');
  const count = searchOf(call) === '' ? all : `${found.length} of ${all}, those that match “${searchOf(call)}”`;
  const lead = `${count}, judged on ${describeView(overview)}${environment === undefined ? ', not on what is deployed' : ''}.`;
  const search = searchForm(call, 'Find an application', ['environment', 'status']);
  const body = html`${heading('Overview', { lead, actions: viewTabs(call, overview) })} ${firstSteps(call, overview)}
  ${tallies(call, found)} ${viewNotices(call, overview)} ${dependencyGraph(call, shown, integrations)}
  ${section('Integrations', integrationsTable(call, shown), search, 'integrations')}`;
  return { title: 'Overview', body };
}

function tallies(call: Call, integrations: Integration[]): Html {
  const cards = GROUPS.map(([group, members, meaning]) => {
    const isChosen = call.query.get('status') === group;
    const address = addressWith(call, {
      status: isChosen ? undefined : group,
      integrations: undefined,
      focus: undefined,
    });
    const counted = integrations.filter(({ status }) => members.includes(status));
    const marked = counted.filter((integration) => marksOfIntegration(integration).length > 0).length;
    const [tone, word] = LOOKS[group];
    const text = marked > 0 ? `${meaning}, ${marked} with a mark` : meaning;
    return html`<a class="card" href="${address}" aria-current="${String(isChosen)}">
      <strong>${counted.length.toLocaleString('en')}</strong> ${mark(counted.length === 0 ? 'neutral' : tone, word)}
      <span class="muted small">${isChosen ? 'Only these are listed. Show all' : text}</span>
    </a>`;
  });
  return html`<nav class="tallies" aria-label="Filter by status">${cards}</nav>`;
}
