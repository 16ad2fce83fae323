import { listEnvironments } from '../../../store/environments';
import type { Store } from '../../../store/store';
import type { Registry } from '../../parts/registry';
import { createEnvironment } from './create-environment';
import { recordDeployment, recordRelease, recordSupportEnded, recordUndeployment } from './placements';
import { saveVersion } from './save-version';

export function embeddedRegistry(store: Store): Registry {
  return {
    async saveVersion(version) {
      await store.write((session) => saveVersion(session, version));
    },
    recordDeployment: (deployment) => store.write((session) => recordDeployment(session, deployment)),
    recordUndeployment: (slot) => store.write((session) => recordUndeployment(session, slot)),
    recordRelease: (release) => store.write((session) => recordRelease(session, release)),
    recordSupportEnded: (release) => store.write((session) => recordSupportEnded(session, release)),
    createEnvironment: (environment) => store.write((session) => createEnvironment(session, environment)),
    listEnvironments: () => store.read(listEnvironments),
  };
}
