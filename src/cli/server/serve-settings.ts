import { parseBaseUrl, withoutUser } from '../../broker/client/addresses';
import type { Level } from '../../broker/server/log';
import { DEFAULT_SETTINGS, type BasicUser, type ServerSettings } from '../../broker/server/settings';
import { codedError } from '../../support/errors';
import { switchIn } from '../../support/variables';
import { chosenDatabase } from './database-option';
import { serverPortOf } from './variables';

export interface ServeFlags extends Pick<ServerSettings, 'strict' | 'missingPacts'> {
  database: string;
  host?: string;
  port?: number;
  baseUrl?: string;
  publicBadges?: boolean;
  publicRead?: boolean;
  maxBodySize?: number;
  webhookAllowHost?: string[];
  webhookRetrySchedule?: number[];
  logLevel: Level;
}

const USER_VARIABLES = { write: 'PACT_BROKER_BASIC_AUTH', read: 'PACT_BROKER_BASIC_AUTH_READ_ONLY' } as const;

export function toSettings(flags: ServeFlags, env: NodeJS.ProcessEnv): ServerSettings {
  const { maxBodySize, host = DEFAULT_SETTINGS.host, port = serverPortOf(env) ?? DEFAULT_SETTINGS.port } = flags;
  // A Pact Broker's variable may list several, for a broker with an inner and an outer address.
  const [source, given] = flags.baseUrl
    ? ['--base-url', [flags.baseUrl]]
    : ['PACT_BROKER_BASE_URL', env.PACT_BROKER_BASE_URL?.match(/\S+/g) ?? []];
  const [baseUrl, ...otherBaseUrls] = given.map((one) => withoutUser(parseBaseUrl(one, source)).href.slice(0, -1));
  return {
    database: chosenDatabase(flags),
    host,
    port,
    baseUrl,
    otherBaseUrls,
    publicRead: flags.publicRead ?? switchIn(env, 'PACT_BROKER_ALLOW_PUBLIC_READ'),
    users: (['read', 'write'] as const).flatMap((scope) => userFrom(env, scope) ?? []),
    strict: flags.strict,
    missingPacts: flags.missingPacts,
    publicBadges: flags.publicBadges === true || env.PACT_BROKER_ENABLE_PUBLIC_BADGE_ACCESS === 'true',
    maxBodyBytes: maxBodySize === undefined ? DEFAULT_SETTINGS.maxBodyBytes : maxBodySize * 2 ** 20,
    webhookHosts: (flags.webhookAllowHost ?? [])
      .flatMap((hosts) => hosts.trim().split(/\s+/))
      .flatMap((one) => (one.startsWith('/') ? one : one.split(',').filter(Boolean))),
    webhookRetrySeconds: flags.webhookRetrySchedule ?? DEFAULT_SETTINGS.webhookRetrySeconds,
  };
}

/** A secret that failed to reach its variable must not leave the server open. */
function userFrom(env: NodeJS.ProcessEnv, scope: BasicUser['scope']): BasicUser | undefined {
  const names = ['USERNAME', 'PASSWORD'].map((part) => `${USER_VARIABLES[scope]}_${part}`);
  const [username, password] = names.map((name) => env[name]);
  if (username === undefined && password === undefined) return undefined;
  if (username && password) return { username, password, scope };
  throw codedError('invalid-credentials', `Set both ${names.join(' and ')}, with a value each, or neither.`);
}
