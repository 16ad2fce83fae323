import { emptyState, facts, heading, link, section, shortCode, time, verdict } from '../../../support/html/components';
import { Html, html, type Content } from '../../../support/html/html';
import { plural } from '../../../support/text';
import type { Stopped } from '../../child-worker';
import type { Page as Slice } from '../../database/page';
import type { Session } from '../../database/store';
import { readWithChecks } from '../../documents/service/checks';
import { applicationPath } from '../../paths';
import type { Page } from '../../server/pages/page';
import { searchForm, searchOf } from '../../server/pages/parts/forms';
import { button, mayOpen, pairMatrixPath, pairName, pairTitle } from '../../server/pages/parts/links';
import { addressWith, pager, sliceOf } from '../../server/pages/parts/paging';
import { aboutParams, type Call } from '../../server/route';
import { CONTENT, contentKeyOf, PAIR, selectionOf } from '../routes/links';
import { pactFilterOf } from '../routes/single-pact';
import { labelVersions } from '../service/labelled-versions';
import { readContent, readPactBy, type PactWithText } from '../service/served-pacts';
import { listVerdicts } from '../service/verdicts';
import { changesPath } from './changes';
import type { Manual } from './documentation/manual';
import { render } from './documentation/renderer';
import { resultsOf } from './results';
import { buildLink, versionLabel } from './version-label';

const PAGE_SIZE = 40;

export const pactPages: Page[] = [
  pactPage(CONTENT, (session, call) => readContent(session, contentKeyOf(call), selectionOf(call))),
  ...['/version/:version', '/latest{/*tag}', '/branch/*branch/latest'].map((path) =>
    pactPage(PAIR + path, (session, call) =>
      readPactBy(session, { ...pactFilterOf(call), consumer: call.param('consumer'), latest: true }),
    ),
  ),
];

function pactPage(path: string, read: (session: Session, call: Call) => Promise<PactWithText>): Page {
  return {
    path,
    about: aboutParams('provider', 'consumer'),
    async render(call) {
      const { pact, text, verdicts, consumer } = await readWithChecks(call.store, async (session) => {
        const found = await read(session, call);
        const [consumer] = await labelVersions(session, [found.pact.consumer]);
        return { ...found, consumer, verdicts: await listVerdicts(session, found.pact, call.settings) };
      });
      const slice = sliceOf(call, PAGE_SIZE);
      const manual = await render('manual', {
        text,
        search: searchOf(call),
        slice,
        only: call.query.get('interaction') ?? undefined,
      });
      const { total, refusal }: Partial<Manual> = 'cause' in manual ? {} : manual;
      const body = html`${[
        heading(pairTitle(call), { above: 'Pact', actions: actionsOf(call, pact) }),
        facts([
          ['Consumer version', consumer && versionLabel(call, consumer)],
          ['Published', time(pact.publishedAt)],
          ['Interactions', total?.toLocaleString('en')],
          ['Content', shortCode(pact.hash)],
          ['Build', buildLink(consumer?.buildUrl)],
        ]),
        refusal !== undefined &&
          verdict('warn', 'Handfast cannot read this pact', html`<p>${refusal} It is shown as it was published.</p>`),
        section(
          'Results',
          resultsOf(call, verdicts),
          html`<span class="muted small">The provider's live and latest versions</span>`,
          'results',
        ),
        interactionsOf(call, manual, slice),
      ]}`;
      return { title: `Pact: ${pairName(call)}`, body };
    },
  };
}

function actionsOf(call: Call, { provider, consumer }: PactWithText['pact']): Content {
  return [
    button(call, changesPath(call, { to: consumer.number }), 'What changed'),
    button(call, pairMatrixPath(provider, consumer.application), 'Matrix'),
    mayOpen(call, provider) && button(call, `${applicationPath(provider)}/usage`, 'Field usage'),
  ];
}

function interactionsOf(call: Call, manual: Manual | Stopped, slice: Slice): Content {
  if ('cause' in manual) {
    const advice = html`<p>Describing it ${manual.cause}. <code>handfast get-pacts</code> fetches the file.</p>`;
    return verdict('warn', 'This pact is too involved to show', advice);
  }
  const [contents, cards, paging] = [
    new Html(manual.contents),
    new Html(manual.cards),
    pager(call, slice, manual.found),
  ];
  if (manual.total === 0) return section('Interactions', emptyState('This pact has no interactions', cards));
  const body =
    manual.cards === ''
      ? [emptyState('No interaction matches'), paging]
      : html`<div class="manual">
          <nav class="contents" aria-label="Interactions on this page">${contents}</nav>
          <div>${cards} ${paging}</div>
        </div>`;
  const all = `${addressWith(call, { interaction: undefined, search: undefined, page: undefined })}#interactions`;
  const aside = call.query.has('interaction')
    ? link(all, `Show all ${plural(manual.total, 'interaction')}`)
    : searchForm(call, 'Name, path or state', [], '#interactions');
  return section('Interactions', body, aside, 'interactions');
}
