import { decide } from '../../../gate/decide';
import { checkQuestion } from '../../../gate/question';
import type { Store } from '../../../store/store';
import type { Gate } from '../../parts/gate';
import { gatherFacts } from './gather-facts';

export function embeddedGate(store: Store): Gate {
  return {
    async askGate(question) {
      checkQuestion(question);
      return decide(question, await store.read((session) => gatherFacts(session, question)));
    },
  };
}
