import { codeBlock, emptyState, heading, link, table } from '../../../support/html/components';
import { html } from '../../../support/html/html';
import type { Page } from '../../server/pages/page';
import { listEnvironments } from '../service/environments';

export const environmentsPage: Page = {
  path: '/environments',
  about: 'nobody',
  async render(call) {
    const rows = (await call.store.read(listEnvironments)).map(({ name, displayName, production }) => [
      link(`${call.baseUrl}/?${new URLSearchParams({ environment: name }).toString()}`, name),
      displayName,
      production ? 'Yes' : 'No',
    ]);
    const lead = 'Open one to see what is live there, and whether it fits together.';
    const advice = codeBlock('handfast create-environment --name staging');
    const body = html`${heading('Environments', { lead })}
    ${rows.length === 0 ? emptyState('There is no environment yet.', advice) : table('Environments', ['Name', 'Display name', 'Production'], rows)}`;
    return { title: 'Environments', body };
  },
};
