import type { FieldAnswer } from '../../../../analysis/usage/report';
import { table, verdict } from '../../../../support/html/components';
import { html, type Content } from '../../../../support/html/html';
import { groupBy } from '../../../../support/lists';
import { plural } from '../../../../support/text';
import type { Call } from '../../../server/route';
import { itemsIn, pager, sliceOf } from '../../../server/pages/parts/paging';
import { doubtsOf, userOf } from './users';

const ROWS_A_PAGE = 200;

export function answerOf(call: Call, { field, verdict: outcome, uses, doubts, notes }: FieldAnswer): Content {
  const remarks = notes.map((note) => html`<p>${note}</p>`);
  if (outcome === 'free') return verdict('good', `Free to go: no contract relies on ${field}`, remarks);
  if (outcome === 'undecided') return verdict('warn', `Cannot tell whether ${field} is free to go`, doubtsOf(doubts));
  const consumers = [...new Set(uses.map(({ consumer }) => consumer))];
  const groups = [...groupBy(uses, (use) => JSON.stringify({ ...use, interaction: '' })).values()];
  const slice = sliceOf(call, ROWS_A_PAGE);
  const rows = itemsIn(slice, groups).map(([use, ...others]) => [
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
