import { decide } from '../../../core/gate/decide';
import { checkQuestion } from '../../../core/gate/question';
import { codedError } from '../../../support/errors';
import type { Session, Store } from '../../database/store';
import { readWithChecks } from '../../documents/service/checks';
import { findUnfinishedImport } from '../../import/queries/runs';
import type { Gate } from '../interface';
import { findHints } from './find-hints';
import { gatherFacts } from './gather-facts';
import { describeHistory, dropProvider, listMissingPacts } from './histories';

export function embeddedGate(store: Store): Gate {
  return {
    async askGate(question, { rowsOnly } = {}) {
      checkQuestion(question);
      return readWithChecks(store, async (session) => {
        await refuseDuringImport(session);
        const facts = await gatherFacts(session, question);
        const answer = decide(question, facts);
        return answer.deployable || rowsOnly ? answer : { ...answer, hints: await findHints(session, answer, facts) };
      });
    },
    describeHistory: (version) => store.read((session) => describeHistory(session, version)),
    listMissingPacts: (provider) => store.read((session) => listMissingPacts(session, provider)),
    dropProvider: (drop) => store.write((session) => dropProvider(session, drop)),
  };
}

/** Half a history lacks failures and live versions, so it would give a yes that the whole one does not. */
export async function refuseDuringImport(session: Session): Promise<void> {
  const source = await findUnfinishedImport(session);
  if (source === undefined) return;
  throw codedError(
    'import-unfinished',
    `The import from ${source} has not ended, so the history is not whole. Wait for it, or run "handfast import-broker" again.`,
  );
}
