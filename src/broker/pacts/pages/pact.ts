import { emptyState, facts, heading, link, section, shortCode, time, verdict } from '../../../support/html/components';
import { html, type Content } from '../../../support/html/html';
import { panel } from '../../../support/html/panel';
import { compareText } from '../../../support/json';
import { groupBy } from '../../../support/lists';
import type { StoredPact } from '../queries/publications';
import type { Session } from '../../database/store';
import { readWithChecks } from '../../documents/service/checks';
import { readContent, readPactBy, type PactInHand } from '../service/served-pacts';
import { applicationPath, publicationPath } from '../../paths';
import { aboutParams, type Call } from '../../server/route';
import { CONTENT, contentKeyOf, PAIR } from '../routes/links';
import { selectionOf } from '../routes/selection';
import { pactFilterOf } from '../routes/single-pact';
import type { Page } from '../../server/pages/page';
import { searchForm, searchOf } from '../../server/pages/parts/forms';
import { button, mayOpen, numberLink, pairMatrixPath, pairName, pairTitle } from '../../server/pages/parts/links';
import { itemsIn, pager, sliceOf } from '../../server/pages/parts/paging';
import { openPact, type Entry } from './documentation/entries';
import { entryHtml, operationHtml, rawJson } from './documentation/entry-html';
import { resultsOf } from './results';

const PAGE_SIZE = 40;

export const pactPages: Page[] = [
  pactPage(CONTENT, (session, call) => readContent(session, contentKeyOf(call), selectionOf(call))),
  ...['/version/:version', '/latest{/*tag}', '/branch/*branch/latest'].map((path) =>
    pactPage(PAIR + path, (session, call) =>
      readPactBy(session, { ...pactFilterOf(call), consumer: call.param('consumer'), latest: true }),
    ),
  ),
];

function pactPage(path: string, read: (session: Session, call: Call) => Promise<PactInHand>): Page {
  return {
    path,
    about: aboutParams('provider', 'consumer'),
    async render(call) {
      const { pact, text, results } = await readWithChecks(call.store, async (session) => {
        const found = await read(session, call);
        return { ...found, results: await resultsOf(call, session, found.pact) };
      });
      const { json, entries, refusal } = await openPact(text);
      const body = html`${[
        heading(pairTitle(call), { above: 'Pact', actions: actionsOf(call, pact) }),
        facts([
          ['Consumer version', numberLink(call, pact.consumer.application, pact.consumer.number)],
          ['Published', time(pact.publishedAt)],
          ['Interactions', entries.length.toLocaleString('en')],
          ['Content', shortCode(pact.hash)],
        ]),
        refusal !== undefined &&
          verdict('warn', 'Handfast cannot read this pact', html`<p>${refusal} It is shown as it was published.</p>`),
        section(
          'Results',
          results,
          html`<span class="muted small">The provider's live and latest versions</span>`,
          'results',
        ),
        entries.length === 0
          ? section('Interactions', emptyState('This pact has no interactions', rawJson(json)))
          : section('Interactions', manualOf(call, entries), searchForm(call, 'Name, path or state')),
      ]}`;
      return { title: `Pact: ${pairName(call)}`, body };
    },
  };
}

function actionsOf(call: Call, { provider, consumer }: StoredPact): Content {
  const own = publicationPath(provider, consumer.application, consumer.number);
  return [
    button(call, `${own}/diff/previous-distinct`, 'What changed'),
    button(call, pairMatrixPath(provider, consumer.application), 'Matrix'),
    mayOpen(call, provider) && button(call, `${applicationPath(provider)}/usage`, 'Field usage'),
  ];
}

function manualOf(call: Call, entries: Entry[]): Content {
  const words = searchOf(call).toLowerCase().split(/\s+/);
  const fits = ({ description, operation, interaction }: Entry): boolean => {
    const states = interaction?.states.map(({ name }) => name) ?? [];
    const path = interaction?.kind === 'http' ? interaction.request.path : '';
    const text = [description, operation, path, ...states].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  };
  const found = entries
    .map((entry, index) => ({ ...entry, id: `interaction-${index + 1}`, order: orderOf(entry) }))
    .filter(fits)
    .sort((a, b) => compareText(a.order, b.order));
  const slice = sliceOf(call, PAGE_SIZE);
  const shown = itemsIn(slice, found);
  const paging = pager(call, slice, found.length);
  if (shown.length === 0) return [emptyState('No interaction matches'), paging];

  const contents = [...groupBy(shown, ({ operation }) => operation).values()].map(
    (group) =>
      html`<p>${operationHtml(group[0])}</p>
        <ul>
          ${group.map(({ id, description }) => html`<li>${link(`#${id}`, description)}</li>`)}
        </ul>`,
  );
  const cards = shown.map((entry) =>
    panel({ id: entry.id, title: entry.description, aside: operationHtml(entry) }, entryHtml(entry)),
  );
  return html`<div class="manual">
    <nav class="contents" aria-label="Interactions on this page">${contents}</nav>
    <div>${cards} ${paging}</div>
  </div>`;
}

/** By path, method and status, so that an operation's success comes before its errors. */
function orderOf({ operation, interaction }: Entry): string {
  const status = interaction?.kind === 'http' ? interaction.response.status : 0;
  return `${operation.replace(/^(\S+) (.*)$/s, '$2 $1')} ${status}`;
}
