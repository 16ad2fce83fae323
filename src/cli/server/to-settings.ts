import { parseBaseUrl, withoutUser } from '../../broker/client/addresses';
import type { Level } from '../../broker/server/log';
import { DEFAULT_SETTINGS, type BasicUser, type ServerSettings } from '../../broker/server/settings';
import { codedError } from '../../support/errors';

export interface ServeFlags extends Pick<ServerSettings, 'strict' | 'missingPacts'> {
  database: string;
  host?: string;
  port?: number;
  baseUrl?: string;
  publicBadges?: boolean;
  maxBodySize?: number;
  webhookAllowHost?: string[];
  webhookRetrySchedule?: number[];
  logLevel: Level;
}

const USER_VARIABLES = { write: 'PACT_BROKER_BASIC_AUTH', read: 'PACT_BROKER_BASIC_AUTH_READ_ONLY' } as const;

export function toSettings(flags: ServeFlags, env: NodeJS.ProcessEnv): ServerSettings {
  const { database, baseUrl, maxBodySize, host = DEFAULT_SETTINGS.host, port = DEFAULT_SETTINGS.port } = flags;
  return {
    database,
    host,
    port,
    baseUrl: baseUrl && withoutUser(parseBaseUrl(baseUrl, '--base-url')).href.slice(0, -1),
    users: (['read', 'write'] as const).flatMap((scope) => userFrom(env, scope) ?? []),
    strict: flags.strict,
    missingPacts: flags.missingPacts,
    publicBadges: flags.publicBadges === true || env.PACT_BROKER_ENABLE_PUBLIC_BADGE_ACCESS === 'true',
    maxBodyBytes: maxBodySize === undefined ? DEFAULT_SETTINGS.maxBodyBytes : maxBodySize * 2 ** 20,
    webhookHosts: (flags.webhookAllowHost ?? []).flatMap((hosts) => hosts.trim().split(/[\s,]+/)),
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
