import { decide } from '../../../core/gate/decide';
import { checkQuestion } from '../../../core/gate/question';
import type { Store } from '../../database/store';
import { readWithChecks } from '../../documents/service/checks';
import { refuseDuringImport } from '../../import/unfinished';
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
