import type { Unused, Usage, UsedOperation, User } from '../../../../analysis/usage/report';
import { chip, emptyState, link, section, table, verdict } from '../../../../support/html/components';
import { html, type Content, type Html } from '../../../../support/html/html';
import { panel } from '../../../../support/html/panel';
import { groupBy } from '../../../../support/lists';
import { plural } from '../../../../support/text';
import { addressWith, itemsIn, pager, sliceOf } from '../../../server/pages/parts/paging';
import type { Call } from '../../../server/route';
import { doubtsOf, paragraphsOf, userOf } from './parts';

const ROWS_A_PAGE = 200;
const UNUSED_A_PAGE = 50;

export function listing(call: Call, { operations, unread, unused, advice, notes }: Usage): Content {
  const rows = operations.flatMap((operation) => operation.fields.map((field) => ({ operation, field })));
  const slice = sliceOf(call, ROWS_A_PAGE);
  const shown = [...groupBy(itemsIn(slice, rows), ({ operation }) => operation)];
  const contents = shown.map(([{ name }], index) => html`<li>${link(`#operation-${index + 1}`, name)}</li>`);
  const cards = shown.map(([operation, group], index) =>
    operationCard(call, { ...operation, fields: group.map(({ field }) => field) }, `operation-${index + 1}`),
  );
  return [
    unread.length > 0 &&
      verdict('warn', 'Some contracts are missing or could not be read, and may rely on anything', [
        doubtsOf(unread),
        paragraphsOf(advice),
      ]),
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
      unused && link('#unused', 'What no contract uses'),
    ),
    unused && section('In the document, and used by no contract', unusedTable(call, unused), undefined, 'unused'),
    notes.map((note) => html`<p class="small">${note}</p>`),
  ];
}

function operationCard(call: Call, { name, users, fields }: UsedOperation, id: string): Html {
  // A field's environments are repeated only where they are not the operation's.
  const places = new Map(users.map(({ consumer, environments }) => [consumer, environments.length]));
  const briefly = ({ consumer, environments }: User): Html => {
    const fewer = environments.length === 0 ? 'not live' : `only ${environments.join(', ')}`;
    return userOf(call, {
      consumer,
      versions: [],
      environments: places.get(consumer) === environments.length ? [] : [fewer],
    });
  };
  const rows = fields.map(({ part, path, optional, remark, statuses, users: its }, index) => [
    html`<span class="${part === fields[index - 1]?.part ? 'unseen' : 'muted'}">${part}</span>`,
    html`${link(addressWith(call, { search: path, page: undefined }), html`<code>${path}</code>`)}
      <span class="muted small">
        ${[part === 'response' && `in ${statuses.join(', ')}`, optional && 'optional', remark].filter(Boolean).join(' · ')}
      </span>`,
    its.map(briefly),
  ]);
  const alone = link(addressWith(call, { operation: name, page: undefined }), 'Only this operation');
  const aside = [users.map((user) => userOf(call, user)), !call.query.get('operation') && alone];
  return panel({ id, title: name, aside }, table(`Fields of ${name}`, ['Part', 'Field', 'Used by'], rows));
}

function unusedTable(call: Call, { operations, fields }: Unused): Content {
  const all = [
    ...operations.map((name) => [html`<code>${name}</code>`, undefined, 'The whole operation']),
    ...fields.map(({ operation, part, path, shared }) => [
      html`<code>${operation}</code>`,
      html`<span class="muted">${part}</span>`,
      html`<code>${path}</code> ${shared && chip("its schema's field is used elsewhere")}`,
    ]),
  ];
  if (all.length === 0) return emptyState('Nothing in the document is plainly unused.');
  const slice = sliceOf(call, UNUSED_A_PAGE, 'unused');
  return [
    table('What no contract uses', ['Operation', 'Part', 'Field'], itemsIn(slice, all)),
    pager(call, slice, all.length, 'unused'),
  ];
}
