import { bodyKind, guessType, jsonOf, partsOf, textOf } from '../../../core/pact/body';
import { contentTypeOf, kindOf, mediaType } from '../../../core/pact/body/media-type';
import { headerValues, type Body, type HttpMessage } from '../../../core/pact/model';
import { toText } from '../../../support/bytes';
import { mapValues, withPlainNumbers, type Json } from '../../../support/json';
import { likelyType, listedType } from '../content-types';
import { keysOf, type OpenApiDocument } from '../document';
import type { Located } from '../place';
import type { Reading } from './comparison';
import { issue, listed, undocumentedBody, type Issue } from './issue';
import { parseText } from './parameters';
import { nest, shapeOf, type Pairs } from './styles';
import { Comparison } from './value';

export function hasBody(message: HttpMessage): message is HttpMessage & { body: Body } {
  return message.body !== undefined && message.body.bytes.length > 0;
}

/** Compares the content type and the body with the `content` of a request body or a response. */
export function contentIssues(
  document: OpenApiDocument,
  owner: Located,
  message: HttpMessage,
  reading: Reading,
): Issue[] {
  const { side, root } = reading;
  const content = document.child(owner, 'content');
  const types = keysOf(content);
  const header = headerValues(message.headers, 'content-type')?.join(', ');
  const verb = side === 'request' ? 'sends' : 'expects';
  if (types.length === 0 && hasBody(message)) {
    return [
      issue('error', 'body-removed', root, owner.place, `The consumer ${verb} a body, but the document has none.`),
    ];
  }
  const type = contentTypeOf(message) ?? (hasBody(message) ? guessType(message.body) : undefined);
  if (type === undefined || types.length === 0 || (header === undefined && !hasBody(message))) return [];
  const key = (header === undefined ? likelyType : listedType)(types, type);
  if (key === undefined) {
    const cause = `The consumer ${verb} ${type}, but the document has ${listed(types)}.`;
    return [issue('error', 'content-type-removed', `${side}.header.Content-Type`, content.place, cause)];
  }
  if (!hasBody(message)) return [];
  return bodyIssues(
    document,
    document.child(content, key, 'schema'),
    { ...message, body: { ...message.body, contentType: type } },
    reading,
  );
}

function bodyIssues(document: OpenApiDocument, schema: Located, message: HttpMessage, reading: Reading): Issue[] {
  const type = contentTypeOf(message);
  const kind = bodyKind(message);
  if (schema.value !== false && keysOf(schema).length === 0) {
    const isRead = reading.side === 'response' && kind !== 'binary';
    return isRead ? [undocumentedBody(kind === 'text' ? 'undecided' : 'unchecked', schema.place)] : [];
  }
  const compare = (value: Json, isText: boolean): Issue[] =>
    new Comparison(document, { ...reading, isText }).issues(value, [schema]);
  if (kind === 'json') return compare(withPlainNumbers(jsonOf(message.body) ?? null), false);
  if (kind === 'form' || kind === 'multipart') return compare(formOf(document, schema, message), true);
  if (kindOf(type) !== 'text' && kindOf(type) !== 'binary') {
    return [
      issue('error', 'invalid-body', reading.root, schema.place, `The pact's body is not valid ${mediaType(type)}.`),
    ];
  }
  const { types } = shapeOf(document, schema);
  if (types.includes('object') || types.includes('array')) {
    const cause = `Handfast cannot compare a body of ${mediaType(type)} with the fields of a schema. Replay this interaction.`;
    return [issue('unchecked', 'unsupported-body', reading.root, schema.place, cause)];
  }
  return kind === 'text' ? compare(textOf(message), true) : [];
}

/** A field for which the document has an object is sent as JSON. */
function formOf(document: OpenApiDocument, schema: Located, message: HttpMessage): Json {
  const parts = partsOf(message)?.map(({ name, content }): Pairs[number] => [name, toText(content)]);
  const fields = nest(parts ?? [...new URLSearchParams(textOf(message))]);
  return mapValues(fields, (value, name) => {
    const { types } = shapeOf(document, document.child(schema, 'properties', name));
    const isStructured = types.includes('object') || types.includes('array');
    return isStructured && typeof value === 'string' && /^\s*[[{]/.test(value) ? (parseText(value) ?? value) : value;
  });
}
