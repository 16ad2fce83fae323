/** What the answer about one field and the list of all have in common. */
import type { Doubt, User } from '../../../../analysis/usage/report';
import { chip } from '../../../../support/html/components';
import { html, type Content, type Html } from '../../../../support/html/html';
import { groupBy } from '../../../../support/lists';
import { firstOf } from '../../../../verify/report/diff-html';
import { numberLink } from '../../../server/pages/parts/links';
import type { Call } from '../../../server/route';

const MAX_DOUBTS = 20;
const MAX_VERSIONS = 3;

export function userOf(call: Call, { consumer, versions, environments }: User): Html {
  const numbers = versions.slice(0, MAX_VERSIONS).map((version) => html`${numberLink(call, consumer, version)} `);
  const more = versions.length > MAX_VERSIONS && `and ${versions.length - MAX_VERSIONS} more `;
  return html`<span class="user">${consumer} ${numbers}${more}${environments.map(chip)}</span>`;
}

export function doubtsOf(doubts: Doubt[]): Content {
  const groups = [...groupBy(doubts, ({ consumer, reason }) => `${consumer}\0${reason}`).values()];
  return firstOf(groups, MAX_DOUBTS, ([{ consumer, interaction, reason }, ...others]) => {
    const more = others.length > 0 && ` and ${others.length} more`;
    return html`<p><b>${consumer}</b>, in “${interaction}”${more}: ${reason}</p>`;
  });
}

export function paragraphsOf(texts: string[]): Html[] {
  return texts.map((text) => html`<p>${text}</p>`);
}
