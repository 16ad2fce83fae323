import { chip, facts, heading, outsideLink, section, shortCode, time } from '../../../../support/html/components';
import { html } from '../../../../support/html/html';
import { listPairs } from '../../../database/pacts/pairs';
import { findPacts } from '../../../database/pacts/publications';
import { listEnvironments } from '../../../database/registry/environments';
import { findVersions } from '../../../database/registry/find-versions';
import { findLiveRecords } from '../../../database/registry/placement-records';
import { findVersionDetails } from '../../../database/registry/version-details';
import { readWithChecks } from '../../../embedded/documents/checks';
import { requireApplication } from '../../../embedded/lookups';
import { findCurrentVersions, judge, judgeMissing, worstFirst } from '../../../embedded/standings';
import { unknownVersion } from '../../../registry/refusals';
import { aboutParams } from '../../route';
import type { Page } from '../page';
import { gateAddress, nameLink } from '../parts/links';
import { placementsTable } from '../parts/placements-table';
import { rowsTable } from '../parts/standings-table';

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
      ${section('Live now', placementsTable(call, await findLiveRecords(session, { application, version })))}
      ${rows.length > 0 && section('Integrations', rowsTable(call, 'Integrations', rows), judged)}`;
      return { title: `${application} ${version}`, body };
    }),
};
