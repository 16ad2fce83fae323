import type { GateRow, RowPact } from '../../core/gate/answer';
import type { VersionSelector } from '../../core/gate/question';
import { codedError, HandfastError } from '../../support/errors';
import { compareText } from '../../support/json';
import { chunksOf } from '../../support/lists';
import type { Broker } from '../broker';
import { readPactDocument } from '../pacts/pact-document';
import type { ConsumerVersionSelector } from '../pacts/verification';

export interface OwedVerification extends RowPact {
  /** Where the consumer version is live. */
  consumerEnvironments: string[];
  /** A Pact Broker does not tell the number of a main branch's head that has no result. */
  providerVersion?: string;
  providerEnvironments: string[];
  isProviderMainHead: boolean;
}

type DuePact = Pick<OwedVerification, 'consumer' | 'consumerVersion' | 'consumerEnvironments'>;

/** Keeps a question's URL within what proxies accept. */
const SELECTORS_AT_ONCE = 20;

/**
 * The pacts of live and head consumer versions, for each live or head provider version that has no result for them.
 * Equal content is listed once. It is made of the broker's ordinary calls, so it works on every kind.
 */
export async function findOwedVerifications(
  broker: Broker,
  provider: string,
  { allBranches }: { allBranches: boolean },
): Promise<OwedVerification[]> {
  const head = { application: provider, mainBranch: true, latest: true };
  const pacts = await findDuePacts(broker, provider, allBranches);
  if (pacts.length === 0) {
    // The gate refuses a name that the broker does not know, which would otherwise seem to owe nothing.
    await broker.askGate({ selectors: [head], ignore: [], target: {} });
    return [];
  }
  const liveVersions = await broker.listLiveVersions({ application: provider });
  const live = [...new Set(liveVersions.map(({ version }) => version))].map((version) => ({
    application: provider,
    version,
  }));

  const headVersion = await findMainHead(broker, provider);
  const owed = new Map<string, OwedVerification>();
  for (const some of chunksOf(pacts, SELECTORS_AT_ONCE)) {
    for (const versions of [[head], ...chunksOf(live, SELECTORS_AT_ONCE)] satisfies VersionSelector[][]) {
      const isProviderMainHead = versions[0] === head;
      const selectors = [
        ...versions,
        ...some.map((pact) => ({ application: pact.consumer, version: pact.consumerVersion })),
      ];
      const { rows } = await broker.askGate({ selectors, ignore: [], target: {} });
      for (const row of rows.filter((each) => isOwedBy(each, provider, versions))) {
        const { consumer, consumerVersion, providerVersion = isProviderMainHead ? headVersion : undefined } = row;
        const pact = some.find((each) => each.consumer === consumer && each.consumerVersion === consumerVersion);
        const key = JSON.stringify([providerVersion, consumer, consumerVersion]);
        if (pact === undefined || owed.has(key)) continue;
        const there = liveVersions.filter(({ version }) => version === providerVersion);
        const providerEnvironments = [...new Set(there.map(({ environment }) => environment))].sort(compareText);
        owed.set(key, { ...pact, provider, providerVersion, providerEnvironments, isProviderMainHead });
      }
    }
  }
  return [...owed].sort(([a], [b]) => compareText(a, b)).map(([, verification]) => verification);
}

/** A Pact Broker's row without a result has no provider version, so a head that is live too would count twice. */
async function findMainHead(broker: Broker, application: string): Promise<string | undefined> {
  try {
    const { mainBranch: branch } = await broker.describeApplication(application);
    return branch && (await broker.describeVersion({ application, branch })).version;
  } catch (error) {
    if (error instanceof HandfastError) return undefined;
    throw error;
  }
}

function isOwedBy(row: GateRow, provider: string, versions: VersionSelector[]): boolean {
  const isAsked = versions.some(({ version }) => version === undefined || version === row.providerVersion);
  return row.status === 'unverified' && row.provider === provider && isAsked;
}

async function findDuePacts(broker: Broker, provider: string, allBranches: boolean): Promise<DuePact[]> {
  const selectors: ConsumerVersionSelector[] = [
    allBranches ? { branch: true } : { mainBranch: true },
    { deployedOrReleased: true },
  ];
  return (await broker.pactsToVerify({ provider, selectors })).map((pact) => {
    const shown = pact.consumerVersions.find(({ environments }) => environments.length > 0) ?? pact.consumerVersions[0];
    if (shown === undefined)
      throw codedError(
        'unexpected-answer',
        `The broker does not say which consumer version ${pact.source} belongs to.`,
      );
    return {
      consumer: readPactDocument(pact).consumer,
      consumerVersion: shown.number,
      consumerEnvironments: shown.environments,
    };
  });
}
