import type { UsedPact } from '../../analysis/usage/reliance';
import { HandfastError } from '../../support/errors';
import { environmentsOf } from './client/whereabouts';
import type { Placement, Registry } from './interface';

/**
 * Asks the broker anew what is where. The environments that come with its pacts are empty both when nothing is live
 * and when the broker would not tell.
 */
export async function locate(
  pacts: UsedPact[],
  registry: Pick<Registry, 'listPlacements'>,
): Promise<{ pacts: UsedPact[]; notes: string[] }> {
  let placements: Placement[];
  try {
    placements = await registry.listPlacements({});
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    return { pacts, notes: [`The broker could not say what is in which environment: ${error.message}`] };
  }
  const located = pacts.map(({ pact, versions }) => ({
    pact,
    versions: versions.map(({ number }) => ({
      number,
      environments: environmentsOf(placements, pact.consumer, number),
    })),
  }));
  return { pacts: located, notes: notesOn(located, placements) };
}

function notesOn(pacts: UsedPact[], placements: Placement[]): string[] {
  const live = placements.filter(({ application }) => pacts.some(({ pact }) => pact.consumer === application));
  if (live.length === 0) return ['The broker knows of no deployment or release of these consumers.'];
  const isCovered = ({ application, version }: Placement): boolean =>
    pacts.some(({ pact, versions }) => pact.consumer === application && versions.some((v) => v.number === version));
  const names = live
    .filter((one) => !isCovered(one))
    .map((one) => `${one.application} ${one.version} in ${one.environment}`);
  return names.length === 0 ? [] : [`The broker tied none of these pacts to ${[...new Set(names)].join(', ')}.`];
}
