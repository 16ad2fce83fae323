import { missingPactsOf } from '../../core/gate/missing-pacts';
import { lostInteractions } from '../../core/pact/losses';
import type { PactText } from '../../support/files/read-files';
import { parseJson } from '../../support/json';
import { groupBy } from '../../support/lists';
import { listUpTo } from '../../support/text';
import type { Broker } from '../broker';
import { describeMissingPact } from '../gate/wording/evidence';
import { readPactDocument, type PactDocument } from './pact-document';

/** What a consumer version that has just been published lacks. */
export interface Losses {
  consumer: string;
  previousVersion?: string;
  /** Those that its predecessor had. */
  providers: string[];
  /** The providers for which its recording made a pact that is not there. */
  unpublished: string[];
  interactions: { provider: string; lost: string[] }[];
}

/** For each consumer of these pacts that lacks anything. */
export async function findLosses(broker: Broker, files: PactText[], version: string): Promise<Losses[]> {
  const all: Losses[] = [];
  for (const pacts of groupBy(files.map(readPactDocument), ({ consumer }) => consumer).values())
    all.push(await lossesOf(broker, pacts, version));
  return all.filter(
    ({ providers, unpublished, interactions }) => providers.length + unpublished.length + interactions.length > 0,
  );
}

async function lossesOf(broker: Broker, pacts: [PactDocument, ...PactDocument[]], version: string): Promise<Losses> {
  const [{ consumer }] = pacts;
  const history = await broker.describeHistory({ application: consumer, version });
  const { version: previousVersion = '', providers = [] } = history.predecessor ?? {};
  const interactions = [];
  for (const { provider, json } of pacts.filter((pact) => providers.includes(pact.provider))) {
    const text = await broker.readPact({ consumer, consumerVersion: previousVersion, provider });
    const lost = text === undefined ? [] : lostInteractions(parseJson(text, 'The previous pact'), json);
    if (lost.length > 0) interactions.push({ provider, lost });
  }
  const missing = missingPactsOf(history);
  return {
    consumer,
    previousVersion: history.predecessor?.version,
    providers: missing.filter(({ cause }) => cause !== 'unpublished').map(({ provider }) => provider),
    unpublished: missing.filter(({ cause }) => cause === 'unpublished').map(({ provider }) => provider),
    interactions,
  };
}

const FEW = 10;

export function describeLosses(losses: Losses, version: string): string[] {
  const { consumer, previousVersion, providers, unpublished, interactions } = losses;
  const against = `Unlike ${consumer} ${previousVersion}, ${consumer} ${version}`;
  return [
    ...interactions.map(({ provider, lost }) => `${against} no longer asks ${provider} for ${listUpTo(FEW, lost)}.`),
    ...(providers.length > 0 ? [`${against} has no pact with ${providers.join(', ')}.`] : []),
    ...unpublished.map(
      (provider) =>
        `Warning: ${describeMissingPact({ consumer, consumerVersion: version, provider, cause: 'unpublished' })} ` +
        'Until it is, the gate cannot say yes.',
    ),
  ];
}
