import type { Doubt, User } from '../../../../analysis/usage/report';
import { chip } from '../../../../support/html/components';
import { html, type Content, type Html } from '../../../../support/html/html';
import { firstOf } from '../../../../verify/report/diff-html';

const MAX_DOUBTS = 20;

export function userOf({ consumer, environments }: User): Html {
  return html`<span class="user">${consumer} ${environments.map(chip)}</span>`;
}

export function doubtsOf(doubts: Doubt[]): Content {
  return firstOf(
    doubts,
    MAX_DOUBTS,
    ({ consumer, interaction, reason }) => html`<p><b>${consumer}</b>, in “${interaction}”: ${reason}</p>`,
  );
}
