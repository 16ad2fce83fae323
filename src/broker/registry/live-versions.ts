import { compareText } from '../../support/json';
import type { LiveVersion, RecordKind } from './interface';

export const RECORD_KINDS: RecordKind[] = ['deployment', 'release'];

/** The protocol treats deployments and releases alike, under different words. */
export const RECORD_TERMS = {
  deployment: {
    recordLink: 'pb:record-deployment',
    collection: 'deployed-versions',
    liveList: 'currently-deployed',
    listKey: 'deployedVersions',
    liveFlag: 'currentlyDeployed',
    endField: 'undeployedAt',
  },
  release: {
    recordLink: 'pb:record-release',
    collection: 'released-versions',
    liveList: 'currently-supported',
    listKey: 'releasedVersions',
    liveFlag: 'currentlySupported',
    endField: 'supportEndedAt',
  },
} as const;

const KEYS = ['environment', 'application', 'kind', 'instance', 'version'] as const;

/** The plain fields, in an order that is the same on every broker. */
export function orderedLiveVersions(records: LiveVersion[]): LiveVersion[] {
  return records
    .map(({ application, version, environment, kind, instance }) => ({
      application,
      version,
      environment,
      kind,
      instance,
    }))
    .sort((a, b) => KEYS.reduce((order, key) => order || compareText(a[key] ?? '', b[key] ?? ''), 0));
}
