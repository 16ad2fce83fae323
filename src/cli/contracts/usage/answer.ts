import type { OpenApiDocument } from '../../../analysis/openapi/document';
import type { LoadOptions } from '../../../analysis/openapi/load';
import type { UsageReport } from '../../../analysis/usage/report';
import { reportUsage, type UsageQuestion } from '../../../analysis/usage/usage';
import { storedUsage, type OrRefusal, type UsageSources } from '../../../broker/documents/stored-usage';
import type { MissingPact } from '../../../core/gate/missing-pacts';
import { codedError, HandfastError, invalidOption } from '../../../support/errors';
import { loadPacts } from '../../../verify/load-pacts';
import type { OutputOptions } from '../../answer';
import { accessOf, type BrokerOptions } from '../../broker/access';
import { withBroker } from '../../broker/which-broker';
import type { SelectorOptions } from '../../flags/selector-options';
import { selectorsOf } from '../../flags/selector-options';

export interface UsageFlags extends UsageQuestion, BrokerOptions, SelectorOptions, OutputOptions, LoadOptions {
  provider?: string;
  openapi?: string;
}

/** By the pacts that are named, or else by the broker's. */
export async function answerUsage(named: string[], flags: UsageFlags): Promise<UsageReport> {
  const given = flags.openapi === undefined ? undefined : await (await loader()).loadOpenApi(flags.openapi, flags);
  if (named.length > 0) return fromFiles(named, flags, given);
  const sources = await askBroker(flags);
  const { provider, document } = sources;
  const published = document && (await loader()).parseOpenApi(document.text, `The document of ${provider}`);
  return storedUsage(sources, flags, given ?? published);
}

const loader = (): Promise<typeof import('../../../analysis/openapi/load')> => import('../../../analysis/openapi/load');

async function fromFiles(named: string[], flags: UsageFlags, document?: OpenApiDocument): Promise<UsageReport> {
  const { provider, pacts, notices } = await loadPacts({
    provider: flags.provider,
    pacts: named,
    broker: { ...accessOf(flags), consumerVersionSelectors: selectorsOf(flags) },
    allowNoPacts: true,
  });
  if (provider === undefined || pacts.length === 0)
    throw codedError('no-pacts', `There is no pact in ${named.join(', ')}. Check the names and the selectors.`);
  const used = pacts.map(({ pact }) => ({ pact, versions: [] }));
  return reportUsage({ provider, pacts: used, document, notes: notices }, flags);
}

function askBroker(flags: UsageFlags): Promise<UsageSources> {
  const [{ provider }, selectors] = [flags, selectorsOf(flags)];
  if (provider === undefined)
    throw invalidOption('Name the pacts to read, or give --provider to take them from the broker.');
  const isAsked = ({ consumer }: MissingPact): boolean =>
    selectors.length === 0 || selectors.some((selector) => (selector.consumer ?? consumer) === consumer);
  return withBroker(flags, { create: false }, async (broker) => {
    const selected = await broker.pactsToVerify({ provider, selectors });
    return {
      provider,
      pacts: selected.map(({ text, source, consumerVersions }) => ({ text, source, versions: consumerVersions })),
      missing: await told(broker.listMissingPacts(provider).then((all) => all.filter(isAsked))),
      liveVersions: await told(broker.listLiveVersions({})),
      document: flags.openapi === undefined ? await broker.readCurrentDocument(provider) : undefined,
    };
  });
}

function told<Answer>(answer: Promise<Answer>): Promise<OrRefusal<Answer>> {
  return answer.catch((error: unknown) => {
    if (error instanceof HandfastError) return { refusal: error.message };
    throw error;
  });
}
