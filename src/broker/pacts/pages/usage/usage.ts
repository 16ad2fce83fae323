import { coverageNote } from '../../../../analysis/usage/report-text';
import { emptyState, heading, link, verdict } from '../../../../support/html/components';
import { html, type Content } from '../../../../support/html/html';
import type { UsageOutcome } from '../../../documents/stored-usage';
import type { Call } from '../../../server/route';
import { readUsage, USAGE } from '../../routes/views';
import type { Page } from '../../../server/pages/page';
import { searchForm } from '../../../server/pages/parts/forms';
import { nameLink, numberLink } from '../../../server/pages/parts/links';
import { addressWith } from '../../../server/pages/parts/paging';
import { answerOf } from './field-answer';
import { listing } from './listing';

export const usagePage: Page = {
  ...USAGE,
  async render(call) {
    const provider = call.param('provider');
    const { pacts, document, outcome } = await readUsage(call);
    const consumers = [...new Set(pacts.map(({ parties }) => parties.consumer))];
    const hasContracts = !isEmpty(outcome);
    const source =
      document === undefined
        ? html`Once ${provider} publishes its OpenAPI document, this page also lists what no contract uses.`
        : html`The OpenAPI document is that of ${provider} ${numberLink(call, provider, document.version)}.`;
    const body = html`${[
      heading(nameLink(call, provider), {
        above: 'Field usage',
        lead: 'Who relies on each operation and field, in what is deployed, released or on a main branch.',
        actions: hasContracts ? searchForm(call, 'A field, such as price') : undefined,
      }),
      hasContracts
        ? [outcomeHtml(call, outcome), html`<p class="muted small">${coverageNote(consumers)} ${source}</p>`]
        : emptyState(`There is no contract with ${provider} to judge by`, 'That does not show that nobody uses it.'),
    ]}`;
    return { title: `Field usage: ${provider}`, body };
  },
};

function isEmpty(outcome: UsageOutcome): boolean {
  if ('usage' in outcome) return outcome.usage.operations.length + outcome.usage.unread.length === 0;
  return 'fault' in outcome && outcome.fault.code === 'no-pacts';
}

function outcomeHtml(call: Call, outcome: UsageOutcome): Content {
  if ('usage' in outcome) return listing(call, outcome.usage);
  return [
    'answer' in outcome
      ? answerOf(call, outcome.answer)
      : verdict('warn', 'That is no field', html`<p>${outcome.fault.message}</p>`),
    html`<p>${link(addressWith(call, { search: undefined, page: undefined }), 'Show all fields')}</p>`,
  ];
}
