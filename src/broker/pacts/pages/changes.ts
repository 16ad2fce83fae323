import { pactChanges, type InteractionChange } from '../../../core/pact/changes';
import { emptyState, facts, heading, link, section, shortCode, time } from '../../../support/html/components';
import { html, type Content, type Html } from '../../../support/html/html';
import { disclosure, panel } from '../../../support/html/panel';
import type { PactInHand } from '../service/served-pacts';
import { publicationPath } from '../../paths';
import type { Call } from '../../server/route';
import { CHANGES, readComparedPacts } from '../routes/views';
import type { Page } from '../../server/pages/page';
import { secretsIn } from '../../server/pages/parts/credentials';
import { button, pairName, pairTitle } from '../../server/pages/parts/links';
import { itemsIn, pager, sliceOf } from '../../server/pages/parts/paging';
import { openPact, type Entry } from './documentation/entries';
import { entryChanges, fileChanges } from './documentation/entry-changes';
import { entryHtml, operationHtml } from './documentation/entry-html';

const PAGE_SIZE = 25;

const KINDS = {
  changed: html`<span class="mark warn"><span aria-hidden="true">~</span> Changed</span>`,
  added: html`<span class="mark wanted"><span aria-hidden="true">+</span> Added</span>`,
  removed: html`<span class="mark bad"><span aria-hidden="true">−</span> Removed</span>`,
};

export const changesPage: Page = {
  ...CHANGES,
  async render(call) {
    const { current, previous } = await readComparedPacts(call);
    const body = html`${[
      heading(pairTitle(call), { above: 'What changed', actions: button(call, pathOf(current), 'Read the pact') }),
      previous === undefined
        ? emptyState('There is nothing to compare with', 'The broker has no earlier version with another content.')
        : await comparison(call, previous, current),
    ]}`;
    return { title: `What changed: ${pairName(call)}`, body };
  },
};

function pathOf({ pact: { provider, consumer } }: PactInHand): string {
  return publicationPath(provider, consumer.application, consumer.number);
}

async function comparison(call: Call, previous: PactInHand, current: PactInHand): Promise<Content> {
  const [older, newer] = [await openPact(previous.text), await openPact(current.text)];
  const { interactions, others, unchanged } = pactChanges(older.json, newer.json);
  const count = (kind: InteractionChange['kind']): number => interactions.filter((one) => one.kind === kind).length;
  const version = (held: PactInHand): Html =>
    html`${link(call.baseUrl + pathOf(held), shortCode(held.pact.consumer.number))}
      <span class="muted small">${time(held.pact.publishedAt)}</span>`;
  const slice = sliceOf(call, PAGE_SIZE);
  const cards = itemsIn(slice, interactions).map((change) =>
    cardOf(change, older.entries[change.before?.index ?? -1], newer.entries[change.after?.index ?? -1]),
  );
  return [
    facts([
      ['Before', version(previous)],
      ['After', version(current)],
      ['Changed', count('changed')],
      ['Added', count('added')],
      ['Removed', count('removed')],
      ['The same', unchanged],
    ]),
    others.length > 0 && section('The pact as a whole', fileChanges(others, secretsIn(older.json, newer.json))),
    interactions.length > 0 && section('Interactions', [cards, pager(call, slice, interactions.length)]),
  ];
}

function cardOf({ kind, fields }: InteractionChange, before: Entry | undefined, after: Entry | undefined): Content {
  const entry = after ?? before;
  if (entry === undefined) return undefined;
  return panel(
    { status: KINDS[kind], title: entry.description, aside: operationHtml(entry) },
    before && after ? entryChanges(before, after, fields) : disclosure('The interaction', entryHtml(entry)),
  );
}
