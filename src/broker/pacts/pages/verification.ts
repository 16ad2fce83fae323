import { cut } from '../../../core/match/mismatch';
import {
  chip,
  emptyState,
  facts,
  heading,
  link,
  section,
  shortCode,
  time,
  verdict,
} from '../../../support/html/components';
import { html, type Html } from '../../../support/html/html';
import { isObject, own, parseJson, stringifyJson, type Json, type JsonObject } from '../../../support/json';
import { plural } from '../../../support/text';
import { readWithChecks } from '../../documents/service/checks';
import { describeWeakPass, marksOf } from '../../gate/wording/evidence';
import { contentPath, resultPath } from '../../paths';
import type { Page } from '../../server/pages/page';
import { button, pairName, pairTitle } from '../../server/pages/parts/links';
import { rowMark } from '../../server/pages/parts/status';
import { Refusal } from '../../server/refusal';
import { aboutParams, type Call } from '../../server/route';
import { CONTENT, contentKeyOf } from '../routes/links';
import { readVerification, type Verification } from '../service/verdicts';
import { UNNAMED } from '../test-results';
import type { InteractionOutcome } from '../verification';
import { rawJson } from './documentation/entry-html';
import { outcomeSections } from './outcomes';
import { buildLink, versionLabel } from './version-label';

export const verificationPage: Page = {
  path: `${CONTENT}/verification-results/:id`,
  about: aboutParams('provider', 'consumer'),
  async render(call) {
    const verification = await requireVerification(call);
    const { result, provider, consumers, text } = verification;
    const details = parseJson(result.details ?? '{}', 'A stored result') as JsonObject;
    const verifier = result.details === undefined ? 'Handfast' : verifierOf(own(details, 'verifiedBy'));
    const isOurs = /^Handfast\b/.test(verifier);
    const outcomes: InteractionOutcome[] = result.interactions.filter(
      (one) => !one.success || one.description !== UNNAMED,
    );
    const sent = own(details, 'testResults');
    const isExplained = outcomes.some(({ mismatches, error }) => mismatches.length > 0 || error !== undefined);
    const hasSent = sent !== undefined && !/^(null|""|\[\]|{})$/.test(stringifyJson(sent));
    const needsRaw = !isOurs && hasSent && !isExplained && (!result.success || outcomes.length === 0);
    const body = html`${[
      heading(pairTitle(call), {
        above: 'Verification',
        actions: button(call, contentPath(contentKeyOf(call)), 'Read the pact'),
      }),
      verdictOf(call, verification, outcomes),
      facts([
        [
          consumers.length > 1 ? 'Consumer versions' : 'Consumer version',
          consumers.length > 0 && consumers.map((one) => html`<div>${versionLabel(call, one)}</div>`),
        ],
        ['Provider version', provider && versionLabel(call, provider)],
        ['Verified', time(result.verifiedAt)],
        ['Verifier', verifier],
        ['Pact content', shortCode(call.param('hash'))],
        ['Build', buildLink(result.buildUrl ?? provider?.buildUrl)],
      ]),
      outcomes.length === 0 && !needsRaw && noDetails(result.success),
      await outcomeSections(call, outcomes, { text, isOurs }),
      needsRaw && section('What the verifier sent', rawJson(sent)),
    ]}`;
    return { title: `Verification: ${pairName(call)}`, body };
  },
};

function requireVerification(call: Call): Promise<Verification> {
  const id = call.param('id');
  if (!/^\d{1,9}$/.test(id)) throw new Refusal(404, 'The broker has no such result.');
  return readWithChecks(call.store, (session) =>
    readVerification(session, contentKeyOf(call), Number(id), call.settings),
  );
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
      const reason =
        row.basis === undefined ? 'This server takes only full evidence' : 'This version also has an OpenAPI document';
      const cause = html`<p>${reason}: ${rowMark(call, row)}</p>`;
      return verdict('warn', 'The replay passed, but the gate does not pass this pact', cause);
    }
    const limits = row && result.success ? describeWeakPass(row).map((text) => html`<p>${text}</p>`) : [];
    const detail = html`<p>This is the result that counts for this provider version and this content.</p>
      ${limits}`;
    const marks = row && result.success ? marksOf(row).map(chip) : [];
    return verdict(result.success ? 'good' : 'bad', html`${word + count} ${marks}`, detail);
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

function noDetails(success: boolean): Html {
  const what = success ? 'that the pact passed, but not what it checked' : 'that the pact failed, but not where or why';
  return emptyState('This result has no details', `The verifier said ${what}. The provider's build has its log.`);
}
