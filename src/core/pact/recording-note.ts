import { isObject, own, type Json } from '../../support/json';

/**
 * What a recording knew of itself, from `metadata.handfast.recording`. Metadata is no part of a pact's content, and
 * other tools' publishers pass it on.
 */
export interface RecordingNote {
  /** Each provider with which the recording made a pact for this consumer. */
  providers: string[];
  /** Nothing was skipped or left out, so a provider that is not listed is not used. */
  whole: boolean;
  /** Parts of a monorepo's recording that this pact should hold and does not. */
  missingParts: string[];
  /** The tests had schemas for their responses, which a V3 file cannot carry. */
  lostSchemas: boolean;
}

/** Undefined for a pact of another tool, or of an earlier release. */
export function recordingNoteOf(pact: Json): RecordingNote | undefined {
  const metadata = fieldOf(pact, 'metadata');
  // pact-js keeps our note when it adds its own interactions to our file.
  if (fieldOf(metadata, 'pactRust') !== undefined) return undefined;
  const note = fieldOf(fieldOf(metadata, 'handfast'), 'recording');
  if (!isObject(note)) return undefined;
  return {
    providers: textsIn(note.providers),
    whole: note.whole === true,
    missingParts: textsIn(note.missingParts),
    lostSchemas: note.lostSchemas === true,
  };
}

function fieldOf(value: Json | undefined, key: string): Json | undefined {
  return isObject(value) ? own(value, key) : undefined;
}

function textsIn(value: Json | undefined): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}
