import { compareText } from '../../support/json';
import type { Placement } from './interface';

const KEYS = ['environment', 'application', 'kind', 'instance', 'version'] as const;

/** The plain fields, in an order that is the same on every broker. */
export function orderedPlacements(records: Placement[]): Placement[] {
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
