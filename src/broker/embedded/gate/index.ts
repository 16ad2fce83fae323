import { decide } from '../../../core/gate/decide';
import { checkQuestion } from '../../../core/gate/question';
import type { Store } from '../../database/store';
import type { Gate } from '../../parts/gate';
import { readWithChecks } from '../documents/checks';
import { findHints } from './find-hints';
import { findOversights } from './find-oversights';
import { gatherFacts } from './gather-facts';

export function embeddedGate(store: Store): Gate {
  return {
    async askGate(question) {
      checkQuestion(question);
      return readWithChecks(store, async (session) => {
        const facts = await gatherFacts(session, question);
        const answer = decide(question, facts);
        if (!answer.deployable) return { ...answer, hints: await findHints(session, answer, facts) };
        const warnings = [...answer.warnings, ...(await findOversights(session, question, facts))];
        return { ...answer, warnings, deployable: warnings.every(({ code }) => code !== 'tag-for-environment') };
      });
    },
  };
}
