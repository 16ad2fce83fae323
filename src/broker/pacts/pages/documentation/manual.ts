import { link } from '../../../../support/html/components';
import { html } from '../../../../support/html/html';
import { panel } from '../../../../support/html/panel';
import { compareText } from '../../../../support/json';
import { groupBy } from '../../../../support/lists';
import { itemsIn } from '../../../server/pages/parts/paging';
import { interactionIdOf } from '../../pact-document';
import { openPact, type Entry } from './entries';
import { entryHtml, operationHtml, rawJson } from './entry-html';
import type { Jobs } from './renderer';
/** One page of a pact's interactions. The markup is text here, because it crosses between processes. */
export interface Manual {
  total: number;
  /** How many fit the search. */
  found: number;
  /** Why Handfast's reader refuses the pact. */
  refusal?: string;
  contents: string;
  cards: string;
}

export function renderManual({ text, search, slice, only }: Jobs['manual'][0]): Manual {
  const { json, entries, refusal } = openPact(text);
  const found = entries
    .map((entry, index) => ({ ...entry, id: `interaction-${index + 1}`, order: orderOf(entry) }))
    .filter((entry) => fits(entry, search) && (only === undefined || interactionIdOf(entry.json) === only))
    .sort((a, b) => compareText(a.order, b.order));
  const shown = itemsIn(slice, found);
  const contents = [...groupBy(shown, ({ operation }) => operation).values()].map(
    (group) =>
      html`<p>${operationHtml(group[0])}</p>
        <ul>
          ${group.map(({ id, description }) => html`<li>${link(`#${id}`, description)}</li>`)}
        </ul>`,
  );
  const cards =
    entries.length === 0
      ? rawJson(json)
      : shown.map((entry) =>
          panel({ id: entry.id, title: entry.description, aside: operationHtml(entry) }, entryHtml(entry)),
        );
  return {
    total: entries.length,
    found: found.length,
    refusal,
    contents: html`${contents}`.text,
    cards: html`${cards}`.text,
  };
}

function fits({ description, operation, interaction }: Entry, search: string): boolean {
  const states = interaction?.states.map(({ name }) => name) ?? [];
  const path = interaction?.kind === 'http' ? interaction.request.path : '';
  const text = [description, operation, path, ...states].join(' ').toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}

/** By path, method and status, so that an operation's success comes before its errors. */
function orderOf({ operation, interaction }: Entry): string {
  const status = interaction?.kind === 'http' ? interaction.response.status : 0;
  return `${operation.replace(/^(\S+) (.*)$/s, '$2 $1')} ${status}`;
}
