import { invalidOption } from '../../support/errors';
import { isUrl, isValidHeader } from '../../support/http-syntax';
import { isObject, own } from '../../support/json';
import { suggestion } from '../../support/nearest-name';
import { isApp } from '../provider/app';
import { instancesOf, type ProviderOptions, type VerifyOptions } from './index';

type Kind = 'app' | 'text' | 'texts' | 'boolean' | 'number' | 'function' | 'object' | 'list' | 'any';

const PROVIDER: Record<keyof ProviderOptions, Kind> = {
  app: 'app',
  providerBaseUrl: 'text',
  messages: 'object',
  messageProducerUrl: 'text',
  states: 'object',
  providerStatesSetupUrl: 'text',
};

const OPTIONS: Record<keyof VerifyOptions, Kind> = {
  ...PROVIDER,
  beforeAll: 'function',
  afterAll: 'function',
  beforeEach: 'function',
  afterEach: 'function',
  beforeRequest: 'function',
  onProgress: 'function',
  signal: 'object',
  reports: 'object',
  filter: 'object',
  provider: 'text',
  pacts: 'texts',
  broker: 'object',
  allowNoPacts: 'boolean',
  quiet: 'boolean',
  instances: 'list',
  ignoreStates: 'boolean',
  ignoreMissingStates: 'boolean',
  headers: 'object',
  tls: 'object',
  readyPath: 'text',
  readyTimeout: 'number',
  requestTimeout: 'number',
  stateTimeout: 'number',
  engineTimeout: 'number',
  engineMemory: 'number',
  publishResults: 'boolean',
  providerVersion: 'text',
  providerBranch: 'text',
  providerTags: 'texts',
  buildUrl: 'text',
};

const NESTED: Record<string, Record<string, Kind>> = {
  filter: { consumers: 'texts', description: 'any', state: 'any' },
  reports: { json: 'text', junit: 'text', html: 'text' },
  tls: { ca: 'any', cert: 'any', key: 'any', passphrase: 'text', insecure: 'boolean' },
  broker: {
    brokerBaseUrl: 'text',
    database: 'text',
    token: 'any',
    username: 'any',
    password: 'any',
    ca: 'text',
    cert: 'text',
    key: 'text',
    insecure: 'boolean',
    headers: 'object',
    attempts: 'number',
    consumerVersionSelectors: 'list',
    enablePending: 'boolean',
    includeWipPactsSince: 'text',
  },
};

/** What pact-js's options are called here. Null for those that have nothing to do. */
const FROM_PACT_JS: Record<string, string | null> = {
  pactUrls: 'pacts',
  stateHandlers: 'states',
  messageProviders: 'messages',
  requestFilter: 'beforeRequest, which is no middleware: it changes the request and returns',
  customProviderHeaders: 'headers',
  pactBrokerUrl: 'broker.brokerBaseUrl',
  pactBrokerToken: 'broker.token',
  pactBrokerUsername: 'broker.username',
  pactBrokerPassword: 'broker.password',
  consumerVersionSelectors: 'broker.consumerVersionSelectors',
  consumerVersionTags: 'broker.consumerVersionSelectors, with { tag, latest: true } for each',
  enablePending: 'broker.enablePending',
  includeWipPactsSince: 'broker.includeWipPactsSince',
  publishVerificationResult: 'publishResults',
  providerVersionBranch: 'providerBranch',
  providerVersionTags: 'providerTags',
  consumerFilters: 'filter.consumers',
  failIfNoPactsFound: 'allowNoPacts, which says the opposite',
  disableSslVerification: 'tls.insecure',
  validateSSL: 'tls.insecure, which says the opposite',
  timeout: 'requestTimeout',
  transports: 'messageProducerUrl',
  logLevel: null,
  logFile: null,
  changeOrigin: null,
  proxyHost: null,
  providerStatesSetupBody: null,
  providerStatesSetupTeardown: null,
};

const isText = (value: unknown): boolean => typeof value === 'string' && value.trim() !== '';
/** The largest delay that a timer takes. */
const MAX_NUMBER = 2 ** 31 - 1;

const KINDS: Record<Kind, [words: string, fits: (value: unknown) => boolean]> = {
  app: ['a listener, an http.Server, a fetch handler, or an app of Express, Fastify, Hono, Koa or Nest', isApp],
  text: ['a text that is not empty', isText],
  texts: ['a list of texts that are not empty', (value) => Array.isArray(value) && value.every(isText)],
  boolean: ['true or false', (value) => typeof value === 'boolean'],
  number: [
    `a number from 1 to ${MAX_NUMBER}`,
    (value) => typeof value === 'number' && value >= 1 && value <= MAX_NUMBER,
  ],
  function: ['a function', (value) => typeof value === 'function'],
  object: ['an object', isObject],
  list: ['a list', Array.isArray],
  any: ['anything', () => true],
};

/** Refuses options that are misspelt, of the wrong type, or at odds with each other. */
export function checkOptions(options: VerifyOptions): void {
  const instances = Array.isArray(options.instances) ? options.instances : [];
  const errors = [
    ...errorsIn(options, OPTIONS),
    ...instances.flatMap((one) => errorsIn(one, PROVIDER, 'instances[].')),
  ];
  if (errors.length > 0) throw invalidOption([...new Set(errors)].join('\n  '));
  if (options.instances && Object.keys(PROVIDER).some((name) => options[name as keyof ProviderOptions] !== undefined)) {
    throw invalidOption('With instances, each one has its own app or URL and states, and there are none beside them.');
  }
  checkInstances(instancesOf(options), options.ignoreStates);
  for (const headers of [options.headers, options.broker?.headers]) {
    for (const [name, value] of Object.entries(headers ?? {})) checkHeader(name, value);
  }
  if (options.publishResults && options.providerVersion === undefined) {
    throw invalidOption(
      "A result is published for a version. Give the provider's with --provider-app-version (providerVersion).",
    );
  }
}

/** A misspelt option, or the text "false" from a variable, must not change what is verified without a word. */
function errorsIn(options: object, kinds: Record<string, Kind>, prefix = ''): string[] {
  return (Object.entries(options) as [string, unknown][]).flatMap(([name, value]) => {
    const kind = own(kinds, name);
    if (kind === undefined)
      return `There is no option "${prefix}${name}".${adviceOn(prefix + name) ?? suggestion(name, Object.keys(kinds))}`;
    const [words, fits] = KINDS[kind];
    if (value !== undefined && !fits(value)) return `The option ${prefix}${name} must be ${words}.`;
    const nested = prefix === '' ? NESTED[name] : undefined;
    return nested && isObject(value) ? errorsIn(value, nested, `${name}.`) : [];
  });
}

function adviceOn(name: string): string | undefined {
  const ours = own(FROM_PACT_JS, name);
  if (ours === undefined) return undefined;
  return ours === null ? " It is pact-js's, and is not needed here." : ` That is pact-js's name for ${ours}.`;
}

function checkInstances(instances: ProviderOptions[], ignoreStates = false): void {
  if (instances.length === 0) throw invalidOption('The list of instances is empty.');
  for (const { app, providerBaseUrl, messages, messageProducerUrl, states, providerStatesSetupUrl } of instances) {
    const isUnnamed = [app, providerBaseUrl, messages, messageProducerUrl].every((way) => way === undefined);
    if (isUnnamed || (app !== undefined && providerBaseUrl !== undefined)) {
      throw invalidOption(
        'Say which provider to verify, with either --provider-base-url (providerBaseUrl) or app. ' +
          'One that has only messages needs just their producers.',
      );
    }
    checkProducers(messages, messageProducerUrl);
    if ([states, providerStatesSetupUrl, ignoreStates].filter(Boolean).length > 1) {
      throw invalidOption('Give only one of --states, --provider-states-setup-url and --ignore-states.');
    }
    checkUrl('--provider-base-url (providerBaseUrl)', providerBaseUrl);
    checkUrl('--provider-states-setup-url (providerStatesSetupUrl)', providerStatesSetupUrl);
  }
  for (const name of Object.keys(PROVIDER) as (keyof ProviderOptions)[]) {
    const values = instances.map((instance) => instance[name]).filter((value) => value !== undefined);
    const distinct = values.map((value) =>
      typeof value === 'string' ? new URL(value).href.replace(/\/+$/, '') : value,
    );
    if (new Set(distinct).size < values.length)
      throw invalidOption(`Two instances have the same ${name}, so their states would overlap.`);
  }
}

function checkProducers(messages: object | undefined, url: string | undefined): void {
  if (messages !== undefined && url !== undefined)
    throw invalidOption('Give only one of messages and --message-producer-url.');
  checkUrl('--message-producer-url (messageProducerUrl)', url);
  for (const [description, producer] of Object.entries(messages ?? {})) {
    if (typeof producer !== 'function')
      throw invalidOption(`The producer of the message "${description}" must be a function.`);
  }
}

function checkUrl(what: string, url: string | undefined): void {
  if (url === undefined || (URL.canParse(url) && isUrl(url))) return;
  throw invalidOption(`${what} must start with http:// or https://, as in http://127.0.0.1:3000.`);
}

function checkHeader(name: string, value: string): void {
  if (!isValidHeader(name, ''))
    throw invalidOption('The name of a custom header has a character that a header cannot hold.');
  if (typeof value !== 'string' || !isValidHeader(name, value)) {
    throw invalidOption(`The custom header ${name} has no value, or a character that a header cannot hold.`);
  }
}
