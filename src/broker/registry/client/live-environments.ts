import { HandfastError } from '../../../support/errors';
import { compareText } from '../../../support/json';
import { fixedUrl } from '../../client/addresses';
import type { Remote } from '../../client/remote';
import type { Placement } from '../interface';
import { environmentsIn } from './environments';
import { liveListsOf, readLive } from './live-records';

const ONE_QUICK_TRY = { attempts: 1, answerMs: 5000 };

/** What is deployed or released now, as far as the broker tells at once. It adorns reports and decides nothing. */
export async function findPlacements(remote: Remote): Promise<Placement[]> {
  const environments = await remote
    .get(fixedUrl(remote.base, 'environments'), ONE_QUICK_TRY)
    .then(environmentsIn)
    .catch(asEmptyList);
  const lists = liveListsOf(environments).map((list) => readLive(remote, list, ONE_QUICK_TRY).catch(asEmptyList));
  return (await Promise.all(lists)).flat();
}

export function environmentsOf(placements: Placement[], application: string | undefined, version: string): string[] {
  const own = placements.filter((placement) => placement.application === application && placement.version === version);
  return [...new Set(own.map(({ environment }) => environment))].sort(compareText);
}

function asEmptyList(error: unknown): never[] {
  if (error instanceof HandfastError) return [];
  throw error;
}
