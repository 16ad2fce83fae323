import {
  chip,
  codeBlock,
  emptyState,
  heading,
  link,
  outsideLink,
  section,
  table,
  time,
} from '../../../support/html/components';
import { html, type Content, type Html } from '../../../support/html/html';
import type { Page as Slice } from '../../database/page';
import { readWithChecks } from '../../documents/service/checks';
import type { Integration } from '../../gate/service/integrations';
import { judgeViews, scopeOfApplication, type Views } from '../../gate/service/views';
import { applicationPath, pathOf } from '../../paths';
import type { Page } from '../../server/pages/page';
import { figure } from '../../server/pages/parts/dependencies';
import { deploymentsTable, historyTable } from '../../server/pages/parts/deployments-table';
import { searchForm, searchOf } from '../../server/pages/parts/forms';
import { integrationsTable, pairFilters } from '../../server/pages/parts/integrations-table';
import { addressOf, filterChip, filterOf, gateAddress, linkRow, numberLink } from '../../server/pages/parts/links';
import { addressWith, itemsIn, pager, sliceOf } from '../../server/pages/parts/paging';
import { describeView, viewNotices, viewTabs } from '../../server/pages/parts/views';
import { aboutParams, type Call } from '../../server/route';
import { chosenDisplayName } from '../display-name';
import type { ApplicationDescription } from '../interface';
import { describeApplication } from '../service/applications';
import { listLive, type EnvironmentRecord } from '../service/deployments';
import { searchApplication, type SearchResult } from '../service/search';

const PAGE_ROWS = { versions: 15, branches: 8, badges: 10 };

export const applicationPage: Page = {
  path: '/pacticipants/:application',
  about: aboutParams('application'),
  async render(call) {
    const name = call.param('application');
    const [branch, environment] = [filterOf(call, 'branch'), filterOf(call, 'environment')];
    const pages = {
      versions: sliceOf(call, PAGE_ROWS.versions, 'versions'),
      branches: sliceOf(call, PAGE_ROWS.branches, 'branches'),
    };
    const { application, views, live, found } = await readWithChecks(call.store, async (session) => ({
      application: await describeApplication(session, name),
      views: await judgeViews(
        session,
        await scopeOfApplication(session, { application: name, branch }, environment),
        call.settings,
      ),
      live: await listLive(session, { application: name }),
      found: await searchApplication(session, name, { text: searchOf(call), branch }, pages),
    }));
    const { integrations } = views.shown;
    const history = await historyTable(call, { application: name, environment });
    const search = searchForm(call, 'Version, branch or tag', ['environment', 'branch'], '#versions');
    const versions = versionsTable(call, found.versions, pages.versions, live);
    const body = html`${headingOf(call, application, integrations)} ${integrationsOf(call, views)}
    ${section('Live now', deploymentsTable(call, live), undefined, 'deployments')}
    ${history && section(`Deployment history${environment === undefined ? '' : ` of ${environment}`}`, history, undefined, 'history')}
    ${section(branch === undefined ? 'Versions' : `Versions on ${branch}`, versions, search, 'versions')}
    ${branchesOf(call, application, found.branches, pages.branches)}
    ${integrations.length > 0 && section('Badges', badgesOf(call, integrations), undefined, 'badges')}`;
    return { title: chosenDisplayName(application) ?? name, body };
  },
};

function headingOf(call: Call, application: ApplicationDescription, integrations: Integration[]): Html {
  const { name, labels, repositoryUrl } = application;
  const displayName = chosenDisplayName(application);
  const details = [
    displayName !== undefined && html`<code>${name}</code> `,
    ...labels.map((label) => chip(link(addressOf(call, '/pacticipants', { search: label }), label))),
    repositoryUrl !== undefined && html` ${outsideLink(repositoryUrl)}`,
  ].filter(Boolean);
  return heading(displayName ?? name, {
    above: link(`${call.baseUrl}/pacticipants`, 'Applications'),
    lead: details.length > 0 ? details : undefined,
    actions: [
      integrations.some(({ provider }) => provider === name) &&
        html`<a class="button" href="${call.baseUrl + applicationPath(name)}/usage">Field usage</a>`,
      html`<a class="button primary" href="${gateAddress(call, { pacticipant: name })}">Can I deploy?</a>`,
    ],
  });
}

function integrationsOf(call: Call, views: Views): Content {
  if (views.all.every(({ integrations }) => integrations.length === 0)) return undefined;
  const [name, branch] = [call.param('application'), filterOf(call, 'branch')];
  const { integrations } = views.shown;
  const everyBranch = link(addressWith(call, { branch: undefined, versions: undefined }), 'Leave this branch');
  const judged =
    branch === undefined
      ? html`Judged on ${describeView(views)}.`
      : html`The head of <strong>${branch}</strong>, judged with ${describeView(views)}. ${everyBranch}`;
  const body = html`<p class="muted small">${judged}</p>
    ${viewNotices(call, views)} ${integrations.length > 0 && figure(call, integrations, name)}
    ${integrationsTable(call, integrations, name)}`;
  return section('Integrations', body, viewTabs(call, views), 'integrations');
}

function versionsTable(
  call: Call,
  { items, total }: SearchResult['versions'],
  slice: Slice,
  live: EnvironmentRecord[],
): Html {
  if (total === 0) return emptyState('No version was found.');
  const name = call.param('application');
  const rows = items.map(({ version, branches, tags, createdAt, buildUrl }) => {
    const environments = new Set(
      live.filter((record) => record.version === version).map(({ environment }) => environment),
    );
    return [
      numberLink(call, name, version),
      branches.map((branch) => filterChip(call, name, 'branch', branch)),
      tags.map((tag) => filterChip(call, name, 'search', tag)),
      [...environments].map((environment) => filterChip(call, name, 'environment', environment)),
      time(createdAt),
      linkRow(
        link(gateAddress(call, { pacticipant: name, version }), 'Can I deploy?'),
        buildUrl !== undefined && outsideLink(buildUrl, 'Build'),
      ),
    ];
  });
  const columns = ['Version', 'Branches', 'Tags', 'Live in', 'Created', 'See'];
  return html`${table('Versions', columns, rows)}${pager(call, slice, total, 'versions')}`;
}

function branchesOf(
  call: Call,
  application: ApplicationDescription,
  { items, total }: SearchResult['branches'],
  slice: Slice,
): Content {
  const rows = items.map(({ name: branch, head, createdAt }) => [
    html`<strong>${link(addressOf(call, applicationPath(application.name), { branch }), branch)}</strong>
      ${branch === application.mainBranch && chip('main branch')}`,
    numberLink(call, application.name, head),
    time(createdAt),
  ]);
  const list = [table('Branches', ['Branch', 'Head', 'Head created'], rows), pager(call, slice, total, 'branches')];
  return total > 0 && section('Branches', list, undefined, 'branches');
}

/** They judge the same versions as the rows above. */
function badgesOf(call: Call, integrations: Integration[]): Html {
  const name = call.param('application');
  const badge = (text: string, path: string, filters: Record<string, string | undefined>): Html => {
    const address = addressOf(call, `${path}/badge.svg`, filters);
    const markdown = `![${text.replace(/[\\[\]<]/g, '\\$&')}](${address.replaceAll('(', '%28').replaceAll(')', '%29')})`;
    return html`<img src="${address}" alt="The badge of ${text}" height="20" />${codeBlock(markdown)}`;
  };
  const filters = { branch: filterOf(call, 'branch'), environment: filterOf(call, 'environment') };
  const slice = sliceOf(call, PAGE_ROWS.badges, 'badges');
  const pairs = itemsIn(slice, integrations).map((integration) => {
    const { consumer, provider } = integration;
    const path = pathOf('integrations', 'provider', provider, 'consumer', consumer);
    return badge(`${consumer} with ${provider}`, path, pairFilters(call, integration, name));
  });
  return html`<div class="card badges">
    <div>${badge(name, applicationPath(name), filters)}</div>
    <details ${call.query.has('badges') && 'open'}>
      <summary>A badge for each integration</summary>
      ${pairs} ${pager(call, slice, integrations.length, 'badges')}
    </details>
    <div class="muted small">
      These follow the tab and the branch that are chosen above. Other sites can show them if the broker runs with
      <code>--public-badges</code>.
    </div>
  </div>`;
}
