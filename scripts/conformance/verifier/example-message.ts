/** Reads a pact's examples without Handfast's reader, so that a mistake in that reader cannot agree with itself. */
import {
  isObject,
  mapValues,
  own,
  parseJson,
  stringifyJson,
  type Json,
  type JsonObject,
} from '../../../src/support/json';

/** What the provider does to the pact's example before it answers. */
export type Change = 'nothing' | 'status' | 'body' | 'headers' | 'metadata';

export interface ExampleMessage {
  headers: Record<string, string>;
  body: Buffer;
}

export function objectAt(value: Json | undefined, key: string): JsonObject {
  const member = isObject(value) ? own(value, key) : undefined;
  return isObject(member) ? member : {};
}

export function asText(value: Json | undefined = null): string {
  return typeof value === 'string' ? value : stringifyJson(value);
}

export function exampleOf(message: JsonObject, isV4: boolean): ExampleMessage {
  const headers = Object.fromEntries(
    Object.entries(objectAt(message, 'headers')).map(([name, value]) => [
      name.toLowerCase(),
      // A line break may fold a header, but Node throws on it.
      [withoutRubyMatchers(value)].flat().map(asText).join(', ').replace(/\r?\n/g, ' '),
    ]),
  );
  const wrapper = isV4 && isObject(message.body) && 'content' in message.body ? message.body : undefined;
  const content = withoutRubyMatchers((wrapper ? wrapper.content : message.body) ?? '') ?? '';
  if (typeof wrapper?.contentType === 'string') headers['content-type'] ??= wrapper.contentType;
  if (typeof content !== 'string') headers['content-type'] ??= 'application/json';
  const isBase64 = wrapper
    ? wrapper.encoded === 'base64'
    : /^(image|multipart)\/|octet-stream/.test(headers['content-type'] ?? '') && /^[\w+/]+=*$/.test(asText(content));
  const isJsonString = wrapper?.encoded === false && content !== '' && /json/.test(headers['content-type'] ?? '');
  const text = isJsonString ? stringifyJson(content) : asText(content);
  return { headers, body: Buffer.from(text, isBase64 ? 'base64' : 'utf8') };
}

/** JSON stays JSON: an object loses its first field. Anything else is replaced. */
export function changedBody(body: Buffer): Buffer {
  const json = /^\s*\{/.test(body.toString()) ? parseJson(body.toString(), 'An example') : undefined;
  const fields = isObject(json) ? Object.entries(json) : [];
  return Buffer.from(fields.length > 0 ? stringifyJson(Object.fromEntries(fields.slice(1))) : 'changed');
}

export function withoutRubyMatchers(value: Json): Json {
  if (Array.isArray(value)) return value.map(withoutRubyMatchers);
  if (!isObject(value)) return value;
  if (value.json_class === 'Pact::Term') return objectAt(value, 'data').generate ?? null;
  if (value.json_class === 'Pact::SomethingLike') return withoutRubyMatchers(value.contents ?? null);
  if (value.json_class === 'Pact::ArrayLike') return [withoutRubyMatchers(value.contents ?? null)];
  return mapValues(value, withoutRubyMatchers);
}
