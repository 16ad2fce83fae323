import type { Pact } from '../../../core/pact/model';
import { readPact } from '../../../core/pact/read';
import { PactWatcher } from '../../../stub/pact-watcher';
import { codedError, invalidOption } from '../../../support/errors';
import type { PactText } from '../../../support/files/read-files';
import { isUrl } from '../../../support/http-syntax';
import { accessOf } from '../../broker/access';
import { withBroker } from '../../broker/which-broker';
import { selectorsOf } from '../../flags/selector-options';
import type { StubFlags } from './flags';

export interface Sources {
  watcher: PactWatcher;
  /** The chosen ones, with each file as it was last read. */
  pacts(): Pact[];
}

export async function openSources(named: string[], flags: StubFlags): Promise<Sources> {
  const watcher = new PactWatcher(named.filter((source) => !isUrl(source)));
  const texts = await (named.length === 0 ? fromBroker(flags) : fromUrls(named.filter(isUrl), flags));
  const fetched = texts.map(({ text, source }) => readPact(text, source));
  const isChosen = ({ provider, consumer }: Pact): boolean =>
    provider === (flags.provider ?? provider) && (flags.consumer?.includes(consumer) ?? true);
  const pacts = (): Pact[] => [...watcher.pacts, ...fetched].filter(isChosen);

  const absent = flags.consumer?.find((name) => !pacts().some(({ consumer }) => consumer === name));
  if (absent === undefined && pacts().length > 0) return { watcher, pacts };
  const of = absent === undefined ? '' : ` of "${absent}"`;
  const withProvider = flags.provider === undefined ? '' : ` with the provider "${flags.provider}"`;
  throw codedError('no-pacts', `There is no pact${of}${withProvider}. Check the names and the selectors.`);
}

async function fromUrls(urls: string[], flags: StubFlags): Promise<PactText[]> {
  if (flags.consumerVersionSelectors ?? flags.consumerVersionTags) {
    throw invalidOption('Selectors choose among the pacts of a broker, so name no pacts beside them.');
  }
  return Promise.all(
    urls.map(async (url) => (await import('../../../broker/pacts/client/fetch-pact')).fetchPact(url, accessOf(flags))),
  );
}

async function fromBroker(flags: StubFlags): Promise<PactText[]> {
  const { provider } = flags;
  if (provider === undefined) {
    throw invalidOption('Name the pacts to serve, or give --provider to take them from the broker.');
  }
  const selectors = selectorsOf(flags);
  return withBroker(flags, { create: false }, (broker) => broker.pactsToVerify({ provider, selectors }));
}
