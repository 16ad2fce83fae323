import { codeBlock, mark, verdict } from '../../../../support/html/components';
import { html, type Content, type Html } from '../../../../support/html/html';
import { plural, shellWord } from '../../../../support/text';
import type { Fallback, View, Views } from '../../../gate/service/views';
import { chosenDisplayName } from '../../../registry/display-name';
import type { Call } from '../../route';
import { filterChip, nameLink, numberLink } from './links';
import { addressWith } from './paging';
import { LOOKS } from './status';

/** Each counts what failed and what is unknown there, so that no tab hides trouble in another. */
export function viewTabs(call: Call, { all, shown }: Views): Html {
  const tab = (view: View): Html => {
    const { environment, integrations } = view;
    const counts = (['bad', 'warn'] as const).map((tone) => {
      const count = integrations.filter(({ status }) => LOOKS[status][0] === tone).length;
      return count > 0 && html` ${mark(tone, `${count} ${tone === 'bad' ? 'failed' : 'unknown'}`)}`;
    });
    const name = environment === undefined ? 'Main branches' : (chosenDisplayName(environment) ?? environment.name);
    const address = addressWith(call, { environment: environment?.name, integrations: undefined, history: undefined });
    return html`<a href="${address}" aria-current="${String(view === shown)}">${name}${counts}</a>`;
  };
  return html`<nav class="tabs" aria-label="Versions to judge">${all.map(tab)}</nav>`;
}

/** The end of a sentence such as "Judged on …". */
export function describeView({ shown: { environment }, fallbacks }: Views): string {
  if (environment !== undefined) return `what is deployed or released in ${environment.name} now`;
  const others = ` and, for ${plural(fallbacks.length, 'application')} without one, the newest version`;
  return `the heads of the main branches${fallbacks.length > 0 ? others : ''}`;
}

/** What a reader must know before trusting the rows. */
export function viewNotices(call: Call, { fallbacks, isImporting }: Views): Content {
  const cause = html`<p>Failures and deployments may be missing here, and the gate gives no answer until it ends.</p>`;
  return [isImporting && verdict('warn', 'An import has not ended', cause), fallbackNotice(call, fallbacks)];
}

const LISTED_FALLBACKS = 3;

/** Names the versions that stand in for a main branch, which may be anybody's work in progress. */
function fallbackNotice(call: Call, fallbacks: Fallback[]): Content {
  const [first] = fallbacks;
  if (first === undefined) return undefined;
  const itemOf = ({ application, version, branches, mainBranch }: Fallback): Html => {
    const lack = mainBranch === undefined ? 'has no main branch' : `has no version on its main branch ${mainBranch}`;
    const chips = branches.map((branch) => filterChip(call, application, 'branch', branch));
    return html`<li>
      <strong>${nameLink(call, application)}</strong> ${lack}, so its newest version was judged:
      ${numberLink(call, application, version)} ${chips.length > 0 ? html`on ${chips}` : 'on no branch'}
    </li>`;
  };
  const others = fallbacks.slice(LISTED_FALLBACKS);
  const flags = `--name ${shellWord(first.application)} --main-branch BRANCH --broker-base-url ${shellWord(call.baseUrl)}`;
  return html`<div class="card padded notice" role="note">
    <ul>
      ${fallbacks.slice(0, LISTED_FALLBACKS).map(itemOf)}
    </ul>
    ${
      others.length > 0 &&
      html`<details>
        <summary>and ${others.length} more</summary>
        <ul>
          ${others.map(itemOf)}
        </ul>
      </details>`
    }
    <p class="muted small">
      Publish and verify with a branch. One named main, master or develop becomes the main branch. For another name,
      run:
    </p>
    ${codeBlock(`npx handfast create-or-update-pacticipant ${flags}`)}
  </div>`;
}
