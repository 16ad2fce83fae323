import { HandfastError } from '../../../errors';
import { compareText } from '../../../pact/json';
import { fixedUrl } from '../addresses';
import type { Remote } from '../remote';
import type { Resource } from '../resource';

export interface Placement {
  application?: string;
  version?: string;
  environment: string;
}

const LISTS = [
  { key: 'deployedVersions', path: ['deployed-versions', 'currently-deployed'] },
  { key: 'releasedVersions', path: ['released-versions', 'currently-supported'] },
];

/** What is deployed or released now, as far as the broker tells at once. It adorns reports and decides nothing. */
export async function findPlacements(remote: Remote): Promise<Placement[]> {
  const environments = await listIfPossible(remote, ['environments'], 'environments');
  const lists = environments.flatMap((described) => {
    const [uuid, environment] = [described.text('uuid'), described.text('name')];
    if (uuid === undefined || environment === undefined) return [];
    return LISTS.map(async ({ key, path }) =>
      (await listIfPossible(remote, ['environments', uuid, ...path], key)).map((record) => ({
        application: record.text('_embedded', 'pacticipant', 'name'),
        version: record.text('_embedded', 'version', 'number'),
        environment,
      })),
    );
  });
  return (await Promise.all(lists)).flat();
}

export function environmentsOf(placements: Placement[], application: string | undefined, version: string): string[] {
  const own = placements.filter((placement) => placement.application === application && placement.version === version);
  return [...new Set(own.map(({ environment }) => environment))].sort(compareText);
}

async function listIfPossible(remote: Remote, path: string[], key: string): Promise<Resource[]> {
  try {
    return (await remote.get(fixedUrl(remote.base, ...path), { attempts: 1, answerMs: 5000 })).list('_embedded', key);
  } catch (error) {
    if (error instanceof HandfastError) return [];
    throw error;
  }
}
