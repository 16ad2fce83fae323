import { html, type Html } from '../../../support/html/html';
import { compareText } from '../../../support/json';
import { describeApplications } from '../../registry/service/applications';
import { listEnvironments } from '../../registry/service/environments';
import { listVersions } from '../../registry/service/versions';
import { options } from '../../server/pages/parts/forms';
import type { Call } from '../../server/route';

const SUGGESTED_VERSIONS = 20;

export interface Filled {
  application?: string;
  version?: string;
  /** Empty beside an answer to a question that the form cannot ask, so that its yes is not taken for the form's. */
  environment?: string;
}

/** It sends the API's short question. */
export function gateForm(call: Call, filled: Filled): Promise<Html> {
  return call.store.read(async (session) => {
    const applications = await describeApplications(session, call.limitedTo);
    const chosen = applications.find(({ name }) => name === filled.application);
    const recent = chosen && (await listVersions(session, chosen.name, {}, { offset: 0, limit: SUGGESTED_VERSIONS }));
    const environments = await listEnvironments(session);
    const environment = filled.environment ?? environments.find(({ production }) => production)?.name;
    return html`<form class="card padded ask" action="${call.baseUrl}/can-i-deploy">
      <label>
        Application
        <input name="pacticipant" value="${filled.application}" list="applications" autocomplete="off" required />
      </label>
      <label
        >Version <input name="version" value="${filled.version}" list="versions" autocomplete="off" required
      /></label>
      <label>
        To environment
        <select name="environment" required>
          <option value="">Choose one</option>
          ${options(
            environments.map(({ name }) => name),
            environment,
          )}
        </select>
      </label>
      <button class="primary">Ask the gate</button>
      <datalist id="applications">${options(applications.map(({ name }) => name).sort(compareText))}</datalist>
      <datalist id="versions">${options(recent?.items.map(({ version }) => version) ?? [])}</datalist>
    </form>`;
  });
}
