import { equal, fromState, schema, type SchemaValue } from 'handfast';
import { ErrorEnvelope } from './shop-error';

export const apiKey = 'example-key';

/** The client sends the example key. Verification sends the one that the state "an API key exists" made. */
export const headers = { 'X-API-Key': fromState('apiKey', apiKey) };

/** Callers branch on the code and the field's name, so these are exact. The shop may reword its messages. */
export function errorBody(code: string, field?: string): SchemaValue {
  const details = field === undefined ? {} : { details: [{ field: equal(field), message: 'Not valid' }] };
  return schema(ErrorEnvelope, { error: { code: equal(code), message: 'The request failed.', ...details } });
}
