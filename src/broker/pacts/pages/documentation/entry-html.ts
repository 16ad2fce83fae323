import { cut } from '../../../../core/match/mismatch';
import type { Secrets } from '../../../../core/pact/secrets';
import { codeBlock, mark } from '../../../../support/html/components';
import { html, type Content, type Html } from '../../../../support/html/html';
import { disclosure, givenStates } from '../../../../support/html/panel';
import { stringifyJson, type Json } from '../../../../support/json';
import { concealed, secretsIn } from '../../../server/pages/parts/credentials';
import type { Entry } from './entries';
import { linesOf, type Line } from './items';
import { documentationOf, type Part } from './parts';

const MAX_RAW = 20_000;

export function entryHtml(entry: Entry): Content {
  return [statesHtml(entry), partsHtml(entry)];
}

export function statesHtml(entry: Entry): Content {
  const states = stateTexts(entry, secretsIn(entry.json));
  return givenStates(states.map(([name, params]) => html`${name} <code class="muted">${params}</code>`));
}

export function partsHtml({ interaction, json }: Entry): Content {
  if (interaction === undefined) return rawJson(json);
  const { parts, cause } = documentationOf(interaction, secretsIn(json));
  return [
    interaction.pending && html`<p>${mark('warn', 'Pending')} The consumer does not expect it to pass yet.</p>`,
    cause !== undefined && html`<p>${mark('warn', 'Handfast cannot verify this')} ${cause}</p>`,
    parts.map(partHtml),
    parts.length === 0 && disclosure('As it is written', rawJson(json)),
  ];
}

export function stateTexts({ interaction }: Entry, secrets: Secrets): [name: string, params: string][] {
  return (interaction?.states ?? []).map(({ name, params }) => [
    name,
    Object.keys(params).length === 0 ? '' : cut(stringifyJson(concealed(params, '', secrets)), 500),
  ]);
}

export function operationHtml({ operation, json }: Entry): Html {
  return html`<code>${cut(secretsIn(json).hideIn(operation))}</code>`;
}

export function rawJson(json: Json): Html {
  return codeBlock(cut(stringifyJson(concealed(json, '', secretsIn(json)), { indent: '  ' }), MAX_RAW));
}

function partHtml({ title, blocks }: Part): Html {
  const shown = blocks
    .filter(([, items]) => items.length > 0)
    .map(
      ([label, items]) =>
        html`<div class="block">
          <span>${label}</span>
          <div>${linesOf(items).map(lineHtml)}</div>
        </div>`,
    );
  return html`<div class="part">
    <div class="part-top">
      <h4>${title}</h4>
      <span>Required</span>
    </div>
    <div class="lines">${shown}</div>
  </div>`;
}

function lineHtml({ depth, name, value, comma, note, isAbsent }: Line): Html {
  const text = ['  '.repeat(depth), name !== undefined && html`<b>${name}</b>: `, value, comma && ','];
  return html`<div class="line ${isAbsent && 'absent'}"><code>${text}</code><span>${note}</span></div>`;
}
