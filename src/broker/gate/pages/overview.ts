import { codeBlock, emptyState, heading, mark, section } from '../../../support/html/components';
import { html, type Html } from '../../../support/html/html';
import type { PageContent } from '../../../support/html/layout';
import { plural, shellWord } from '../../../support/text';
import { readWithChecks } from '../../documents/service/checks';
import { findApplication } from '../../registry/queries/applications';
import { listEnvironments, type Environment } from '../../registry/queries/environments';
import type { Page } from '../../server/pages/page';
import { dependencyGraph } from '../../server/pages/parts/dependencies';
import { matchesSearch, searchForm, searchOf } from '../../server/pages/parts/forms';
import { integrationsTable } from '../../server/pages/parts/integrations-table';
import { addressWith } from '../../server/pages/parts/paging';
import { LOOKS } from '../../server/pages/parts/status';
import type { Call } from '../../server/route';
import { listIntegrations, type Integration, type Status } from '../service/integrations';

const GROUPS: [Status, members: Status[], meaning: string][] = [
  ['failed', ['failed'], 'The provider breaks the pact'],
  ['unverified', ['missing', 'unverified', 'absent'], 'No pact, result or provider'],
  ['passed', ['passed'], 'Every pair of versions passed'],
  ['idle', ['idle'], 'No pact in these versions'],
];

export const overviewPages: Page[] = [
  { path: '/', about: 'nobody', render },
  { path: '/integrations', about: 'everybody', render },
];

async function render(call: Call): Promise<PageContent> {
  const environment = call.query.get('environment') ?? undefined;
  const { integrations, environments } = await readWithChecks(call.store, async (session) => {
    const own = call.limitedTo === undefined ? undefined : await findApplication(session, call.limitedTo);
    const isUnknown = call.limitedTo !== undefined && own === undefined;
    return {
      integrations: isUnknown ? [] : await listIntegrations(session, { environment, applicationId: own?.id }),
      environments: await listEnvironments(session),
    };
  });
  if (integrations.length === 0) return { title: 'Overview', body: firstSteps(call) };

  const members = GROUPS.find(([group]) => group === call.query.get('status'))?.[1];
  const found = integrations.filter(({ consumer, provider }) => matchesSearch(call, consumer, provider));
  const shown = found.filter(({ status }) => members?.includes(status) ?? true);
  const all = plural(integrations.length, 'integration');
  const count = searchOf(call) === '' ? all : `${found.length} of ${all}, those that match “${searchOf(call)}”`;
  const judged =
    environment === undefined
      ? 'the heads of the main branches, not on what is deployed'
      : `what is deployed or released in ${environment} now`;
  const lead = `${count}, judged on ${judged}.`;
  const search = searchForm(call, 'Find an application', ['environment', 'status']);
  const body = html`${heading('Overview', { lead, actions: scopes(call, environments, environment) })}
  ${tallies(call, found)} ${dependencyGraph(call, shown, integrations)}
  ${section('Integrations', integrationsTable(call, shown), search, 'integrations')}`;
  return { title: 'Overview', body };
}

function scopes(call: Call, environments: Environment[], chosen: string | undefined): Html {
  const tab = (environment?: string): Html =>
    html`<a
      href="${addressWith(call, { environment, integrations: undefined })}"
      aria-current="${String(environment === chosen)}"
      >${environment ?? 'Main branches'}</a
    >`;
  return html`<nav class="tabs" aria-label="Versions to judge">
    ${tab()}${environments.map(({ name }) => tab(name))}
  </nav>`;
}

function tallies(call: Call, integrations: Integration[]): Html {
  const cards = GROUPS.map(([group, members, meaning]) => {
    const isChosen = call.query.get('status') === group;
    const address = addressWith(call, {
      status: isChosen ? undefined : group,
      integrations: undefined,
      focus: undefined,
    });
    const count = integrations.filter(({ status }) => members.includes(status)).length;
    const [tone, word] = LOOKS[group];
    return html`<a class="card" href="${address}" aria-current="${String(isChosen)}">
      <strong>${count.toLocaleString('en')}</strong> ${mark(count === 0 ? 'neutral' : tone, word)}
      <span class="muted small">${isChosen ? 'Only these are listed. Show all' : meaning}</span>
    </a>`;
  });
  return html`<nav class="tallies" aria-label="Filter by status">${cards}</nav>`;
}

function firstSteps({ baseUrl, limitedTo }: Call): Html {
  const commands = [
    `export PACT_BROKER_BASE_URL=${shellWord(baseUrl)}`,
    '',
    "# In the consumer's project: record its pacts, and publish them",
    'npx handfast record -- npm test',
    'npx handfast publish pacts --consumer-app-version 1.0.0 --branch main',
  ];
  const steps = html`<p>Publish the first one, and its status will show here.</p>
    ${codeBlock(commands.join('\n'))}
    <p class="small">
      If this broker asks for credentials, also set <code>PACT_BROKER_TOKEN</code> to a token that may write.
    </p>`;
  return html`${heading('Overview')}${emptyState(`${limitedTo ?? 'This broker'} has no pacts yet`, steps)}`;
}
