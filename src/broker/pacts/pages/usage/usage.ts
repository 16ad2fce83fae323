import type { UsageReport } from '../../../../analysis/usage/report';
import { chip, emptyState, heading, link, section, table, verdict } from '../../../../support/html/components';
import { html, type Content, type Html } from '../../../../support/html/html';
import type { QuestionError, UsageOutcome } from '../../../documents/checker';
import type { Page } from '../../../server/pages/page';
import { nameLink, numberLink } from '../../../server/pages/parts/links';
import { addressWith, itemsIn, pager, sliceOf } from '../../../server/pages/parts/paging';
import type { Call } from '../../../server/route';
import { readUsage, USAGE, usageQuestionOf } from '../../routes/views';
import { answerOf } from './field-answer';
import { listing } from './listing';

const VERSIONS_A_PAGE = 50;

export const usagePage: Page = {
  ...USAGE,
  async render(call) {
    const provider = call.param('provider');
    const { document, outcome } = await readUsage(call);
    const hasContracts = !isEmpty(outcome);
    const { field, operation } = usageQuestionOf(call);
    const everything = addressWith(call, { search: undefined, operation: undefined, page: undefined });
    const body = html`${[
      heading(nameLink(call, provider), {
        above: 'Field usage',
        lead: 'Who relies on each operation and field, in what is deployed, released or on a main branch.',
        actions: hasContracts ? questionForm(call) : undefined,
      }),
      hasContracts
        ? [
            'error' in outcome ? errorOf(outcome.error) : reportOf(call, outcome),
            (field ?? operation) !== undefined && html`<p>${link(everything, 'Show all fields')}</p>`,
            document === undefined &&
              html`<p class="muted small">
                Once ${provider} publishes its OpenAPI document, this page also lists what no contract uses.
              </p>`,
          ]
        : emptyState(`There is no contract with ${provider} to judge by`, 'That does not show that nobody uses it.'),
    ]}`;
    return { title: `Field usage: ${provider}`, body };
  },
};

function isEmpty(outcome: UsageOutcome): boolean {
  if ('error' in outcome) return outcome.error.code === 'no-pacts';
  return 'operations' in outcome && outcome.operations.length + outcome.unread.length === 0 && !outcome.operation;
}

function questionForm(call: Call): Html {
  const { field, operation } = usageQuestionOf(call);
  const input = (name: string, label: string, value = ''): Html =>
    html`<input type="search" name="${name}" value="${value}" aria-label="${label}" placeholder="${label}" />`;
  return html`<form class="search question" role="search" action="${addressWith(call, {}).replace(/\?.*/s, '')}">
    ${input('search', 'A field, such as price', field)} ${input('operation', 'In one operation (optional)', operation)}
    <button>Search</button>
  </form>`;
}

function errorOf({ code, message }: QuestionError): Html {
  return verdict('warn', `That is no ${code === 'unknown-operation' ? 'operation' : 'field'}`, html`<p>${message}</p>`);
}

function reportOf(call: Call, report: UsageReport): Content {
  const slice = sliceOf(call, VERSIONS_A_PAGE, 'versions');
  const rows = itemsIn(slice, report.consumerVersions).map(({ consumer, version, environments }) => [
    nameLink(call, consumer),
    numberLink(call, consumer, version),
    environments.length === 0 ? html`<span class="muted">Not live</span>` : environments.map(chip),
  ]);
  const versions = [
    table('The consumer versions', ['Consumer', 'Version', 'Environments'], rows),
    pager(call, slice, report.consumerVersions.length, 'versions'),
  ];
  return [
    'verdict' in report ? answerOf(call, report) : listing(call, report),
    section('Consumer versions that count', versions, undefined, 'versions'),
  ];
}
