import { isBlocking, type GateAnswer, type Notice } from '../../core/gate/answer';
import { describeNote, describeWeakPass } from './evidence';
import { describeHint } from './hints';
import { describeObstacle, describeUnmatched, describeVerdict, describeWarning } from './wording';

/** How many rows a person is shown, and told about. */
export const SHOWN_ROWS = 50;

/** The whole explanation, a line to each notice, with the verdict last. */
export function gateNotices(answer: GateAnswer, brokerFlags: readonly string[], explainedRows = Infinity): Notice[] {
  const { question, deployable, unmatched, rows, warnings, notes, hints, server } = answer;
  const verdict = describeVerdict(answer);
  const toExplain = server?.explainsRows ? [] : rows.filter(isBlocking).slice(0, explainedRows);
  const weakPasses = server?.explainsRows ? [] : rows.flatMap(describeWeakPass).slice(0, explainedRows);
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
    ...as('info', [...weakPasses, ...notes.map((note) => describeNote(note, question))]),
    ...as('warning', warnings.map(describeWarning)),
    ...as(deployable ? 'success' : 'error', [verdict]),
  ];
}
