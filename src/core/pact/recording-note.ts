import { isObject, own, parseJson, type Json, type JsonObject } from '../../support/json';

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
