import { isBlocking, type GateAnswer, type Notice } from '../../core/gate/answer';
import { describeDocumentPass } from './documents';
import { describeHint } from './hints';
import { describeObstacle, describeUnmatched, describeVerdict, describeWarning } from './wording';

/** How many rows a person is shown, and told about. */
export const SHOWN_ROWS = 50;

/** The whole explanation, a line to each notice, with the verdict last. */
export function gateNotices(answer: GateAnswer, brokerFlags: readonly string[], explainedRows = Infinity): Notice[] {
  const { deployable, unmatched, rows, warnings, hints, server } = answer;
  const verdict = describeVerdict(answer);
  const toExplain = server?.explainsRows ? [] : rows.filter(isBlocking).slice(0, explainedRows);
  const documentPasses = server?.explainsRows ? [] : rows.flatMap(describeDocumentPass).slice(0, explainedRows);
  const as = (type: string, lines: string[]): Notice[] => lines.map((text) => ({ type, text }));
  return [
    ...(server?.notices ?? []).filter(({ type, text }) => text !== verdict && (deployable || type !== 'success')),
    ...as('error', unmatched.map(describeUnmatched)),
    ...as(
      'error',
      toExplain.flatMap((row) => describeObstacle(row, answer, brokerFlags)),
    ),
    ...as(
      'info',
      hints.flatMap((hint) => describeHint(hint, answer, brokerFlags)),
    ),
    ...as('info', documentPasses),
    ...as('warning', warnings.map(describeWarning)),
    ...as(deployable ? 'success' : 'error', [verdict]),
  ];
}
