import type { PactToCheck } from '../../analysis/openapi/check-pacts';
import type { OpenApiDocument } from '../../analysis/openapi/document';
import { parseOpenApi } from '../../analysis/openapi/load';
import { HandfastError } from '../../support/errors';
import { groupBy } from '../../support/lists';
import { versionWithEnvironments } from '../../support/text';
import type { Broker } from '../broker';

/**
 * Gives each pact of one provider the documents that its consumer meets now, as the gate does: those of the provider's
 * versions in the environments where the consumer is live. A consumer that is live nowhere meets the main branch's, or
 * failing that, whatever is live.
 */
export async function withEarlierDocuments(
  broker: Broker,
  pacts: readonly PactToCheck[],
  { environment: asked = [], basePath }: { environment?: string[]; basePath?: string },
): Promise<PactToCheck[]> {
  const provider = pacts[0]?.pact.provider;
  if (provider === undefined || !(await broker.keepsProviderContracts()))
    return pacts.map((pact) => ({ ...pact, earlier: [] }));
  const liveVersions = groupBy(await broker.listLiveVersions({ application: provider }), ({ version }) => version);
  const whereIs = (version: string): string[] => [...new Set(liveVersions.get(version)?.map((one) => one.environment))];

  const byVersion = new Map<string, OpenApiDocument | undefined>();
  const byText = new Map<string, OpenApiDocument>();
  const read = async (version: string): Promise<OpenApiDocument | undefined> => {
    const text = await broker.findProviderContract(provider, version);
    if (text === undefined) return undefined;
    const name = `${provider} ${versionWithEnvironments({ number: version, environments: whereIs(version) })}`;
    if (!byText.has(text)) byText.set(text, parseOpenApi(text, name, basePath));
    return byText.get(text);
  };
  const documentsOf = async (versions: string[]): Promise<OpenApiDocument[]> => {
    for (const version of versions) if (!byVersion.has(version)) byVersion.set(version, await read(version));
    return [...new Set(versions.flatMap((version) => byVersion.get(version) ?? []))];
  };
  const liveIn = (environments: string[]): string[] =>
    [...liveVersions.keys()].filter(
      (version) => environments.length === 0 || whereIs(version).some((name) => environments.includes(name)),
    );

  let mainHead: string[] | undefined;
  const found: PactToCheck[] = [];
  for (const pact of pacts) {
    const environments = pact.consumerVersions
      .flatMap((version) => version.environments)
      .filter((name) => asked.length === 0 || asked.includes(name));
    const onMain =
      environments.length > 0 ? [] : await documentsOf((mainHead ??= await findMainHead(broker, provider)));
    const earlier =
      onMain.length > 0 ? onMain : await documentsOf(liveIn(environments.length > 0 ? environments : asked));
    found.push({ ...pact, earlier });
  }
  return found;
}

async function findMainHead(broker: Broker, application: string): Promise<string[]> {
  const { mainBranch: branch } = await broker.describeApplication(application);
  try {
    return branch ? [(await broker.describeVersion({ application, branch })).version] : [];
  } catch (error) {
    if (error instanceof HandfastError && /^(unknown-|not-found)/.test(error.code)) return [];
    throw error;
  }
}
