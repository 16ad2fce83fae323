import { section } from '../../../../support/html/components';
import { graphSvg } from '../../../../support/html/graph';
import { html, type Content, type Html } from '../../../../support/html/html';
import { compareText } from '../../../../support/json';
import { groupBy } from '../../../../support/lists';
import { plural } from '../../../../support/text';
import type { Integration } from '../../../gate/service/integrations';
import { applicationPath } from '../../../paths';
import type { Call } from '../../route';
import { hiddenFields, options, searchOf } from './forms';
import { mayOpen } from './links';
import { addressWith } from './paging';
import { LOOKS } from './status';

/** More lines than this cannot be followed by eye. */
const MOST_LINES = 16;

/** Draws all that is listed if that is little enough, and otherwise one application with its counterparts. */
export function dependencyGraph(call: Call, listed: Integration[], all: Integration[]): Content {
  const names = [...new Set(all.flatMap(applicationsOf))].sort(compareText);
  const asked = names.find((name) => name === call.query.get('focus'));
  if (asked === undefined && listed.length <= MOST_LINES) {
    return listed.length > 0 && section('Dependencies', figure(call, listed));
  }
  const focus = asked ?? names.find((name) => name === searchOf(call)) ?? mostTroubled(listed);
  const around = all.filter((integration) => applicationsOf(integration).includes(focus));
  const chooser = html`<form class="search" action="${call.baseUrl}/">
    ${hiddenFields(call, ['environment', 'status', 'search'])}
    <select name="focus" aria-label="Application to draw">
      ${options(names, focus)}
    </select>
    <button>Draw</button>
  </form>`;
  const addressOf = (name: string): string | undefined =>
    name === focus ? applicationAddress(call, name) : addressWith(call, { focus: name });
  return section(`Dependencies of ${focus}`, figure(call, around, focus, addressOf), chooser);
}

/** `integrations` come worst first, so what is left out is the best of them. */
export function figure(
  call: Call,
  integrations: Integration[],
  focus?: string,
  addressOf = (name: string): string | undefined => applicationAddress(call, name),
): Html {
  const lines = integrations.slice(0, MOST_LINES).map(({ consumer, provider, status, rows }) => {
    const [tone, word] = LOOKS[status];
    const isSquare = rows[0]?.basis === 'document';
    const text = `${consumer} uses ${provider}: ${word.toLowerCase()}${isSquare ? ' (document check)' : ''}`;
    return { from: consumer, to: provider, tone, text, isSquare };
  });
  const isCut = integrations.length > lines.length;
  return html`<figure class="card">
    <div class="scroll" role="region" aria-label="Dependency graph" tabindex="0">
      ${graphSvg(lines, addressOf, focus)}
    </div>
    <figcaption>
      <details>
        <summary>As text</summary>
        <ul>
          ${lines.map(({ text }) => html`<li>${text}</li>`)}
        </ul>
      </details>
      <span>
        ${isCut && `The worst ${lines.length} of ${plural(integrations.length, 'integration')}.`} An arrow goes from a
        consumer to its provider. ${lines.some(({ isSquare }) => isSquare) && 'A square is a document check.'}
      </span>
    </figcaption>
  </figure>`;
}

function applicationAddress(call: Call, name: string): string | undefined {
  return mayOpen(call, name) ? call.baseUrl + applicationPath(name) : undefined;
}

function applicationsOf({ consumer, provider }: Integration): string[] {
  return [consumer, provider];
}

/** The application with the most integrations of the worst status. */
function mostTroubled(integrations: Integration[]): string {
  const names = integrations.filter(({ status }) => status === integrations[0]?.status).flatMap(applicationsOf);
  const [most] = [...groupBy(names, (name) => name).values()].sort((a, b) => b.length - a.length);
  return most?.[0] ?? '';
}
