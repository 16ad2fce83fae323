import { emptyState, facts, heading, link, section, shortCode, time, verdict } from '../../../support/html/components';
import { html, Html, type Content } from '../../../support/html/html';
import { publicationPath } from '../../paths';
import type { Page } from '../../server/pages/page';
import { button, pairName, pairTitle } from '../../server/pages/parts/links';
import { pager, sliceOf } from '../../server/pages/parts/paging';
import type { Call } from '../../server/route';
import { CHANGES, readComparedPacts } from '../routes/views';
import type { PactInHand } from '../service/served-pacts';
import { render } from './documentation/renderer';

const PAGE_SIZE = 25;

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
  const slice = sliceOf(call, PAGE_SIZE);
  const changes = await render('changes', { before: previous.text, after: current.text, slice });
  if ('cause' in changes)
    return verdict('warn', 'These pacts are too involved to compare', html`<p>Comparing them ${changes.cause}.</p>`);
  const { changed, added, removed, unchanged } = changes.counts;
  const version = (held: PactInHand): Html =>
    html`${link(call.baseUrl + pathOf(held), shortCode(held.pact.consumer.number))}
      <span class="muted small">${time(held.pact.publishedAt)}</span>`;
  const total = changed + added + removed;
  return [
    facts([
      ['Before', version(previous)],
      ['After', version(current)],
      ['Changed', changed],
      ['Added', added],
      ['Removed', removed],
      ['The same', unchanged],
    ]),
    changes.others !== '' && section('The pact as a whole', new Html(changes.others)),
    total > 0 && section('Interactions', [new Html(changes.cards), pager(call, slice, total)]),
  ];
}
