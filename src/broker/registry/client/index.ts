import type { Remote } from '../../client/remote';
import type { Registry } from '../interface';
import { describeApplication, listApplications, saveApplication } from './applications';
import { deleteEnvironment, updateEnvironment } from './change-environment';
import { deleteTarget } from './deletion';
import { recordLiveVersion, recordSupportEnded, recordUndeployment } from './deployments';
import { createEnvironment, environmentOf, fetchEnvironment, listEnvironments } from './environments';
import { listLiveVersions } from './live-versions';
import { deleteBranch, deleteTag, describeVersion, saveVersion } from './versions';

export function httpRegistry(remote: Remote): Registry {
  return {
    saveApplication: (changes) => saveApplication(remote, changes),
    describeApplication: (name) => describeApplication(remote, name),
    listApplications: () => listApplications(remote),

    saveVersion: (version) => saveVersion(remote, version),
    describeVersion: (choice) => describeVersion(remote, choice),
    deleteTag: (tag) => deleteTag(remote, tag),
    deleteBranch: (branch) => deleteBranch(remote, branch),

    recordDeployment: (deployment) => recordLiveVersion(remote, { ...deployment, kind: 'deployment' }),
    recordUndeployment: (slot) => recordUndeployment(remote, slot),
    recordRelease: (release) => recordLiveVersion(remote, { ...release, kind: 'release', instance: undefined }),
    recordSupportEnded: (release) => recordSupportEnded(remote, release),
    listLiveVersions: (filter) => listLiveVersions(remote, filter),

    createEnvironment: (environment) => createEnvironment(remote, environment),
    describeEnvironment: async (uuid) => environmentOf(await fetchEnvironment(remote, uuid)),
    updateEnvironment: (uuid, changes) => updateEnvironment(remote, uuid, changes),
    deleteEnvironment: (uuid) => deleteEnvironment(remote, uuid),
    listEnvironments: () => listEnvironments(remote),
    delete: (target, options) => deleteTarget(remote, target, options),
  };
}
