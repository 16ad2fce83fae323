import { isDeepStrictEqual } from 'node:util';
import { INTERACTION_LISTS } from '../../core/pact/content-identity';
import {
  declaredSpecification,
  recordingNoteOf,
  withRecordingNote,
  type RecordingNote,
} from '../../core/pact/metadata';
import { STATE_KEYS } from '../../core/pact/model';
import { codedError, HandfastError } from '../../support/errors';
import type { PactText } from '../../support/files/read-files';
import { asText, canonicalJson, compareText, own, stringifyJson, type JsonObject } from '../../support/json';
import { groupBy } from '../../support/lists';
import { interactionsIn, type PactDocument } from './pact-document';

const IDENTIFYING_FIELDS = ['type', 'description', ...STATE_KEYS];

/**
 * One pact for each consumer and provider. A pair's only file is passed on unchanged, unless its recording's note has
 * to speak for the consumer's other files too. `withAllParts` are the consumers of which no package is missing.
 */
export function joinPacts(files: readonly PactDocument[], withAllParts = new Set<string>()): PactText[] {
  const pairs = groupBy(files, ({ consumer, provider }) => JSON.stringify([consumer, provider]));
  return [...pairs.values()].map((parts) => {
    const [{ consumer, text, json }] = parts;
    const note = jointNote(
      parts,
      files.filter((file) => file.consumer === consumer),
      withAllParts.has(consumer),
    );
    const source = parts.map(({ source }) => source).join(' + ');
    if (parts.length === 1 && (note === undefined || isDeepStrictEqual(note, recordingNoteOf(json))))
      return { source, text };
    return { source, text: stringifyJson(note ? withRecordingNote(join(parts), note) : join(parts), { indent: '  ' }) };
  });
}

function jointNote(parts: PactDocument[], ofConsumer: PactDocument[], hasAllParts: boolean): RecordingNote | undefined {
  const own = parts.flatMap(({ json }) => recordingNoteOf(json) ?? []);
  if (own.length === 0) return undefined;
  const notes = ofConsumer.map(({ json }) => recordingNoteOf(json));
  return {
    providers: [...new Set(notes.flatMap((note) => note?.providers ?? []))].sort(compareText),
    whole: notes.every((note) => note?.whole && (hasAllParts || note.part === undefined)),
    ...(own.some(({ lostSchemas }) => lostSchemas) && { lostSchemas: true }),
  };
}

function join(parts: [PactDocument, ...PactDocument[]]): JsonObject {
  const [first] = parts;
  const odd = parts.find((part) => specificationOf(part) !== specificationOf(first));
  if (odd !== undefined) {
    const remedy = 'Have both written in one version; `handfast record` and `handfast import` take --spec';
    throw cannotJoin(first, odd, `they follow different versions of the Pact specification. ${remedy}`);
  }
  const joined = { ...first.json };
  for (const key of INTERACTION_LISTS) {
    if (parts.some(({ json }) => Array.isArray(own(json, key)))) joined[key] = joinList(parts, key);
  }
  return joined;
}

/** Verifiers tell interactions apart by description and state, and may drop one of two that share them. */
function joinList(parts: PactDocument[], key: string): JsonObject[] {
  const entries = parts.flatMap((part) =>
    interactionsIn(part.json, [key]).map((interaction) => ({ part, interaction })),
  );
  const namesakes = groupBy(entries, ({ interaction }) =>
    canonicalJson(IDENTIFYING_FIELDS.map((field) => own(interaction, field) ?? null)),
  );
  return [...namesakes.values()].flatMap((group) => {
    const [first] = group;
    const kept = group.filter(({ part }) => part === first.part).map(({ interaction }) => interaction);
    const texts = new Set(kept.map(canonicalJson));
    const rival = group.find(({ interaction }) => !texts.has(canonicalJson(interaction)));
    if (rival === undefined) return kept;
    const description = stringifyJson(own(rival.interaction, 'description') ?? '');
    throw cannotJoin(first.part, rival.part, `they disagree about the interaction ${description}`);
  });
}

/** `3.0` and `3.0.0` are one version. */
function specificationOf({ json }: PactDocument): string {
  return asText(declaredSpecification(json) ?? '').replace(/(\.0)+$/, '');
}

function cannotJoin(one: PactDocument, other: PactDocument, cause: string): HandfastError {
  return codedError(
    'conflicting-pacts',
    `${one.source} and ${other.source} are both pacts of ${one.consumer} with ${one.provider}, but ${cause}.`,
  );
}
