import type { BrokerAccess } from './verification';

export const DEFAULT_DATABASE = '.handfast/broker.db';

export interface ClientAccess extends BrokerAccess {
  /** For a gateway in front of the broker. They are treated as credentials. */
  headers?: Record<string, string>;
  /** How often a request is tried. */
  attempts?: number;
}
