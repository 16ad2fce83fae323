import type { BrokerOptions } from '../../broker/access';
import type { SelectorOptions } from '../../flags/selector-options';

export interface StubFlags extends BrokerOptions, SelectorOptions {
  port?: number;
  host?: string;
  providerState?: string[];
  allowOrigin?: string[];
  allowHost?: string[];
  maxBodySize?: number;
  verbose?: boolean;
  provider?: string;
  consumer?: string[];
}

export const DEFAULTS = { port: 8080, host: '127.0.0.1', maxBodySize: 10 };
