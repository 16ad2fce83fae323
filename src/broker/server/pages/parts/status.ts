import { isWorthWaitingFor, type GateAnswer, type GateRow } from '../../../../core/gate/answer';
import { HandfastError } from '../../../../support/errors';
import { chip, link, mark, time, type Tone } from '../../../../support/html/components';
import { html, type Content, type Html } from '../../../../support/html/html';
import { marksOf, marksOfIntegration, marksOfWarnings } from '../../../gate/wording/evidence';
import { withLink } from '../../../gate/routes';
import type { Integration, Status } from '../../../gate/service/integrations';
import type { Call } from '../../route';

export const LOOKS: Record<Status, [tone: Tone, word: string]> = {
  failed: ['bad', 'Failed'],
  missing: ['warn', 'Pact missing'],
  unverified: ['warn', 'Not verified'],
  absent: ['warn', 'No provider'],
  unrecorded: ['warn', 'Never recorded'],
  passed: ['good', 'Passed'],
  idle: ['neutral', 'Not in use'],
};

/** Leads to the result or the findings, if there are any. */
export function rowMark({ baseUrl }: Call, unlinked: GateRow, marks = marksOf(unlinked)): Html {
  const row = withLink(unlinked, baseUrl);
  const address = row.check?.url ?? ('url' in row ? row.url : undefined);
  const status = mark(...LOOKS[row.status]);
  const notes = [marks, row.ignored ? 'ignored' : []].flat();
  return html`${address === undefined ? status : link(address, status)} ${notes.map(chip)}`;
}

export function integrationMark(call: Call, integration: Integration): Html {
  const [worst] = integration.rows;
  const marks = marksOfIntegration(integration);
  return worst ? rowMark(call, worst, marks) : html`${mark(...LOOKS[integration.status])} ${marks.map(chip)}`;
}

/** A yes has the marks of all that it rests on. */
export function looksOfAnswer(answer: GateAnswer | HandfastError): { tone: Tone; word: string; marks: string[] } {
  if (answer instanceof HandfastError) return { tone: 'warn', word: 'Unknown', marks: ['the gate could not judge'] };
  if (isWorthWaitingFor(answer)) return { tone: 'warn', word: 'Unknown', marks: [] };
  if (!answer.deployable) return { tone: 'bad', word: 'No', marks: [] };
  const marks = answer.rows.length === 0 ? ['no pact applies'] : [...new Set(answer.rows.flatMap(marksOf))];
  return { tone: 'good', word: 'Yes', marks: [...marks, ...marksOfWarnings(answer)] };
}

export function checkedAt(row: GateRow): Content {
  return 'verifiedAt' in row && row.verifiedAt !== undefined && time(row.verifiedAt);
}
