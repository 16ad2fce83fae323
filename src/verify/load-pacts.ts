import type { PactToVerify } from '../broker/pacts/verification';
import type { Registry } from '../broker/registry/interface';
import type { Interaction, Pact } from '../core/pact/model';
import { readPact, readParties, unreadablePact } from '../core/pact/read';
import { Cache } from '../support/cache';
import { codedError, HandfastError, invalidOption, messageOf } from '../support/errors';
import { readPactFiles } from '../support/files/read-files';
import { isUrl } from '../support/http-syntax';
import type { Settings } from './options';

export interface LoadedPact extends Omit<PactToVerify, 'text' | 'publishResult'> {
  pact: Pact;
  isFromFolder?: boolean;
  /** Only a pact from a broker has one. */
  publishResult?: PactToVerify['publishResult'];
}

export interface LoadedPacts {
  provider: string | undefined;
  pacts: LoadedPact[];
  notices: string[];
  /** Tells the broker of a version that has no result to publish. */
  register?: Registry['saveVersion'];
  close(): Promise<void>;
}

export type PactSources = Pick<
  Settings,
  'provider' | 'pacts' | 'broker' | 'providerBranch' | 'providerTags' | 'allowNoPacts' | 'skipsMissing'
>;

export async function loadPacts(settings: PactSources): Promise<LoadedPacts> {
  const { pacts: named, provider, broker = {} } = settings;
  if (named !== undefined) {
    if (broker.consumerVersionSelectors?.length || broker.enablePending || broker.includeWipPactsSince) {
      throw invalidOption(
        'Selectors, pending and work in progress choose among the pacts of a broker, so name no pact files beside them.',
      );
    }
    const fetched = await Promise.all(
      named
        .filter(isUrl)
        .map(async (url) => await (await import('../broker/pacts/client/fetch-pact')).fetchPact(url, broker)),
    );
    const files = loadFiles(
      named.filter((source) => !isUrl(source)),
      settings,
    );
    return { ...forProvider([...files, ...parseAll(fetched)], settings), close: () => Promise.resolve() };
  }

  if (provider === undefined)
    throw invalidOption('Name the pacts to verify, or give --provider (provider) to take them from the broker.');
  const opened = await (await import('../broker/open-broker')).openBroker(broker, { create: false });
  try {
    const selected = await opened.pactsToVerify({
      provider,
      selectors: broker.consumerVersionSelectors ?? [],
      providerBranch: settings.providerBranch,
      providerTags: settings.providerTags,
      includePending: broker.enablePending,
      includeWipSince: broker.includeWipPactsSince,
    });
    return {
      ...forProvider(parseAll(selected), settings),
      register: (version) => opened.saveVersion(version),
      close: () => opened.close(),
    };
  } catch (error) {
    await opened.close();
    throw error;
  }
}

export function loadFiles(paths: readonly string[], { allowNoPacts }: PactSources): LoadedPact[] {
  const files = readPactFiles(paths, { allowEmptyFolder: allowNoPacts });
  return parseAll(files.map((file) => ({ ...file, consumerVersions: [] })));
}

function parseAll(sources: (Omit<LoadedPact, 'pact'> & { text: string })[]): LoadedPact[] {
  // Versions of one consumer have most of their interactions in common.
  const shared = sources.length > 1 ? new Cache<Interaction>() : undefined;
  return sources.map(({ text, ...rest }) => ({
    ...rest,
    pact: rest.pending ? readPending(text, rest.source) : readPact(text, rest.source, shared),
  }));
}

/** A consumer's pending pact must not fail the provider's build, not even by being unreadable or empty. */
function readPending(text: string, source: string): Pact {
  try {
    const pact = readPact(text, source);
    if (pact.interactions.length === 0) throw noInteractions(source);
    return pact;
  } catch (error) {
    return unreadablePact(readParties(text, source), messageOf(error));
  }
}

function noInteractions(source: string): HandfastError {
  return codedError('no-interactions', `${source} has no interactions, so there is nothing to verify.`);
}

/** A folder may hold the pacts of several providers. A pact that was named itself must be this provider's. */
export function forProvider(all: LoadedPact[], settings: PactSources): Omit<LoadedPacts, 'close'> {
  const providers = [...new Set(all.map(({ pact }) => pact.provider))];
  if (settings.provider === undefined && providers.length > 1) {
    throw invalidOption(
      `These pacts are for several providers (${providers.join(', ')}). Pick one with --provider (provider).`,
    );
  }
  const provider = settings.provider ?? providers[0];
  const pacts = all.filter(({ pact }) => pact.provider === provider);
  const others = all.filter(({ pact }) => pact.provider !== provider);
  const wrong = others.find(({ isFromFolder }) => !isFromFolder || pacts.length === 0);
  if (wrong !== undefined) {
    throw codedError(
      'wrong-provider',
      `${wrong.source} is a pact with the provider "${wrong.pact.provider}", not "${provider}".`,
    );
  }
  const empty = pacts.filter(({ pact }) => pact.interactions.length === 0);
  const hasOthersToVerify = settings.skipsMissing && empty.length < pacts.length;
  if (empty[0] !== undefined && !hasOthersToVerify) throw noInteractions(empty[0].source);
  if (pacts.length === 0 && !settings.allowNoPacts) {
    throw codedError(
      'no-pacts',
      `There is no pact to verify${provider === undefined ? '' : ` for "${provider}"`}. Check the name, that a consumer has published one, and the selectors. ` +
        'A provider that has no consumers yet can say so with --ignore-no-pacts-error (allowNoPacts).',
    );
  }
  return {
    provider,
    pacts: pacts.filter((one) => !empty.includes(one)),
    notices: [
      ...empty.map(({ source }) => `${source} has no interactions, which was allowed.`),
      ...others.map(({ source, pact }) => `Left out ${source}, which is for the provider "${pact.provider}".`),
      ...(pacts.length === 0 ? ['There is no pact to verify, which was allowed.'] : []),
      ...pacts.flatMap(({ pending, notices = [] }) => (pending ? notices : [])),
    ],
  };
}
