import type { Store } from '../../database/store';
import type { Registry } from '../interface';
import { orderedLiveVersions } from '../live-versions';
import { listEnvironments } from '../queries/environments';
import { describeApplication, describeApplications, saveApplication } from './applications';
import { deleteBranch } from './branches';
import { deleteTarget } from './deletion';
import { listLive, recordLiveVersion, recordSupportEnded, recordUndeployment } from './deployments';
import { createEnvironment, deleteEnvironment, describeEnvironment, updateEnvironment } from './environments';
import { saveVersion } from './save-version';
import { deleteTag, describeVersion } from './versions';

export function embeddedRegistry(store: Store): Registry {
  return {
    saveApplication: (changes) => store.write((session) => saveApplication(session, changes)),
    describeApplication: (name) => store.read((session) => describeApplication(session, name)),
    listApplications: () => store.read((session) => describeApplications(session)),

    async saveVersion(version) {
      await store.write((session) => saveVersion(session, version, { isTagging: true }));
    },
    describeVersion: (choice) => store.read((session) => describeVersion(session, choice)),
    deleteTag: (tag) => store.write((session) => deleteTag(session, tag)),
    deleteBranch: (branch) => store.write((session) => deleteBranch(session, branch)),

    async recordDeployment(deployment) {
      await store.write((session) => recordLiveVersion(session, { ...deployment, kind: 'deployment' }));
    },
    recordUndeployment: (slot) => store.write((session) => recordUndeployment(session, slot)),
    async recordRelease(release) {
      await store.write((session) => recordLiveVersion(session, { ...release, kind: 'release' }));
    },
    recordSupportEnded: (release) => store.write((session) => recordSupportEnded(session, release)),
    listLiveVersions: ({ environment, application }) =>
      store.read(async (session) => orderedLiveVersions(await listLive(session, { environment, application }))),

    createEnvironment: (environment) => store.write((session) => createEnvironment(session, environment)),
    describeEnvironment: (uuid) => store.read((session) => describeEnvironment(session, uuid)),
    updateEnvironment: (uuid, changes) => store.write((session) => updateEnvironment(session, uuid, changes)),
    deleteEnvironment: (uuid) => store.write((session) => deleteEnvironment(session, uuid)),
    listEnvironments: () => store.read(listEnvironments),
    delete: (target, options) => store.write((session) => deleteTarget(session, target, options)),
  };
}
