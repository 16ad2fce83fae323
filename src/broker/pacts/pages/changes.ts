import {
  emptyState,
  facts,
  heading,
  link,
  section,
  shortCode,
  shortText,
  time,
  verdict,
} from '../../../support/html/components';
import { html, Html, type Content } from '../../../support/html/html';
import { disclosure } from '../../../support/html/panel';
import { compareText } from '../../../support/json';
import { plural } from '../../../support/text';
import { pathOf, publicationPath } from '../../paths';
import type { Page } from '../../server/pages/page';
import { button, linkRow, pairName, pairTitle } from '../../server/pages/parts/links';
import { pager, sliceOf } from '../../server/pages/parts/paging';
import type { Call } from '../../server/route';
import { PAIR } from '../routes/links';
import { CHANGES } from '../routes/views';
import { listChoices, readComparedPacts, type Choices, type ComparedPacts } from '../service/compared-pacts';
import type { PactWithText } from '../service/served-pacts';
import { render } from './documentation/renderer';
import { versionLabel } from './version-label';

const PAGE_SIZE = 25;

export const changesPages: Page[] = [changesPage(`${PAIR}/diff`, false), changesPage(CHANGES.path, true)];

function changesPage(path: string, skipsSame: boolean): Page {
  return {
    path,
    about: CHANGES.about,
    async render(call) {
      const [from, to] = ['from', 'to'].map((name) => call.query.get(name)?.trim() || undefined);
      const pair = { provider: call.param('provider'), consumer: call.param('consumer') };
      const asked = { ...pair, from, to: call.optionalParam('version') ?? to, skipsSame };
      const { choices, ...compared } = await call.store.read(async (session) => {
        const pacts = await readComparedPacts(session, asked);
        return { ...pacts, choices: await listChoices(session, pacts) };
      });
      const { current, previous } = compared;
      const body = html`${[
        heading(pairTitle(call), { above: 'What changed', actions: button(call, pactPath(current), 'Read the pact') }),
        chooser(call, compared, choices),
        previous === undefined
          ? emptyState('There is nothing to compare with', whyNoPrevious(choices))
          : await comparison(call, previous, current, choices),
      ]}`;
      return { title: `What changed: ${pairName(call)}`, body };
    },
  };
}

function whyNoPrevious({ predecessor }: Choices): string {
  return predecessor === undefined
    ? 'No earlier version has a pact with this provider.'
    : 'The versions that it follows all have the same content.';
}

export function changesPath(call: Call, versions: { from?: string; to?: string } = {}): string {
  const path = pathOf('pacts', 'provider', call.param('provider'), 'consumer', call.param('consumer'), 'diff');
  const query = new URLSearchParams(versions).toString();
  return query === '' ? path : `${path}?${query}`;
}

function pactPath({ pact: { provider, consumer } }: PactWithText): string {
  return publicationPath(provider, consumer.application, consumer.number);
}

function chooser(call: Call, { current, previous }: ComparedPacts, choices: Choices): Content {
  const { versions, predecessor, lastDistinct, main } = choices;
  if (versions.length < 2) return undefined;
  const [from, to] = [previous?.pact.consumer.number, current.pact.consumer.number];
  const optionsWith = (selected: string | undefined): Html[] =>
    versions.map(({ version, branches, environments }) => {
      const label = [shortText(version), ...branches, ...environments.map((name) => `live in ${name}`)].join(' · ');
      return html`<option value="${version}" ${version === selected && 'selected'}>${label}</option>`;
    });
  const live = versions
    .flatMap(({ version, environments }) => environments.map((name): [string, string] => [name, version]))
    .sort(([a], [b]) => compareText(a, b));
  const offers: [label: string, version: string | undefined][] = [
    ['its predecessor', predecessor],
    ['the last other content', lastDistinct === predecessor ? undefined : lastDistinct],
    [main?.branch ?? '', main?.version],
    ...live,
  ];
  const links = offers.flatMap(([label, version]) =>
    version === undefined || version === to
      ? []
      : link(call.baseUrl + changesPath(call, { from: version, to }), html`${label} ${shortCode(version)}`),
  );
  return html`<form class="card padded compare" action="${call.baseUrl + changesPath(call)}">
    <label>
      Before
      <select name="from">
        <option value="">Its predecessor</option>
        ${optionsWith(call.query.get('from')?.trim() || from !== predecessor ? from : undefined)}
      </select>
    </label>
    <label>
      After
      <select name="to">
        ${optionsWith(to)}
      </select>
    </label>
    <button class="primary">Compare</button>
    ${links.length > 0 && linkRow(html`<span class="muted">Compare ${shortCode(to)} with</span>`, links)}
  </form>`;
}

async function comparison(
  call: Call,
  previous: PactWithText,
  current: PactWithText,
  { versions }: Choices,
): Promise<Content> {
  const slice = sliceOf(call, PAGE_SIZE);
  const changes = await render('changes', { before: previous.text, after: current.text, slice });
  if ('cause' in changes)
    return verdict('warn', 'These pacts are too involved to compare', html`<p>Comparing them ${changes.cause}.</p>`);
  const { changed, added, removed, rewritten, unchanged } = changes.counts;
  const version = (held: PactWithText): Html => {
    const labelled = versions.find(({ id }) => id === held.pact.consumer.id);
    return html`${labelled && versionLabel(call, labelled)}
      <div class="muted small">${link(call.baseUrl + pactPath(held), 'Pact')} of ${time(held.pact.publishedAt)}</div>`;
  };
  const total = changed + added + removed;
  return [
    facts([
      ['Before', version(previous)],
      ['After', version(current)],
      ['Changed', changed],
      ['Added', added],
      ['Removed', removed],
      ['The same', unchanged + rewritten],
    ]),
    total === 0 && noChange(previous, current),
    total > 0 && section('Interactions', [new Html(changes.cards), pager(call, slice, total)]),
    changes.others !== '' && section('The pact as a whole', new Html(changes.others)),
    rewritten > 0 &&
      section(
        'Written in another way',
        disclosure(`${plural(rewritten, 'interaction')} with the same meaning`, new Html(changes.rewritten)),
      ),
  ];
}

function noChange(previous: PactWithText, current: PactWithText): Html {
  return previous.pact.hash === current.pact.hash
    ? emptyState('Nothing changed', 'The two versions have the same content, so they share their results.')
    : emptyState('No interaction changed', 'The files differ all the same, so each needs its own verification.');
}
