import type { FieldAnswer } from '../../../../analysis/usage/report';
import { headlineOf } from '../../../../analysis/usage/report-text';
import { link, table, verdict } from '../../../../support/html/components';
import { html, type Content } from '../../../../support/html/html';
import { groupBy } from '../../../../support/lists';
import { addressWith, itemsIn, pager, sliceOf } from '../../../server/pages/parts/paging';
import type { Call } from '../../../server/route';
import { doubtsOf, paragraphsOf, userOf } from './parts';

const ROWS_A_PAGE = 200;
const TONES = { free: 'good', used: 'bad', undecided: 'warn' } as const;

export function answerOf(call: Call, answer: FieldAnswer): Content {
  const { uses, doubts, advice, notes } = answer;
  const groups = [...groupBy(uses, (use) => JSON.stringify({ ...use, interaction: '' })).values()];
  const slice = sliceOf(call, ROWS_A_PAGE);
  const rows = itemsIn(slice, groups).map(([use, ...others]) => [
    userOf(call, use),
    link(addressWith(call, { operation: use.operation, page: undefined }), html`<code>${use.operation}</code>`),
    html`<span class="muted">${use.part}</span> <code>${use.path}</code>`,
    html`${use.interaction} <span class="muted">${others.length > 0 && `and ${others.length} more`}</span>`,
  ]);
  return [
    verdict(TONES[answer.verdict], headlineOf(answer), [doubtsOf(doubts), paragraphsOf([...advice, ...notes])]),
    uses.length > 0 && [
      table('Uses of the field', ['Consumer', 'Operation', 'Field', 'Interaction'], rows),
      pager(call, slice, groups.length),
    ],
  ];
}
