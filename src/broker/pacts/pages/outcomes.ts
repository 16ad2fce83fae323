/** The interactions of one result: those that did not pass in full, and the others as a list. */
import { cut } from '../../../core/match/mismatch';
import { Secrets } from '../../../core/pact/secrets';
import { link, mark, section, table } from '../../../support/html/components';
import { Html, html, type Content } from '../../../support/html/html';
import { disclosure, panel } from '../../../support/html/panel';
import { mismatchDiffs } from '../../../verify/report/diff-html';
import { contentPath } from '../../paths';
import { itemsIn, pager, sliceOf } from '../../server/pages/parts/paging';
import type { Call } from '../../server/route';
import { contentKeyOf } from '../routes/links';
import { UNNAMED } from '../test-results';
import type { InteractionOutcome } from '../verification';
import type { NamedEntry } from './documentation/named-entries';
import { render } from './documentation/renderer';
import { fromAnotherVerifier, withMissingHeader } from './other-verifiers';

const PAGE_SIZE = 50;

/** With what the pact says of its interaction, if the pact could be read. */
type Outcome = InteractionOutcome & { entry?: NamedEntry };

export async function outcomeSections(
  call: Call,
  outcomes: InteractionOutcome[],
  { text, isOurs }: { text?: string; isOurs: boolean },
): Promise<Content> {
  const slice = sliceOf(call, PAGE_SIZE);
  const failuresFirst = outcomes.toSorted((a, b) => Number(a.success) - Number(b.success));
  const shown = await withEntries(itemsIn(slice, failuresFirst), text);
  const failures = shown.filter(({ success }) => !success).map((outcome) => failureOf(call, outcome, isOurs));
  const passes = shown.filter(({ success }) => success).map((outcome) => passOf(call, outcome));
  const list = table('Passed interactions', ['Result', 'Interaction', 'Request'], passes);
  return [
    failures.length > 0 && section('Did not pass', failures),
    passes.length > 0 &&
      section(
        `Passed (${outcomes.filter(({ success }) => success).length})`,
        failures.length > 0 ? disclosure('Each interaction', list) : list,
      ),
    pager(call, slice, outcomes.length),
  ];
}

async function withEntries(outcomes: InteractionOutcome[], text: string | undefined): Promise<Outcome[]> {
  if (text === undefined || outcomes.length === 0) return outcomes;
  const names = outcomes.map(({ id, description, success }) => ({ id, description, success }));
  const named = await render('named', { text, names });
  return 'cause' in named ? outcomes : outcomes.map((outcome, index) => ({ ...outcome, entry: named.entries[index] }));
}

/** Undefined if the pact has no such interaction. */
function addressInPact(call: Call, { description, entry }: Outcome): string | undefined {
  if (entry?.fits === 0) return undefined;
  const query = new URLSearchParams(
    entry?.id === undefined ? { search: description.slice(0, 200) } : { interaction: entry.id },
  );
  return `${call.baseUrl}${contentPath(contentKeyOf(call))}?${query.toString()}#interactions`;
}

function passOf(call: Call, outcome: Outcome): Content[] {
  const { description, entry } = outcome;
  const [address, title] = [addressInPact(call, outcome), cut(description, 500)];
  return [
    mark('good', 'Passed'),
    [address === undefined ? title : link(address, title), new Html(entry?.states ?? '')],
    entry?.request !== undefined && html`<code>${entry.request}</code>`,
  ];
}

function failureOf(call: Call, outcome: Outcome, isOurs: boolean): Html {
  const { description, mismatches, sides, error, entry } = outcome;
  const found = mismatches.map((mismatch, index) => withMissingHeader({ ...mismatch, ...sides?.[index] }));
  const status = error === undefined ? mark('bad', 'Failed') : mark('warn', 'Not judged');
  const address = addressInPact(call, outcome);
  return panel({ status, title: cut(description, 500), aside: address && link(address, 'In the pact') }, [
    new Html(entry?.states ?? ''),
    entry?.request !== undefined && html`<p><code>${entry.request}</code></p>`,
    entry !== undefined && entry.fits !== 1 && html`<p class="muted">${whyUnknown(description, entry)}</p>`,
    mismatchDiffs(isOurs ? found : found.map(fromAnotherVerifier)),
    error !== undefined && html`<p class="as-written">${cut(new Secrets().hideIn(error), 4000)}</p>`,
    found.length === 0 && error === undefined && html`<p class="muted">The verifier gave no reason.</p>`,
    entry?.parts !== undefined && disclosure('The whole interaction', new Html(entry.parts)),
  ]);
}

function whyUnknown(description: string, { fits }: NamedEntry): string {
  if (fits > 1)
    return `The pact has ${fits} interactions with this description, and the result does not say which it was.`;
  return description === UNNAMED
    ? 'The result does not say which interaction it was.'
    : 'The pact has no interaction with this description.';
}
