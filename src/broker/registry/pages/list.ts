import { chip, emptyState, heading, link, table } from '../../../support/html/components';
import { html, type Content } from '../../../support/html/html';
import { groupBy } from '../../../support/lists';
import { applicationPath } from '../../paths';
import type { Page } from '../../server/pages/page';
import { matchesSearch, searchForm } from '../../server/pages/parts/forms';
import { addressOf, filterChip, linkRow, nameLink, numberLink } from '../../server/pages/parts/links';
import { itemsIn, pager, sliceOf } from '../../server/pages/parts/paging';
import { chosenDisplayName } from '../display-name';
import { describeApplications } from '../service/applications';
import { listEnvironments } from '../service/environments';
import { listLive } from '../service/deployments';

const PAGE_ROWS = 50;
const SHOWN_VERSIONS = 3;

export const applicationsPage: Page = {
  path: '/pacticipants',
  about: 'nobody',
  async render(call) {
    const slice = sliceOf(call, PAGE_ROWS);
    const { applications, environments, live } = await call.store.read(async (session) => ({
      applications: await describeApplications(session, call.limitedTo),
      environments: (await listEnvironments(session)).map(({ name }) => name),
      live: groupBy(await listLive(session, { application: call.limitedTo }), ({ application }) => application),
    }));
    const liveIn = (name: string, environment: string): Content => {
      const records = live.get(name)?.filter((record) => record.environment === environment) ?? [];
      const versions = [...new Set(records.map(({ version }) => version))].reverse();
      if (versions.length === 0) return html`<span class="muted">None</span>`;
      return linkRow(
        versions.slice(0, SHOWN_VERSIONS).map((version) => numberLink(call, name, version, environment)),
        versions.length > SHOWN_VERSIONS &&
          link(
            `${addressOf(call, applicationPath(name), { environment })}#deployments`,
            `and ${versions.length - SHOWN_VERSIONS} more`,
          ),
      );
    };
    const found = applications.filter(({ name, displayName, labels }) =>
      matchesSearch(call, name, displayName, ...labels),
    );
    const rows = itemsIn(slice, found).map(({ name, displayName, labels, mainBranch }) => [
      html`<strong>${nameLink(call, name)}</strong>
        <span class="muted">${chosenDisplayName({ name, displayName })}</span>
        ${labels.map((label) => chip(link(addressOf(call, '/pacticipants', { search: label }), label)))}`,
      mainBranch !== undefined && filterChip(call, name, 'branch', mainBranch),
      ...environments.map((environment) => liveIn(name, environment)),
    ]);
    const columns = ['Application', 'Main branch', ...environments.map((name) => `In ${name}`)];
    const lead = 'Every consumer and provider, and what each has deployed or released.';
    const body = html`${heading('Applications', { lead, actions: searchForm(call, 'Find by name or label') })}
    ${found.length === 0 ? emptyState('No application was found.') : table('Applications', columns, rows)}
    ${pager(call, slice, found.length)}`;
    return { title: 'Applications', body };
  },
};
