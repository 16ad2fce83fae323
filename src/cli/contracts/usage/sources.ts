import type { LoadOptions } from '../../../analysis/openapi/load';
import type { UsedPact } from '../../../analysis/usage/usage';
import { standInsFor } from '../../../broker/documents/stored-usage';
import { describeMissingPact } from '../../../broker/gate/evidence';
import type { ConsumerVersionSelector } from '../../../broker/pacts/verification';
import { locate } from '../../../broker/registry/whereabouts';
import { blocks, type MissingPact } from '../../../core/gate/missing-pacts';
import { readPact } from '../../../core/pact/read';
import { codedError, HandfastError, invalidOption } from '../../../support/errors';
import { loadPacts } from '../../../verify/load-pacts';
import type { BrokerOptions } from '../../broker/access';
import { accessOf } from '../../broker/access';
import type { OutputOptions } from '../../broker/answer';
import { withBroker } from '../../broker/location';
import type { SelectorOptions } from '../../flags/selector-options';
import { selectorsOf } from '../../flags/to-selectors';

export interface UsageFlags extends BrokerOptions, SelectorOptions, OutputOptions, LoadOptions {
  provider?: string;
  openapi?: string;
  operation?: string;
  field?: string;
}

interface Gathered {
  provider: string;
  pacts: UsedPact[];
  notes: string[];
}

export async function gatherPacts(named: string[], flags: UsageFlags): Promise<Gathered> {
  const selectors = selectorsOf(flags);
  if (named.length === 0) return fromBroker(flags, selectors);
  const broker = { ...accessOf(flags), consumerVersionSelectors: selectors };
  const { provider, pacts, notices } = await loadPacts({
    provider: flags.provider,
    pacts: named,
    broker,
    allowNoPacts: true,
  });
  if (provider === undefined || pacts.length === 0) throw noPacts(`in ${named.join(', ')}`);
  return { provider, pacts: pacts.map(({ pact }) => ({ pact, versions: [] })), notes: notices };
}

function fromBroker(flags: UsageFlags, selectors: ConsumerVersionSelector[]): Promise<Gathered> {
  const { provider } = flags;
  if (provider === undefined)
    throw invalidOption('Name the pacts to read, or give --provider to take them from the broker.');
  return withBroker(flags, { create: false }, async (broker) => {
    const selected = await broker.pactsToVerify({ provider, selectors });
    const isAsked = ({ consumer }: MissingPact): boolean =>
      selectors.length === 0 || selectors.some((selector) => (selector.consumer ?? consumer) === consumer);
    const lacks = await broker.listMissingPacts(provider).catch((error: unknown) => {
      if (error instanceof HandfastError) return error;
      throw error;
    });
    const missing = lacks instanceof Error ? [] : lacks.filter(isAsked);
    const standIns = standInsFor(missing);
    if (selected.length + standIns.length === 0) throw noPacts(`with the provider "${provider}"`);
    const pacts = selected.map(({ text, source, consumerVersions }) => ({
      pact: readPact(text, source),
      versions: consumerVersions,
    }));
    const located = await locate([...pacts, ...standIns], broker);
    const notes = [
      ...missing.filter((pact) => !blocks(pact) && pact.cause !== 'ended').map(describeMissingPact),
      ...(lacks instanceof Error ? [`Missing pacts could not be looked for: ${lacks.message}`] : []),
    ];
    return { provider, pacts: located.pacts, notes: [...located.notes, ...notes] };
  });
}

function noPacts(where: string): HandfastError {
  return codedError('no-pacts', `There is no pact ${where}. Check the names and the selectors.`);
}
