/** pact-js's options in Handfast's terms. */
import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { hooksOf, type StateHandlers } from '../../core/states/catalogue';
import { invalidOption } from '../../support/errors';
import { isUrl } from '../../support/http-syntax';
import { mapValues } from '../../support/json';
import { suggestion } from '../../support/nearest-name';
import type { VerifyOptions } from '../../verify/options';
import type { VerifierOptions } from './verifier';

const NAMES = `provider providerBaseUrl pactUrls pactBrokerUrl pactBrokerUsername pactBrokerPassword pactBrokerToken
  consumerVersionSelectors consumerVersionTags consumerFilters enablePending includeWipPactsSince failIfNoPactsFound
  stateHandlers providerStatesSetupUrl messageProviders transports requestFilter beforeEach afterEach
  customProviderHeaders timeout disableSslVerification validateSSL publishVerificationResult providerVersion
  providerVersionBranch providerBranch providerVersionTags buildUrl ignoreMissingStates ignoreStateErrors
  ignorePublishErrors logLevel logFile logDir verbose changeOrigin proxyHost providerStatesSetupTeardown
  providerStatesSetupBody`.split(/\s+/);

/** One for each source of pacts: the files, the URLs and the broker. `notice` hears of what has no effect. */
export function toRuns(
  given: VerifierOptions,
  env: NodeJS.ProcessEnv,
  notice: (text: string) => void,
): VerifyOptions[] {
  for (const name of Object.keys(given).filter((key) => !NAMES.includes(key)))
    notice(`There is no option "${name}", so it was left out.${suggestion(name, NAMES)}`);
  // An empty text is what a variable gives that CI has not set.
  const options = Object.fromEntries(
    Object.entries(given).filter(([, value]) => value !== '' && value !== null),
  ) as VerifierOptions;
  const { provider, pactUrls = [], pactBrokerUrl = env.PACT_BROKER_BASE_URL } = options;
  const access = {
    token: options.pactBrokerToken,
    username: options.pactBrokerUsername,
    password: options.pactBrokerPassword,
  };
  const common = toCommon(options, notice);
  const publishResults =
    Boolean(options.publishVerificationResult) || env.PACT_BROKER_PUBLISH_VERIFICATION_RESULTS === 'true';

  const runs: VerifyOptions[] = [];
  const urls = pactUrls.filter(isUrl);
  const files = pactUrls
    .filter((one) => !isUrl(one))
    .map((one) => (one.startsWith('file:') ? fileURLToPath(one) : one));
  // One file speaks for itself, whatever the test calls its provider.
  const isOneFile = files.length === 1 && statSync(files[0] ?? '', { throwIfNoEntry: false })?.isFile();
  if (files.length > 0) runs.push({ ...common, pacts: files, provider: isOneFile ? undefined : provider });
  if (files.length > 0 && publishResults) notice('No result is published for a pact that was read from a file.');
  const fromBroker = { ...common, provider, publishResults };
  if (urls.length > 0)
    runs.push({ ...fromBroker, pacts: urls, broker: { ...access, brokerBaseUrl: pactBrokerUrl || undefined } });
  if (pactBrokerUrl && (provider !== undefined || runs.length === 0)) {
    const { consumerVersionSelectors: selectors = [], consumerVersionTags: tags = [], includeWipPactsSince } = options;
    const consumerVersionSelectors =
      selectors.length > 0 ? selectors : [tags].flat().map((tag) => ({ tag, latest: true }));
    const choice = { consumerVersionSelectors, enablePending: Boolean(options.enablePending), includeWipPactsSince };
    runs.push({ ...fromBroker, broker: { ...access, ...choice, brokerBaseUrl: pactBrokerUrl } });
  }
  if (runs.length === 0) throw invalidOption('Say which pacts to verify, with pactUrls or pactBrokerUrl.');
  return runs;
}

function toCommon(options: VerifierOptions, notice: (text: string) => void): VerifyOptions {
  const { providerBaseUrl, providerStatesSetupUrl, stateHandlers, messageProviders, beforeEach, afterEach } = options;
  const transport = options.transports?.find(({ protocol }) => protocol === 'message');
  const { hostname } = new URL(providerBaseUrl && URL.canParse(providerBaseUrl) ? providerBaseUrl : 'http://127.0.0.1');
  const producerUrl =
    transport && `${transport.scheme ?? 'http'}://${hostname}:${transport.port}${transport.path ?? ''}`;
  const handlers = options.ignoreStateErrors ? forgiving(stateHandlers, notice) : stateHandlers;
  return {
    providerBaseUrl,
    ...(providerStatesSetupUrl ? { providerStatesSetupUrl } : { states: handlers, ignoreStates: !handlers }),
    ignoreMissingStates: options.ignoreMissingStates,
    ...(messageProviders ? { messages: messageProviders } : { messageProducerUrl: producerUrl }),
    beforeEach: beforeEach && (() => beforeEach()),
    afterEach: afterEach && (() => afterEach()),
    headers: toHeaders(options.customProviderHeaders),
    tls: { insecure: Boolean(options.disableSslVerification) || options.validateSSL === false },
    requestTimeout: options.timeout || undefined,
    stateTimeout: options.timeout || undefined,
    filter: { consumers: options.consumerFilters },
    allowNoPacts: options.failIfNoPactsFound === false,
    providerVersion: options.providerVersion,
    providerBranch: options.providerVersionBranch ?? options.providerBranch,
    providerTags: [options.providerVersionTags ?? []].flat().filter(Boolean),
    buildUrl: options.buildUrl,
  };
}

function toHeaders(headers: VerifierOptions['customProviderHeaders']): VerifyOptions['headers'] {
  if (!Array.isArray(headers)) return headers;
  const pairs = headers.map((line): [string, string] => {
    const [, name, value = ''] = /^([^:]+):(.*)$/s.exec(line) ?? [];
    if (name === undefined) throw invalidOption('Each of customProviderHeaders must be "Name: value".');
    return [name.trim(), value.trim()];
  });
  return Object.fromEntries(pairs);
}

function forgiving(handlers: StateHandlers | undefined, notice: (text: string) => void): StateHandlers | undefined {
  return (
    handlers &&
    mapValues(handlers, (handler, name) =>
      mapValues({ ...hooksOf(name, handler) }, (hook, action) => async (params: unknown) => {
        try {
          return await hook(params);
        } catch {
          return notice(`The ${action} of the state "${name}" failed, which was allowed.`);
        }
      }),
    )
  );
}
