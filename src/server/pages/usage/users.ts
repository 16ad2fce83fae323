import { chip } from '../../../report/html/components';
import { firstOf } from '../../../report/html/diff';
import { html, type Content, type Html } from '../../../report/html/html';
import type { Doubt, User } from '../../../report/usage';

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
