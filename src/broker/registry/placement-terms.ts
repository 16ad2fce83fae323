import type { PlacementKind } from './interface';

export const PLACEMENT_KINDS: PlacementKind[] = ['deployment', 'release'];

/** The protocol treats deployments and releases alike, under different words. */
export const PLACEMENT_TERMS = {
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
