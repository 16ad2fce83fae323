import { codedError, type HandfastError } from '../../support/errors';

/** For all the files of one document together, in JSON or YAML, in `check` and in the broker. */
export const MAX_DOCUMENT_BYTES = 32 * 2 ** 20;

export function tooLargeDocument(subject: string): HandfastError {
  return codedError('too-large', `${subject} is larger than the limit of ${MAX_DOCUMENT_BYTES / 2 ** 20} MB.`);
}

export function refuseLargeDocument(text: string): void {
  if (Buffer.byteLength(text) > MAX_DOCUMENT_BYTES) throw tooLargeDocument('The OpenAPI document');
}
