import { section } from '../../../../support/html/components';
import { graph } from '../../../../support/html/graph';
import { html, type Content, type Html } from '../../../../support/html/html';
import { compareText } from '../../../../support/json';
import { groupBy } from '../../../../support/lists';
import { plural } from '../../../../support/text';
import { marksOfIntegration } from '../../../gate/wording/evidence';
import type { Integration } from '../../../gate/service/integrations';
import { applicationPath } from '../../../paths';
import type { Call } from '../../route';
import { hiddenFields, options, searchOf } from './forms';
import { addressOf, filterOf, mayOpen } from './links';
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
  const nodeAddress = (name: string): string | undefined =>
    name === focus ? applicationAddress(call, name) : addressWith(call, { focus: name });
  return section(`Dependencies of ${focus}`, figure(call, around, focus, nodeAddress), chooser);
}

/** `integrations` come worst first, so what is left out is the best of them. */
export function figure(
  call: Call,
  integrations: Integration[],
  focus?: string,
  nodeAddress = (name: string): string | undefined => applicationAddress(call, name),
): Html {
  const drawn = integrations.slice(0, MOST_LINES);
  const lines = drawn.map((integration) => {
    const { consumer, provider, status } = integration;
    const [tone, word] = LOOKS[status];
    const marks = marksOfIntegration(integration);
    const text = `${consumer} uses ${provider}: ${word.toLowerCase()}${marks.length > 0 ? ` (${marks.join('; ')})` : ''}`;
    return { from: consumer, to: provider, tone, text, isSquare: marks.length > 0 };
  });
  const marks = [...new Set(drawn.flatMap(marksOfIntegration))];
  const isCut = integrations.length > lines.length;
  return html`<figure class="card">
    ${graph(lines, nodeAddress, focus)}
    <figcaption>
      <details>
        <summary>As text</summary>
        <ul>
          ${lines.map(({ text }) => html`<li>${text}</li>`)}
        </ul>
      </details>
      <span>
        ${isCut && `The worst ${lines.length} of ${plural(integrations.length, 'integration')}.`} An arrow goes from a
        consumer to its provider. ${marks.length > 0 && `A square has a mark: ${marks.join('; ')}.`}
      </span>
    </figcaption>
  </figure>`;
}

function applicationAddress(call: Call, name: string): string | undefined {
  const environment = filterOf(call, 'environment');
  return mayOpen(call, name) ? addressOf(call, applicationPath(name), { environment }) : undefined;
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
