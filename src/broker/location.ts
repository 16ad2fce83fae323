export const DEFAULT_DATABASE = '.handfast/broker.db';

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 9292;

/** The server to talk to, if any. A database or a server that was named outranks the variable. */
export function serverOf(
  { database, brokerBaseUrl }: { database?: string; brokerBaseUrl?: string },
  env: NodeJS.ProcessEnv = process.env,
): string | undefined {
  return brokerBaseUrl ?? (database === undefined ? env.PACT_BROKER_BASE_URL?.trim() || undefined : undefined);
}
