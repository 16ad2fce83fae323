import type { JsonObject } from '../../support/json';
import { isObject, type Json } from '../../support/json';

/** In place of the mark `handfast`, under which recording would remove the file as one that no test makes any more. */
export const IMPORT_MARK = 'handfastImport';

export type PactOrigin = 'recorded' | 'imported' | 'foreign';

/** What wrote a pact file, by the marks in its metadata. */
export function originOf(content: Json): PactOrigin {
  const metadata = isObject(content) && isObject(content.metadata) ? content.metadata : {};
  // pact-js keeps our mark when it adds to our file, but leaves its own too.
  if ('pactRust' in metadata) return 'foreign';
  if ('handfast' in metadata) return 'recorded';
  return IMPORT_MARK in metadata ? 'imported' : 'foreign';
}

/** The specification version as the pact writes it, in any of the three places that tools have used. */
export function declaredSpecification({ metadata }: JsonObject): Json | undefined {
  if (!isObject(metadata)) return undefined;
  const versionIn = (value: Json | undefined): Json | undefined => (isObject(value) ? value.version : undefined);
  return (
    versionIn(metadata.pactSpecification) ??
    versionIn(metadata['pact-specification']) ??
    metadata.pactSpecificationVersion
  );
}
