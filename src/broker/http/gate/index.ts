import { blockingFirst, type GateAnswer } from '../../../core/gate/answer';
import { verdictOf } from '../../../core/gate/decide';
import { checkQuestion, type GateQuestion } from '../../../core/gate/question';
import { codedError } from '../../../support/errors';
import type { Gate } from '../../parts/gate';
import { httpRegistry } from '../registry';
import type { Remote } from '../remote';
import { readMatrix, ROW_LIMIT } from './read-matrix';
import { aboutNewest, withSilentVersions } from './silent-versions';

export function httpGate(remote: Remote): Gate {
  return {
    async askGate(question) {
      checkQuestion(question);
      const answer = await ask(remote, question);
      const needsSecondLook = answer.deployable && answer.rows.length > 0 && !answer.server?.explainsRows;
      const narrower = needsSecondLook ? aboutNewest(question) : undefined;
      if (narrower === undefined) return answer;
      const second = await ask(remote, narrower);
      return second.deployable ? answer : { ...second, question, warnings: [{ code: 'broker-overruled' }] };
    },
  };
}

/** A yes needs the server's word and every row's. */
async function ask(remote: Remote, question: GateQuestion): Promise<GateAnswer> {
  const served = await readMatrix(remote, question);
  let { rows } = served;
  if (!served.isStrict && rows.length > 0) {
    if (served.deployable && rows.length >= ROW_LIMIT) {
      const cause = `The broker's yes rests on its newest ${ROW_LIMIT} rows, and there may be more.`;
      throw codedError('too-many-rows', `${cause} Ask about fewer versions.`);
    }
    const { environment } = question.target;
    const live = environment === undefined ? undefined : await httpRegistry(remote).listPlacements({ environment });
    rows = withSilentVersions(rows, question, live);
  }
  const byRows = verdictOf(rows);
  const deployable = served.deployable === true || byRows === null ? byRows : served.deployable;
  return {
    question,
    deployable,
    unmatched: [],
    rows: blockingFirst(rows),
    warnings: served.deployable && !deployable ? [{ code: 'broker-overruled' }] : [],
    hints: [],
    server: { notices: served.notices, explainsRows: served.isStrict },
  };
}
