import type { GateRow } from '../../../core/gate/answer';
import { chunksOf, groupBy } from '../../../support/lists';
import type { Session } from '../../database/store';
import { findFactRows, type FactRow } from '../queries/version-facts';

/** What a Pact Broker's matrix says of a version beside its number. */
export interface VersionFacts {
  branches: string[];
  tags: string[];
  environments: string[];
  /** When its pact with each provider was published. */
  publishedAt: Record<string, string>;
}

export type FactsOf = (application: string, version: string) => VersionFacts | undefined;

/** One statement, since every question to the gate pays for it. */
export function readVersionFacts(
  session: Session,
  rows: Pick<GateRow, 'consumer' | 'consumerVersion' | 'provider' | 'providerVersion'>[],
): Promise<FactsOf> {
  const names = rows.flatMap((row): [string, string][] => [
    [row.consumer, row.consumerVersion],
    ...(row.providerVersion === undefined ? [] : [[row.provider, row.providerVersion] as [string, string]]),
  ]);
  return readFactsOf(session, names);
}

export async function readFactsOf(session: Session, names: [application: string, version: string][]): Promise<FactsOf> {
  const keyOf = (application: string, version: string): string => `${application}\n${version}`;
  const factRows: FactRow[] = [];
  for (const some of chunksOf([...new Map(names.map((name) => [keyOf(...name), name])).values()], 1000))
    factRows.push(...(await findFactRows(session, some)));
  const byVersion = groupBy(factRows, ({ application, version }) => keyOf(application, version));
  return (application, version) => {
    const of = (kind: FactRow['kind']): FactRow[] =>
      byVersion.get(keyOf(application, version))?.filter((row) => row.kind === kind) ?? [];
    const namesOf = (kind: FactRow['kind']): string[] => [...new Set(of(kind).map(({ name }) => name))];
    return {
      branches: namesOf('branch'),
      tags: namesOf('tag'),
      environments: namesOf('environment'),
      publishedAt: Object.fromEntries(of('pact').map(({ name, at }) => [name, at])),
    };
  };
}
