import type { GateRow } from '../../../core/gate/answer';
import { cut } from '../../../core/match/mismatch';
import { Secrets } from '../../../core/pact/secrets';
import {
  facts,
  heading,
  link,
  mark,
  outsideLink,
  section,
  shortCode,
  table,
  time,
  verdict,
} from '../../../support/html/components';
import { html, type Content, type Html } from '../../../support/html/html';
import { disclosure, panel } from '../../../support/html/panel';
import { isObject, own, parseJson, type Json, type JsonObject } from '../../../support/json';
import { plural } from '../../../support/text';
import { mismatchDiffs } from '../../../verify/report/diff-html';
import { readWithChecks } from '../../documents/service/checks';
import { describeWeakPass } from '../../gate/evidence';
import { judgeContent } from '../../gate/service/integrations';
import { contentPath, resultPath } from '../../paths';
import type { Page } from '../../server/pages/page';
import { button, pairName, pairTitle } from '../../server/pages/parts/links';
import { itemsIn, pager, sliceOf } from '../../server/pages/parts/paging';
import { rowMark } from '../../server/pages/parts/status';
import { Refusal } from '../../server/refusal';
import { aboutParams, type Call } from '../../server/route';
import { findDecidingResults, type ResultSummary } from '../queries/history';
import { findContent } from '../queries/listings';
import type { StoredResult } from '../queries/results';
import { CONTENT, contentKeyOf } from '../routes/links';
import { readResult } from '../service/results';
import { UNNAMED } from '../test-results';
import type { InteractionOutcome } from '../verification';
import { rawJson } from './documentation/entry-html';
import { fromAnotherVerifier } from './other-verifiers';

const PAGE_SIZE = 50;

interface Verification {
  result: StoredResult;
  /** The result that counts for its provider version. */
  deciding?: ResultSummary;
  row?: GateRow;
}

export const verificationPage: Page = {
  path: `${CONTENT}/verification-results/:id`,
  about: aboutParams('provider', 'consumer'),
  async render(call) {
    const verification = await readVerification(call);
    const { result } = verification;
    const details = parseJson(result.details ?? '{}', 'A stored result') as JsonObject;
    const verifier = result.details === undefined ? 'Handfast' : verifierOf(own(details, 'verifiedBy'));
    const isOurs = /^Handfast\b/.test(verifier);
    const outcomes: InteractionOutcome[] = result.interactions.filter(
      (one) => !one.success || one.description !== UNNAMED,
    );
    const sent = own(details, 'testResults');
    const isExplained = outcomes.some(({ mismatches, error }) => mismatches.length > 0 || error !== undefined);
    const needsRaw = !isOurs && sent !== undefined && !isExplained && (!result.success || outcomes.length === 0);
    const body = html`${[
      heading(pairTitle(call), {
        above: 'Verification',
        actions: button(call, contentPath(contentKeyOf(call)), 'Read the pact'),
      }),
      verdictOf(call, verification, outcomes),
      facts([
        ['Provider version', shortCode(result.providerVersion)],
        ['Verified', time(result.verifiedAt)],
        ['Verifier', verifier],
        ['Pact content', shortCode(call.param('hash'))],
        ['Build', result.buildUrl && outsideLink(result.buildUrl, 'Open the build')],
      ]),
      outcomeSections(call, outcomes, isOurs),
      needsRaw && section('What the verifier sent', rawJson(sent)),
    ]}`;
    return { title: `Verification: ${pairName(call)}`, body };
  },
};

function readVerification(call: Call): Promise<Verification> {
  const [key, id] = [contentKeyOf(call), call.param('id')];
  if (!/^\d{1,9}$/.test(id)) throw new Refusal(404, 'The broker has no such result.');
  return readWithChecks(call.store, async (session) => {
    const result = await readResult(session, key, Number(id));
    const content = await findContent(session, key);
    const only = { limit: 1, providerVersion: result.providerVersion };
    const [deciding] = content === undefined ? [] : await findDecidingResults(session, content.id, only);
    return { result, deciding, row: await judgeContent(session, key, result.providerVersion) };
  });
}

function verifierOf(verifiedBy: Json | undefined): string {
  const words = isObject(verifiedBy) ? [own(verifiedBy, 'implementation'), own(verifiedBy, 'version')] : [];
  return cut(words.filter((word) => typeof word === 'string').join(' ')) || 'Not named';
}

function verdictOf(call: Call, { result, deciding, row }: Verification, outcomes: InteractionOutcome[]): Html {
  const word = result.success ? 'Passed' : 'Failed';
  const failed = outcomes.filter(({ success }) => !success).length;
  const count = failed > 0 ? `: ${failed} of ${plural(outcomes.length, 'interaction')} did not pass` : '';
  if (deciding === undefined || deciding.id === result.id) {
    if (result.success && row !== undefined && row.status !== 'passed') {
      const cause = html`<p>This version also has an OpenAPI document: ${rowMark(call, row)}</p>`;
      return verdict('warn', 'The replay passed, but the gate does not pass this pact', cause);
    }
    const limits = row && result.success ? describeWeakPass(row).map((text) => html`<p>${text}</p>`) : [];
    const detail = html`<p>This is the result that counts for this provider version and this content.</p>
      ${limits}`;
    return verdict(result.success ? 'good' : 'bad', word + count, detail);
  }
  if (deciding.id < result.id) {
    const earlier = link(call.baseUrl + resultPath(contentKeyOf(call), deciding.id), "Handfast's earlier result");
    return verdict(
      deciding.success ? 'neutral' : 'warn',
      "Passed without the consumer's schemas",
      html`<p>
        This verifier cannot check them, so the gate uses ${earlier}, which ${deciding.success ? 'passed' : 'failed'}.
      </p>`,
    );
  }
  const later = link(call.baseUrl + resultPath(contentKeyOf(call), deciding.id), 'later result of the same version');
  return verdict(
    deciding.success ? 'neutral' : 'warn',
    `Superseded. ${word} at the time${count}`,
    html`<p>The gate uses a ${later}, which ${deciding.success ? 'passed' : 'failed'}.</p>`,
  );
}

function outcomeSections(call: Call, outcomes: InteractionOutcome[], isOurs: boolean): Content {
  const slice = sliceOf(call, PAGE_SIZE);
  const failuresFirst = outcomes.toSorted((a, b) => Number(a.success) - Number(b.success));
  const shown = itemsIn(slice, failuresFirst);
  const failures = shown.filter(({ success }) => !success).map((outcome) => failureOf(call, outcome, isOurs));
  const passes = shown
    .filter(({ success }) => success)
    .map(({ description }) => [mark('good', 'Passed'), link(addressInPact(call, description), description)]);
  const list = table('Passed interactions', ['Result', 'Interaction'], passes);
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

function addressInPact(call: Call, description: string): string {
  const query = new URLSearchParams({ search: description.slice(0, 200) });
  return `${call.baseUrl}${contentPath(contentKeyOf(call))}?${query.toString()}`;
}

function failureOf(call: Call, { description, mismatches, sides, error }: InteractionOutcome, isOurs: boolean): Html {
  const shown = mismatches.map((found, index) => ({ ...found, ...sides?.[index] }));
  const status = error === undefined ? mark('bad', 'Failed') : mark('warn', 'Not judged');
  return panel({ status, title: cut(description, 500), aside: link(addressInPact(call, description), 'In the pact') }, [
    mismatchDiffs(isOurs ? shown : shown.map(fromAnotherVerifier)),
    error !== undefined && html`<p class="as-written">${cut(new Secrets().hideIn(error), 4000)}</p>`,
    shown.length === 0 && error === undefined && html`<p class="muted">The verifier gave no reason.</p>`,
  ]);
}
