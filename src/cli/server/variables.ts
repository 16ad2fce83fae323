/** The variables with which a Pact Broker is deployed, so that Handfast can take its place. */

import { codedError, invalidOption } from '../../support/errors';
import { hostInUrl } from '../../support/http-syntax';

/** Kubernetes gives each service's address to all pods, as in `PACT_BROKER_PORT=tcp://10.0.0.1:80`. */
function portIn(env: NodeJS.ProcessEnv, name: string): string | undefined {
  const text = env[name]?.trim();
  return !text || text.startsWith('tcp://') ? undefined : text;
}

export function serverPortOf(env: NodeJS.ProcessEnv): number | undefined {
  const name = env.PACT_BROKER_PORT_ENVIRONMENT_VARIABLE_NAME || 'PACT_BROKER_PORT';
  const text = portIn(env, name);
  if (text === undefined || (/^\d+$/.test(text) && Number(text) <= 65535))
    return text === undefined ? undefined : Number(text);
  throw invalidOption(`${name} must be a whole number from 0 to 65535.`);
}

/** Undefined if no variable names a database. */
export function databaseOf(env: NodeJS.ProcessEnv): string | undefined {
  const part = (name: string): string | undefined => env[`PACT_BROKER_DATABASE_${name}`] || undefined;
  const elsewhere = part('URL_ENVIRONMENT_VARIABLE_NAME');
  if (elsewhere !== undefined) return env[elsewhere] ?? '';
  const [adapter = 'postgres', host, name, username, password, sslmode] = [
    'ADAPTER',
    'HOST',
    'NAME',
    'USERNAME',
    'PASSWORD',
    'SSLMODE',
  ].map(part);
  if ((host ?? name ?? username ?? password) === undefined) return undefined;
  if (name === undefined)
    throw invalidOption('PACT_BROKER_DATABASE_NAME is missing beside the other PACT_BROKER_DATABASE_ variables.');
  if (/^sqlite/.test(adapter)) return name;
  if (!/^postgres/.test(adapter))
    throw codedError('unsupported-database', 'PACT_BROKER_DATABASE_ADAPTER must be postgres or sqlite.');
  const user = username === undefined ? '' : `${[username, password ?? []].flat().map(encodeURIComponent).join(':')}@`;
  const port = portIn(env, 'PACT_BROKER_DATABASE_PORT');
  const isSocket = host?.startsWith('/');
  const query = new URLSearchParams({ ...(isSocket && { host }), ...(sslmode && { sslmode }) } as Record<
    string,
    string
  >);
  const address = `${isSocket ? 'localhost' : hostInUrl(host ?? 'localhost')}${port ? `:${port}` : ''}`;
  return `postgres://${user}${address}/${encodeURIComponent(name)}${query.size > 0 ? `?${query.toString()}` : ''}`;
}

const SUPPORTED = [
  /^DATABASE_(URL(_ENVIRONMENT_VARIABLE_NAME)?|ADAPTER|HOST|PORT|NAME|USERNAME|PASSWORD|SSLMODE)$/,
  /^BASIC_AUTH_(READ_ONLY_)?(USERNAME|PASSWORD)$/,
  /^(PORT(_ENVIRONMENT_VARIABLE_NAME)?|BASE_URL|LOG_LEVEL|ALLOW_PUBLIC_READ|ENABLE_PUBLIC_BADGE_ACCESS)$/,
  /^(WEBHOOK_(HOST_WHITELIST|RETRY_SCHEDULE)|CREATE_DEPLOYED_VERSIONS_FOR_TAGS|USE_FIRST_TAG_AS_BRANCH(_TIME_LIMIT)?)$/,
  // Kubernetes's own.
  /(^|_)(SERVICE_(HOST|PORT)|PORT_\d+_TCP)/,
];

/** The Pact Broker's variables that are set here, and have no effect on Handfast. */
export function unusedVariables(env: NodeJS.ProcessEnv): string[] {
  const names = Object.keys(env).filter((name) => name.startsWith('PACT_BROKER_'));
  return names.filter((name) => !SUPPORTED.some((pattern) => pattern.test(name.replace('PACT_BROKER_', '')))).sort();
}
