import { isDeepStrictEqual } from 'node:util';
import { withMetadata, type ProducerCall } from 'handfast';
import { isObject, mapValues, withPlainNumbers, type JsonObject } from '../../../src/support/json';
import { asText, changedBody, exampleOf, objectAt, type Change } from './example-message';

export function isMessage(interaction: JsonObject): boolean {
  return !('request' in interaction) || asText(interaction.type).endsWith('/Messages');
}

/** The message that the provider sends. In request-and-reply, the data has never more than one. */
function sentIn(interaction: JsonObject): JsonObject {
  const [reply] = Array.isArray(interaction.response) ? interaction.response : [];
  return isObject(reply) ? reply : interaction;
}

function partsOf(message: JsonObject, isV4: boolean): { bytes: Buffer; metadata: JsonObject } {
  return {
    bytes: exampleOf({ body: message.contents ?? message.content ?? null }, isV4).body,
    metadata: { ...objectAt(message, 'metaData'), ...objectAt(message, 'metadata') },
  };
}

/** Whether the pact says anything about that part of the message. */
export function canChangeMessage(interaction: JsonObject, change: Change): boolean {
  const { bytes, metadata } = partsOf(sentIn(interaction), 'type' in interaction);
  if (change === 'metadata') return Object.keys(metadata).length > 0;
  return change === 'nothing' || (change === 'body' && bytes.length > 0);
}

/** Throws if the producer was given another request than the pact's. */
export function produce(interaction: JsonObject, change: Change, { request }: ProducerCall): unknown {
  const asked = 'request' in interaction ? partsOf(objectAt(interaction, 'request'), true) : undefined;
  if (!isDeepStrictEqual(request && { bytes: request.bytes, metadata: request.metadata }, asked))
    throw new Error("the request is not the pact's");
  const { bytes, metadata } = partsOf(sentIn(interaction), 'type' in interaction);
  const sent = change === 'metadata' ? mapValues(metadata, () => 'text/changed') : metadata;
  return withMetadata(change === 'body' ? changedBody(bytes) : bytes, withPlainNumbers(sent) as JsonObject);
}
