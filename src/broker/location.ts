import { HandfastError } from '../errors';

export const DEFAULT_DATABASE = '.handfast/broker.db';

export interface BrokerLocation {
  database?: string;
  brokerBaseUrl?: string;
}

/** The embedded database's file. The messages leave addresses out, because those may hold passwords. */
export function databaseFile({ database = DEFAULT_DATABASE, brokerBaseUrl }: BrokerLocation): string {
  if (brokerBaseUrl !== undefined) {
    throw new HandfastError(
      'unsupported-broker',
      'This command cannot talk to a broker server. ' +
        'To use the embedded database instead, leave out --broker-base-url and unset PACT_BROKER_BASE_URL.',
    );
  }
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(database)) {
    throw new HandfastError(
      'unsupported-database',
      'This release cannot use PostgreSQL or any other database URL. Give --database the path of a file.',
    );
  }
  if (database.trim() === '') throw new HandfastError('invalid-name', 'The path of the database is empty.');
  return database;
}
