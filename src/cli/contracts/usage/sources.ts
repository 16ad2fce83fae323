import type { ConsumerVersionSelector } from '../../../broker/parts/verification';
import { HandfastError, invalidOption } from '../../../errors';
import { readPact } from '../../../pact/read';
import type { UsedPact } from '../../../usage/usage';
import { locate } from '../../../usage/whereabouts';
import { loadPacts } from '../../../verify/load-pacts';
import { accessOf } from '../../broker/access';
import { withBroker } from '../../broker/location';
import { selectorsOf } from '../../flags/to-selectors';
import type { UsageFlags } from './command';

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
    if (selected.length === 0) throw noPacts(`with the provider "${provider}"`);
    const pacts = selected.map(({ text, source, consumerVersions }) => ({
      pact: readPact(text, source),
      versions: consumerVersions,
    }));
    return { provider, ...(await locate(pacts, broker)) };
  });
}

function noPacts(where: string): HandfastError {
  return new HandfastError('no-pacts', `There is no pact ${where}. Check the names and the selectors.`);
}
