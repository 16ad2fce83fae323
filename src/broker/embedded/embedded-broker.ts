import { decide } from '../../gate/decide';
import { checkQuestion } from '../../gate/question';
import { listEnvironments } from '../../store/environments';
import type { Store } from '../../store/store';
import type { Broker } from '../broker';
import { createEnvironment } from './create-environment';
import { gatherFacts } from './gather-facts';
import { pactsToVerify } from './pacts-to-verify';
import { recordDeployment, recordRelease, recordSupportEnded, recordUndeployment } from './placements';
import { publish } from './publish';
import { saveVersion } from './save-version';

/** The broker that works on a database directly. */
export function embeddedBroker(store: Store): Broker {
  return {
    publish: (publication) => publish(store, publication),
    pactsToVerify: (query) => pactsToVerify(store, query),
    async saveVersion(version) {
      await store.write((session) => saveVersion(session, version));
    },
    async askGate(question) {
      checkQuestion(question);
      return decide(question, await store.read((session) => gatherFacts(session, question)));
    },
    recordDeployment: (deployment) => store.write((session) => recordDeployment(session, deployment)),
    recordUndeployment: (slot) => store.write((session) => recordUndeployment(session, slot)),
    recordRelease: (release) => store.write((session) => recordRelease(session, release)),
    recordSupportEnded: (release) => store.write((session) => recordSupportEnded(session, release)),
    createEnvironment: (environment) => store.write((session) => createEnvironment(session, environment)),
    listEnvironments: () => store.read(listEnvironments),
    close: () => store.close(),
  };
}
