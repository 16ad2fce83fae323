import { serverOf } from '../../broker/location';
import { checkOptions } from './check-options';
import { DEFAULTS, type BrokerSource, type Filter, type Settings, type VerifyOptions } from './index';

/** Checks the options, and fills in the defaults and what the official tools' variables say. */
export function settingsFrom(options: VerifyOptions, env: NodeJS.ProcessEnv): Settings {
  checkOptions(options);
  return {
    ...DEFAULTS,
    ...withoutUndefined(options),
    filter: { ...filterFrom(env), ...withoutUndefined(options.filter) },
    broker: brokerFrom(options, env),
  };
}

function withoutUndefined<T extends object>(object: T | undefined): Partial<T> {
  return Object.fromEntries(Object.entries(object ?? {}).filter(([, value]) => value !== undefined)) as Partial<T>;
}

function filterFrom(env: NodeJS.ProcessEnv): Filter {
  return withoutUndefined({
    consumers: env.PACT_CONSUMER ? [env.PACT_CONSUMER] : undefined,
    description: env.PACT_DESCRIPTION || undefined,
    state: env.PACT_PROVIDER_NO_STATE?.toLowerCase() === 'true' ? '' : env.PACT_PROVIDER_STATE || undefined,
  });
}

function brokerFrom({ broker }: VerifyOptions, env: NodeJS.ProcessEnv): BrokerSource {
  return withoutUndefined({
    brokerBaseUrl: serverOf(broker ?? {}, env),
    token: env.PACT_BROKER_TOKEN || undefined,
    username: env.PACT_BROKER_USERNAME || undefined,
    password: env.PACT_BROKER_PASSWORD || undefined,
    ...withoutUndefined(broker),
  });
}
