import { readPactsInUse } from '../../../broker/embedded/pacts/pacts-in-use';
import { HandfastError } from '../../../errors';
import { groupBy } from '../../../group-by';
import { chip, emptyState, heading, link, section, table, verdict } from '../../../report/html/components';
import { firstOf } from '../../../report/html/diff';
import { html, type Content, type Html } from '../../../report/html/html';
import { panel } from '../../../report/html/panel';
import { plural } from '../../../report/text';
import type { Doubt, FieldAnswer, UsedOperation, User } from '../../../report/usage';
import { coverageNote } from '../../../report/usage-text';
import { askField } from '../../../usage/ask-field';
import { usageOf, type UsedPact } from '../../../usage/usage';
import type { Call } from '../../route';
import { USAGE } from '../../routes/views';
import type { Page } from '../page';
import { searchForm, searchOf } from '../parts/forms';
import { nameLink } from '../parts/links';
import { addressWith, pager, sliceOf } from '../parts/paging';

const ROWS_A_PAGE = 200;
const MAX_DOUBTS = 20;

export const usagePage: Page = {
  ...USAGE,
  async render(call) {
    const [provider, field] = [call.param('provider'), searchOf(call)];
    const pacts = await readPactsInUse(call.store, provider);
    const consumers = [...new Set(pacts.map(({ pact }) => pact.consumer))];
    const hasContracts = pacts.some(({ pact }) => pact.interactions.length > 0);
    const body = html`${[
      heading(nameLink(call, provider), {
        above: 'Field usage',
        lead: 'Who relies on each operation and field, in what is deployed, released or on a main branch.',
        actions: hasContracts ? searchForm(call, 'A field, such as price') : undefined,
      }),
      hasContracts
        ? [
            field === '' ? listing(call, pacts) : answerFor(call, pacts, field),
            html`<p class="muted small">${coverageNote(consumers)}</p>`,
          ]
        : emptyState(`There is no contract with ${provider} to judge by`, 'That does not show that nobody uses it.'),
    ]}`;
    return { title: `Field usage: ${provider}`, body };
  },
};

function listing(call: Call, pacts: UsedPact[]): Content {
  const { operations, unread } = usageOf(pacts);
  const rows = operations.flatMap((operation) => operation.fields.map((field) => ({ operation, field })));
  const slice = sliceOf(call, ROWS_A_PAGE);
  const shown = [...groupBy(rows.slice(slice.offset, slice.offset + slice.limit), ({ operation }) => operation)];
  const contents = shown.map(([{ name }], index) => html`<li>${link(`#operation-${index + 1}`, name)}</li>`);
  const cards = shown.map(([operation, group], index) =>
    operationCard(call, { ...operation, fields: group.map(({ field }) => field) }, `operation-${index + 1}`),
  );
  return [
    unread.length > 0 &&
      verdict('warn', 'Some contracts could not be read, and may rely on anything', doubtsOf(unread)),
    section(
      `${plural(operations.length, 'operation')} in use`,
      html`<div class="manual usage">
        <nav class="contents" aria-label="Operations on this page">
          <ul>
            ${contents}
          </ul>
        </nav>
        <div>${cards} ${pager(call, slice, rows.length)}</div>
      </div>`,
    ),
  ];
}

function operationCard(call: Call, { name, users, fields }: UsedOperation, id: string): Html {
  const rows = fields.map(({ part, path, optional, remark, statuses, users: its }, index) => [
    html`<span class="${part === fields[index - 1]?.part ? 'unseen' : 'muted'}">${part}</span>`,
    html`${link(addressWith(call, { search: path, page: undefined }), html`<code>${path}</code>`)}
      <span class="muted small">
        ${[part === 'response' && `in ${statuses.join(', ')}`, optional && 'optional', remark].filter(Boolean).join(' · ')}
      </span>`,
    its.map(userOf),
  ]);
  const aside = users.map(({ consumer }) => consumer).join(', ');
  return panel({ id, title: name, aside }, table(`Fields of ${name}`, ['Part', 'Field', 'Used by'], rows));
}

function userOf({ consumer, environments }: User): Html {
  return html`<span class="user">${consumer} ${environments.map(chip)}</span>`;
}

function answerFor(call: Call, pacts: UsedPact[], field: string): Content {
  const back = html`<p>${link(addressWith(call, { search: undefined, page: undefined }), 'Show all fields')}</p>`;
  try {
    return [answerOf(call, askField(pacts, { field })), back];
  } catch (error) {
    if (!(error instanceof HandfastError) || error.code !== 'invalid-field') throw error;
    return [verdict('warn', 'That is no field', html`<p>${error.message}</p>`), back];
  }
}

function answerOf(call: Call, { field, verdict: outcome, uses, doubts, notes }: FieldAnswer): Content {
  const remarks = notes.map((note) => html`<p>${note}</p>`);
  if (outcome === 'free') return verdict('good', `Free to go: no contract relies on ${field}`, remarks);
  if (outcome === 'undecided') return verdict('warn', `Cannot tell whether ${field} is free to go`, doubtsOf(doubts));
  const consumers = [...new Set(uses.map(({ consumer }) => consumer))];
  const groups = [...groupBy(uses, (use) => JSON.stringify({ ...use, interaction: '' })).values()];
  const slice = sliceOf(call, ROWS_A_PAGE);
  const rows = groups
    .slice(slice.offset, slice.offset + slice.limit)
    .map(([use, ...others]) => [
      userOf(use),
      html`<code>${use.operation}</code>`,
      html`<span class="muted">${use.part}</span> <code>${use.path}</code>`,
      html`${use.interaction} <span class="muted">${others.length > 0 && `and ${others.length} more`}</span>`,
    ]);
  return [
    verdict(
      'bad',
      `In use: ${plural(consumers.length, 'consumer')} ${consumers.length === 1 ? 'relies' : 'rely'} on ${field}`,
      remarks,
    ),
    table('Uses of the field', ['Consumer', 'Operation', 'Field', 'Interaction'], rows),
    pager(call, slice, groups.length),
  ];
}

function doubtsOf(doubts: Doubt[]): Content {
  return firstOf(
    doubts,
    MAX_DOUBTS,
    ({ consumer, interaction, reason }) => html`<p><b>${consumer}</b>, in “${interaction}”: ${reason}</p>`,
  );
}
