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
import type { Session } from '../../database/store';
import { readWithChecks } from '../../documents/service/checks';
import { listIntegrations } from '../../gate/service/integrations';
import { applicationPath, pathOf } from '../../paths';
import type { Page } from '../../server/pages/page';
import { figure } from '../../server/pages/parts/dependencies';
import { deploymentsTable } from '../../server/pages/parts/deployments-table';
import { searchForm, searchOf } from '../../server/pages/parts/forms';
import { integrationsTable } from '../../server/pages/parts/integrations-table';
import { gateAddress, linkRow, numberLink } from '../../server/pages/parts/links';
import { pager, sliceOf } from '../../server/pages/parts/paging';
import { aboutParams, type Call } from '../../server/route';
import type { Application } from '../queries/applications';
import { findLiveRecords, type PlacementRecord } from '../queries/placement-records';
import { searchBranches, searchVersions } from '../queries/search-versions';
import { findVersionDetails } from '../queries/version-details';
import { describeApplication } from '../service/applications';
import { requireApplication } from '../service/lookups';

const PAGE_ROWS = { versions: 15, branches: 8 };

export const applicationPage: Page = {
  path: '/pacticipants/:application',
  about: aboutParams('application'),
  render: (call) =>
    readWithChecks(call.store, async (session) => {
      const application = await requireApplication(session, call.param('application'));
      const { id, name } = application;
      const { labels, repositoryUrl } = await describeApplication(session, name);
      const integrations = await listIntegrations(session, { applicationId: id });
      const live = await findLiveRecords(session, { application: name });
      const top = heading(name, {
        above: link(`${call.baseUrl}/pacticipants`, 'Applications'),
        lead:
          repositoryUrl === undefined && labels.length === 0
            ? undefined
            : html`${labels.map(chip)} ${repositoryUrl !== undefined && outsideLink(repositoryUrl)}`,
        actions: [
          integrations.some(({ provider }) => provider === name) &&
            html`<a class="button" href="${call.baseUrl + applicationPath(name)}/usage">Field usage</a>`,
          html`<a class="button primary" href="${gateAddress(call, { pacticipant: name })}">Can I deploy?</a>`,
        ],
      });
      const judged = html`<span class="muted small">Judged on the heads of the main branches</span>`;
      const content = [figure(call, integrations, name), integrationsTable(call, integrations)];
      const body = html`${top} ${section('Live now', deploymentsTable(call, live))}
      ${integrations.length > 0 && section('Integrations', content, judged, 'integrations')}
      ${section('Versions', await versionsOf(call, session, application, live), searchForm(call, 'Version, branch or tag', [], '#versions'), 'versions')}
      ${await branchesOf(call, session, application)} ${badgeOf(call, application)}`;
      return { title: name, body };
    }),
};

async function versionsOf(
  call: Call,
  session: Session,
  application: Application,
  live: PlacementRecord[],
): Promise<Html> {
  const slice = sliceOf(call, PAGE_ROWS.versions, 'versions');
  const { items, total } = await searchVersions(session, application, { text: searchOf(call) }, slice);
  if (total === 0) return emptyState('No version was found.');
  const details = await findVersionDetails(
    session,
    items.map(({ id }) => id),
  );
  const rows = details.map(({ version, branches, tags, createdAt, buildUrl }) => [
    numberLink(call, application.name, version),
    branches.map(chip),
    tags.map(chip),
    [...new Set(live.filter((record) => record.version === version).map(({ environment }) => environment))].map(chip),
    time(createdAt),
    linkRow(
      link(gateAddress(call, { pacticipant: application.name, version }), 'Can I deploy?'),
      buildUrl !== undefined && outsideLink(buildUrl, 'Build'),
    ),
  ]);
  const columns = ['Version', 'Branches', 'Tags', 'Live in', 'Created', 'See'];
  return html`${table('Versions', columns, rows)}${pager(call, slice, total, 'versions')}`;
}

async function branchesOf(call: Call, session: Session, application: Application): Promise<Content> {
  const slice = sliceOf(call, PAGE_ROWS.branches, 'branches');
  const { items, total } = await searchBranches(session, application, searchOf(call), slice);
  const rows = items.map(({ name, head, createdAt }) => [
    html`<strong>${name}</strong> ${name === application.mainBranch && chip('main branch')}`,
    numberLink(call, application.name, head),
    time(createdAt),
  ]);
  const list = [table('Branches', ['Branch', 'Head', 'Head created'], rows), pager(call, slice, total, 'branches')];
  return total > 0 && section('Branches', list, undefined, 'branches');
}

function badgeOf({ baseUrl }: Call, { name, mainBranch }: Application): Content {
  const address = baseUrl + applicationPath(name) + pathOf('main-branch', 'can-i-merge', 'badge.svg');
  const badge = html`<div class="card padded">
    <img src="${address}" alt="The can-i-merge badge" height="20" />${codeBlock(`![can-i-merge](${address})`)}
    <p class="muted small">Other sites can show it if the broker runs with <code>--public-badges</code>.</p>
  </div>`;
  return mainBranch !== null && section('Badge', badge);
}
