/** What a pact's metadata says: which tool wrote it, in which specification, and what its recording knew. */

import type { JsonObject } from '../../support/json';
import { isObject, own, parseJson, type Json } from '../../support/json';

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

/**
 * What a recording knew of itself, in `metadata.handfast.recording`. Metadata is no part of a pact's content, and
 * other tools' publishers pass it on.
 */
export interface RecordingNote {
  /** Each provider with which the recording made a pact for this consumer. */
  providers: string[];
  /** No contract test was skipped or left out. */
  whole: boolean;
  /** The package of a monorepo that it covers, such as `packages/cart`. Other packages may use other providers. */
  part?: string;
  /** The tests had schemas for their responses, which a V3 file cannot carry. */
  lostSchemas?: boolean;
}

/** Undefined for a pact of another tool, or of an earlier release. */
export function recordingNoteOf(pact: Json): RecordingNote | undefined {
  const metadata = fieldOf(pact, 'metadata');
  const note = unquoted(fieldOf(fieldOf(metadata, 'handfast'), 'recording'));
  if (!isObject(note)) return undefined;
  const { providers, whole, part, lostSchemas } = note;
  return {
    providers: Array.isArray(providers) ? providers.filter((name) => typeof name === 'string') : [],
    // pact-js keeps our note when it adds its own interactions to our file.
    whole: whole === true && fieldOf(metadata, 'pact-js') === undefined,
    ...(typeof part === 'string' && { part }),
    ...(lostSchemas === true && { lostSchemas }),
  };
}

export function withRecordingNote(pact: JsonObject, note: RecordingNote): JsonObject {
  const objectAt = (value: Json | undefined, key: string): JsonObject => {
    const field = fieldOf(value, key);
    return isObject(field) ? field : {};
  };
  const metadata = objectAt(pact, 'metadata');
  return {
    ...pact,
    metadata: { ...metadata, handfast: { ...objectAt(metadata, 'handfast'), recording: { ...note } } },
  };
}

/** Whether a provider that none of a version's pacts names is known not to be used. */
export function speaksForAll(note: RecordingNote | undefined): boolean {
  return note !== undefined && note.whole && note.part === undefined;
}

/** The official publisher turns what is nested in a V3 pact's metadata into JSON text. */
function unquoted(value: Json | undefined): Json | undefined {
  try {
    return typeof value === 'string' ? parseJson(value, 'The note') : value;
  } catch {
    return undefined;
  }
}

function fieldOf(value: Json | undefined, key: string): Json | undefined {
  return isObject(value) ? own(value, key) : undefined;
}
