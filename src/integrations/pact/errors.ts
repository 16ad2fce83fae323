import type { ErrorCode } from '../../support/error-codes';
import { codedError, HandfastError } from '../../support/errors';

export class ConfigurationError extends HandfastError {
  constructor(message = '') {
    super('invalid-contract' satisfies ErrorCode, message);
  }
}

export class GraphQLQueryError extends ConfigurationError {}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- so that a plugin's test compiles, and then gets the refusal
export type WithPlugin = any;

export interface PluginConfig {
  plugin: string;
  version: string;
}

export function refusePlugin(config?: PluginConfig): never {
  throw codedError(
    'unsupported',
    `This test needs ${config ? `the Pact plugin ${config.plugin}` : 'a Pact plugin'}, and Handfast runs no plugins. ` +
      'Keep it on @pact-foundation/pact, with a dir of its own, and publish both folders.',
  );
}

/** Stands for each of pact-js's classes that only a plugin leads to. */
export class PluginStep {
  constructor(..._parts: unknown[]) {
    refusePlugin();
  }
}
