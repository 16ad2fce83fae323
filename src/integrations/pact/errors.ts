import type { ErrorCode } from '../../support/error-codes';
import { HandfastError } from '../../support/errors';

export class ConfigurationError extends HandfastError {
  constructor(message = '') {
    super('invalid-contract' satisfies ErrorCode, message);
  }
}

export class GraphQLQueryError extends ConfigurationError {}
