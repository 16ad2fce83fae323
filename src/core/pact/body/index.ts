import { asUtf8, Decoder, fromText, NO_BYTES, toText } from '../../../support/bytes';
import { parseJson, stringifyJson, type Json } from '../../../support/json';
import { toMultiMap, type Body, type HttpMessage, type MultiMap } from '../model';
import { contentTypeOf, kindOf, parameterOf, type BodyKind } from './media-type';
import { decodeMultipart, type Part } from './multipart';

export function jsonBody(value: Json, contentType = 'application/json'): Body {
  return { bytes: fromText(stringifyJson(value)), contentType };
}

/** Undefined if the body is not JSON. */
export function jsonOf(body: Body | undefined): Json | undefined {
  try {
    const text = body && asUtf8(body.bytes);
    return text === undefined ? undefined : parseJson(text, 'The body');
  } catch {
    return undefined;
  }
}

/** How a body is compared. Bytes that are not what their content type says are just bytes. */
export function bodyKind(message: HttpMessage): BodyKind {
  const kind = kindOf(contentTypeOf(message));
  if (kind === 'json') return jsonOf(message.body) === undefined ? 'binary' : kind;
  if (kind === 'multipart') return partsOf(message) === undefined ? 'binary' : kind;
  return asUtf8(message.body?.bytes ?? NO_BYTES) === undefined ? 'binary' : kind;
}

/** For a body in an old pact that names no type. */
export function guessType(body: Body): string {
  const text = toText(body.bytes);
  if (/^\s*[[{]/.test(text) && jsonOf(body) !== undefined) return 'application/json';
  return /^\s*</.test(text) ? 'application/xml' : 'text/plain';
}

export function textOf(message: HttpMessage): string {
  const bytes = message.body?.bytes ?? NO_BYTES;
  try {
    return new Decoder(parameterOf(contentTypeOf(message), 'charset')).decode(bytes);
  } catch {
    return toText(bytes);
  }
}

export function partsOf(message: HttpMessage): Part[] | undefined {
  return message.body && decodeMultipart(message.body.bytes, contentTypeOf(message));
}

/** The text fields of a form or a multipart body. */
export function fieldsOf(message: HttpMessage): MultiMap {
  if (kindOf(contentTypeOf(message)) !== 'multipart') return toMultiMap(new URLSearchParams(textOf(message)));
  const fields = (partsOf(message) ?? []).filter(({ filename }) => filename === undefined);
  return toMultiMap(fields.map(({ name, content }) => [name, toText(content)]));
}
