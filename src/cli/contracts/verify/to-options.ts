import { shownDatabase } from '../../../broker/database/address';
import { invalidOption } from '../../../support/errors';
import { readTextFile } from '../../../support/files/read-files';
import { shellWord } from '../../../support/text';
import type { DEFAULTS, ProviderOptions, VerifyOptions } from '../../../verify/options';
import { loadStatesModule, type StatesModule } from '../../../verify/options/states-module';
import type { RerunCommand } from '../../../verify/report/interaction-result';
import type { BrokerOptions } from '../../broker/access';
import { accessOf } from '../../broker/access';
import { detectVersionProperties } from '../../flags/detect-version';
import type { SelectorOptions } from '../../flags/selector-options';
import { selectorsOf } from '../../flags/selector-options';
import { readReportFiles } from '../../flags/shared-options';

export interface VerifyFlags extends BrokerOptions, SelectorOptions, Partial<typeof DEFAULTS> {
  provider?: string;
  providerBaseUrl?: string[];
  messageProducerUrl?: string[];
  states?: string;
  providerStatesSetupUrl?: string[];
  ignoreStates?: boolean;
  ignoreNoPactsError?: boolean;
  header?: string[];
  caCert?: string;
  clientCert?: string;
  clientKey?: string;
  disableSslVerification?: boolean;
  readyPath?: string;
  filterConsumer?: string[];
  filterDescription?: string;
  filterState?: string;
  filterNoState?: boolean;
  enablePending?: boolean;
  includeWipPactsSince?: string;
  publishVerificationResults?: boolean;
  providerAppVersion?: string;
  providerVersionBranch?: string;
  providerVersionTag?: string[];
  buildUrl?: string;
  autoDetectVersionProperties?: boolean;
  report?: string[];
  output?: 'text' | 'json';
}

export function withDetectedVersion(flags: VerifyFlags): VerifyFlags {
  if (!flags.autoDetectVersionProperties) return flags;
  const { version, branch, buildUrl } = detectVersionProperties();
  return { providerAppVersion: version, providerVersionBranch: branch, buildUrl, ...flags };
}

export function reportFilesOf({ report = [] }: VerifyFlags): VerifyOptions['reports'] {
  return readReportFiles(report, ['json', 'junit', 'html']);
}

export async function toOptions(pacts: string[], flags: VerifyFlags): Promise<VerifyOptions> {
  const read = (file: string | undefined): string | undefined => (file === undefined ? undefined : readTextFile(file));
  const [ca, insecure] = [read(flags.caCert), flags.disableSslVerification];
  const access = accessOf(flags);
  const { hooks, ...inModule }: StatesModule = flags.states === undefined ? {} : await loadStatesModule(flags.states);
  const { readyTimeout, requestTimeout, stateTimeout } = flags;
  return {
    ...providersOf(flags, inModule),
    ...hooks,
    ...{ readyTimeout, requestTimeout, stateTimeout },
    provider: flags.provider,
    pacts: pacts.length > 0 ? pacts : undefined,
    allowNoPacts: flags.ignoreNoPactsError,
    ignoreStates: flags.ignoreStates,
    headers: Object.fromEntries((flags.header ?? []).map(toHeader)),
    readyPath: flags.readyPath,
    tls: { ca, insecure, cert: read(flags.clientCert), key: read(flags.clientKey) },
    filter: {
      consumers: flags.filterConsumer,
      description: flags.filterDescription,
      state: flags.filterNoState ? '' : flags.filterState,
    },
    broker: {
      ...access,
      ca: flags.sslCertificate === undefined ? (ca ?? access.ca) : access.ca,
      insecure: insecure ?? access.insecure,
      consumerVersionSelectors: selectorsOf(flags),
      enablePending: flags.enablePending,
      includeWipPactsSince: flags.includeWipPactsSince,
    },
    publishResults: flags.publishVerificationResults,
    providerVersion: flags.providerAppVersion,
    providerBranch: flags.providerVersionBranch,
    providerTags: flags.providerVersionTag,
    buildUrl: flags.buildUrl,
  };
}

function providersOf(
  flags: VerifyFlags,
  inModule: Pick<ProviderOptions, 'states' | 'messages'>,
): Pick<VerifyOptions, keyof ProviderOptions | 'instances'> {
  const {
    providerBaseUrl: urls = [],
    providerStatesSetupUrl: stateUrls = [],
    messageProducerUrl: producerUrls = [],
  } = flags;
  const count = urls.length || producerUrls.length || 1;
  const each = urls.length > 0 ? '--provider-base-url' : 'provider';
  for (const [flag, { length }] of Object.entries({
    '--provider-states-setup-url': stateUrls,
    '--message-producer-url': producerUrls,
  })) {
    if (length > 0 && length !== count) throw invalidOption(`Give one ${flag} for each ${each}.`);
  }
  const instances = Array.from({ length: count }, (_, index) => ({
    ...inModule,
    providerBaseUrl: urls[index],
    providerStatesSetupUrl: stateUrls[index],
    messageProducerUrl: producerUrls[index],
  }));
  return instances.length > 1 ? { instances } : { ...instances[0] };
}

function toHeader(text: string): [string, string] {
  const [, name, value] = /^([^:=]+)[:=]\s*(.*)$/s.exec(text) ?? [];
  if (name === undefined || value === undefined) throw invalidOption('--header takes NAME=VALUE or "NAME: VALUE".');
  return [name.trim(), value];
}

/** The flags that a rerun needs. Credentials, reports and publishing are left out. */
const KEPT: (keyof VerifyFlags)[] = [
  ...(['provider', 'providerBaseUrl', 'states', 'providerStatesSetupUrl', 'ignoreStates', 'readyPath'] as const),
  ...(['caCert', 'clientCert', 'clientKey', 'disableSslVerification', 'database', 'brokerBaseUrl'] as const),
  ...(['messageProducerUrl', 'sslCertificate', 'skipSslVerification'] as const),
  ...(['consumerVersionSelectors', 'consumerVersionTags', 'includeWipPactsSince', 'providerVersionBranch'] as const),
  ...(['providerVersionTag', 'readyTimeout', 'requestTimeout', 'stateTimeout'] as const),
];

export function rerunCommandFor(pacts: string[], given: VerifyFlags): RerunCommand {
  const flags = { ...given, database: given.database && shownDatabase(given.database) };
  const kept = KEPT.flatMap((name) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return [flags[name] ?? []].flat().flatMap((value) => (value === true ? [flag] : [flag, String(value)]));
  });
  const headers = (flags.header ?? []).flatMap((text) => ['--header', `${text.split(/[:=]/)[0]}=…`]);
  // Under `npx` or an npm script, the command is not on the PATH of the user's own shell.
  const program = process.env.npm_command === undefined ? ['handfast'] : ['npx', 'handfast'];
  return ({ consumer, description, state }, secrets) => {
    const byState = state === undefined ? [] : state === '' ? ['--filter-no-state'] : ['--filter-state', state];
    const filter = ['--filter-consumer', consumer, '--filter-description', description, ...byState];
    const words = [...pacts, ...kept].map((word) => secrets.hideIn(word));
    return [...program, 'verify', ...words, ...headers, ...filter].map(shellWord).join(' ');
  };
}
