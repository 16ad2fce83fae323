import { blockingFirst, type GateAnswer } from '../../../core/gate/answer';
import { verdictOf } from '../../../core/gate/decide';
import { checkQuestion, type GateQuestion } from '../../../core/gate/question';
import { codedError } from '../../../support/errors';
import type { Remote } from '../../client/remote';
import { httpRegistry } from '../../registry/client';
import type { Gate } from '../interface';
import { withEvidence } from './evidence';
import { describeHistory, dropProvider, listMissingPacts } from './histories';
import { readMatrix, ROW_LIMIT, withFailures } from './read-matrix';
import { aboutNewest, withUnlistedVersions } from './unlisted-versions';

export function httpGate(remote: Remote): Gate {
  return {
    async askGate(question, { rowsOnly } = {}) {
      checkQuestion(question);
      const { answer, isWeighed } = await ask(remote, question);
      if (!answer.deployable || isWeighed || rowsOnly) return answer;
      const narrower = answer.rows.length > 0 && !answer.server?.explainsRows ? aboutNewest(question) : undefined;
      const second = narrower && (await ask(remote, narrower)).answer;
      if (second && !second.deployable) return { ...second, question, warnings: [{ code: 'broker-overruled' }] };
      return withEvidence(remote, answer);
    },
    describeHistory: ({ application, version }) => describeHistory(remote, application, version),
    listMissingPacts: (provider) => listMissingPacts(remote, provider),
    dropProvider: (drop) => dropProvider(remote, drop),
  };
}

/** The answer is yes only if the server says so and no row blocks. */
async function ask(remote: Remote, question: GateQuestion): Promise<{ answer: GateAnswer; isWeighed: boolean }> {
  const served = await readMatrix(remote, question);
  let { rows } = served;
  if (!served.explainsRows && rows.length > 0) {
    if (served.deployable && rows.length >= ROW_LIMIT) {
      const cause = `The broker's yes rests on its newest ${ROW_LIMIT} rows, and there may be more.`;
      throw codedError('too-many-rows', `${cause} Ask about fewer versions.`);
    }
    const { environment } = question.target;
    const live = environment === undefined ? undefined : await httpRegistry(remote).listLiveVersions({ environment });
    rows = await withFailures(remote, withUnlistedVersions(rows, question, live));
  }
  const byRows = verdictOf(rows);
  const deployable = served.deployable === true || byRows === null ? byRows : served.deployable;
  const answer: GateAnswer = {
    question: served.strict ? { ...question, strict: true } : question,
    deployable,
    unmatched: [],
    rows: blockingFirst(rows),
    warnings: served.deployable && !deployable ? [{ code: 'broker-overruled' }] : [],
    notes: [],
    hints: [],
    server: { notices: served.notices, explainsRows: served.explainsRows },
  };
  return { answer, isWeighed: served.strict !== undefined };
}
