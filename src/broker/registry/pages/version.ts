import { chip, facts, heading, outsideLink, section, shortCode, time } from '../../../support/html/components';
import { html } from '../../../support/html/html';
import { readWithChecks } from '../../documents/service/checks';
import { findCurrentVersions, judge, judgeMissing, worstFirst } from '../../gate/service/integrations';
import { listPairs } from '../../pacts/queries/pairs';
import { findPacts } from '../../pacts/queries/publications';
import type { Page } from '../../server/pages/page';
import { deploymentsTable } from '../../server/pages/parts/deployments-table';
import { rowsTable } from '../../server/pages/parts/integrations-table';
import { gateAddress, nameLink } from '../../server/pages/parts/links';
import { aboutParams } from '../../server/route';
import { listEnvironments } from '../queries/environments';
import { findVersions } from '../queries/find-versions';
import { findLiveRecords } from '../queries/placement-records';
import { findVersionDetails } from '../queries/version-details';
import { unknownVersion } from '../refusals';
import { requireApplication } from '../service/lookups';

export const versionPage: Page = {
  path: '/pacticipants/:application/versions/:version',
  about: aboutParams('application'),
  render: (call) =>
    readWithChecks(call.store, async (session) => {
      const [application, version] = [call.param('application'), call.param('version')];
      const { id: ownId } = await requireApplication(session, application);
      const found = await findVersions(session, [ownId], { version });
      const [details] = await findVersionDetails(
        session,
        found.map(({ id }) => id),
      );
      if (details === undefined) throw unknownVersion({ application, version });
      const providerIds = (await findPacts(session, found)).map(({ providerId }) => providerId);
      const consumerIds = (await listPairs(session, ownId)).flatMap((pair) =>
        pair.providerId === ownId ? pair.consumerId : [],
      );
      const consumers = await findCurrentVersions(session, consumerIds);
      const missing = await judgeMissing(session, [...found, ...consumers]);
      const rows = [
        ...missing.filter((row) => [row.consumer, row.provider].includes(application)),
        ...(await judge(session, found, await findCurrentVersions(session, providerIds))),
        ...(await judge(session, consumers, found, [ownId])),
      ].sort(worstFirst);
      const actions = (await listEnvironments(session)).map(({ name: environment }) => {
        const address = gateAddress(call, { pacticipant: application, version, environment });
        return html`<a class="button" href="${address}">Can it go to ${environment}?</a>`;
      });
      const { branches, tags, buildUrl, createdAt } = details;
      const judged = html`<span class="muted small">Judged with the heads of the others' main branches</span>`;
      const body = html`${heading(html`${application} ${shortCode(version)}`, { above: nameLink(call, application), actions })}
      ${facts([
        ['Version', html`<code>${version}</code>`],
        ['Created', time(createdAt)],
        ['Branches', branches.length > 0 && branches.map(chip)],
        ['Tags', tags.length > 0 && tags.map(chip)],
        ['Build', buildUrl && outsideLink(buildUrl)],
      ])}
      ${section('Live now', deploymentsTable(call, await findLiveRecords(session, { application, version })))}
      ${rows.length > 0 && section('Integrations', rowsTable(call, 'Integrations', rows), judged)}`;
      return { title: `${application} ${version}`, body };
    }),
};
