/** Turns what a producer returned into what would travel. Each error is a cause, to follow a colon. */
import { isUtf8 } from 'node:buffer';
import { isAnyArrayBuffer, isUint8Array } from 'node:util/types';
import { jsonOf } from '../../core/pact/body';
import { kindOf } from '../../core/pact/body/media-type';
import type { Body, ExpectedMessage, Message } from '../../core/pact/model';
import { messageOf } from '../../support/errors';
import { isObject, mapValues, type JsonObject } from '../../support/json';
import { MAX_RESPONSE_BYTES } from './send';

/** Where the pact expects several replies, a list is the replies. Where it expects one, a list is its contents. */
export async function serialiseMessages(returned: unknown, expected: readonly ExpectedMessage[]): Promise<Message[]> {
  const whole = await unwrap(returned, {});
  const parts =
    expected.length > 1 && Array.isArray(whole.contents)
      ? await Promise.all(whole.contents.map((reply) => unwrap(reply, whole.metadata)))
      : [whole];
  return parts.map(({ contents, metadata }, index) => {
    const body = toBody(contents, expected[index]?.contents);
    if (body.bytes.length > MAX_RESPONSE_BYTES)
      throw new Error(`its message is larger than the limit of ${MAX_RESPONSE_BYTES / 2 ** 20} MB`);
    return { contents: body, metadata };
  });
}

async function unwrap(returned: unknown, outer: JsonObject): Promise<{ contents: unknown; metadata: JsonObject }> {
  const value: unknown = await returned;
  if (!isObject(value) || !Object.hasOwn(value, '__pactMessageMetadata')) return { contents: value, metadata: outer };
  return unwrap(value.message, { ...toMetadata(value.__pactMessageMetadata), ...outer });
}

function toMetadata(metadata: unknown): JsonObject {
  if (!isObject(metadata) || Object.prototype.toString.call(metadata) !== '[object Object]')
    throw new Error('its metadata is not a plain object');
  // Kafka's and AMQP's clients hold the text of a header as bytes.
  const readable = mapValues(metadata, (value) =>
    isUint8Array(value) && isUtf8(value) ? Buffer.from(value).toString() : value,
  );
  return JSON.parse(toJsonText(readable, 'metadata')) as JsonObject;
}

function toBody(contents: unknown, expected: Body | undefined): Body {
  if (contents === undefined) throw new Error('it returned no contents. Return the message that it would send');
  if (isAnyArrayBuffer(contents)) return toBody(new Uint8Array(contents), expected);
  if (isUint8Array(contents)) return { bytes: Buffer.from(contents) };
  if (contents === null && expected?.bytes.length === 0) return { bytes: Buffer.alloc(0) };
  const expectsJson = kindOf(expected?.contentType) === 'json';
  if (typeof contents === 'string') {
    // A producer may serialise for itself, so a string is a JSON value only where it can be nothing else.
    const text = { bytes: Buffer.from(contents) };
    if (!expectsJson || typeof jsonOf(expected) !== 'string' || jsonOf(text) !== undefined) return text;
  }
  const bytes = Buffer.from(toJsonText(contents, 'contents'));
  return expectsJson ? { bytes } : { bytes, contentType: 'application/json' };
}

function toJsonText(value: unknown, part: string): string {
  try {
    const text = JSON.stringify(value) as string | undefined;
    if (text === undefined) throw new Error(`it is a ${typeof value}`);
    return text;
  } catch (error) {
    throw new Error(`JSON cannot hold its ${part} (${messageOf(error).split('\n')[0]})`, { cause: error });
  }
}
