import { step } from '../references';
import type { ResponseTree } from '../../../core/match/response';
import { bodyKind, guessType, jsonOf, partsOf, textOf } from '../../../core/pact/body';
import { contentTypeOf, kindOf, mediaType } from '../../../core/pact/body/media-type';
import { headerValues, type Body, type HttpMessage } from '../../../core/pact/model';
import { toText } from '../../../support/bytes';
import { isObject, mapValues, withPlainNumbers, type Json } from '../../../support/json';
import { valueFindings } from '../compare';
import { checksAt } from '../compare/from-pact';
import { likelyType, listedType } from '../content-types';
import { keysOf, type OpenApiDocument } from '../document';
import { below, finding, listed, undocumentedBody, type Draft } from '../finding';
import { describesOnRequest } from '../frameworks';
import { Budget } from '../limits';
import type { Located } from '../place';
import { armsOf } from '../schema/arms';
import { documentSchema, Schema, type Direction } from '../schema/schema';
import { parseText } from './parameters';
import { nest, shapeOf, type Pairs } from './styles';

/** How OpenAPI 3.2 describes the items of a stream, such as server-sent events or JSON lines. */
const STREAM_KEYS = ['itemSchema', 'itemEncoding', 'prefixEncoding'];

export function hasBody(message: HttpMessage): message is HttpMessage & { body: Body } {
  return message.body !== undefined && message.body.bytes.length > 0;
}

type Tree = Pick<ResponseTree, 'body' | 'checks'>;

/** Compares the content type and the body with the `content` of a request body or a response. */
export function contentFindings(
  document: OpenApiDocument,
  owner: Located,
  message: HttpMessage,
  direction: Direction,
  tree: Tree | undefined,
): Draft[] {
  const content = document.child(owner, 'content');
  const types = keysOf(content);
  const header = headerValues(message.headers, 'content-type')?.join(', ');
  const verb = direction === 'request' ? 'sends' : 'expects';
  if (types.length === 0 && hasBody(message)) {
    if (describesOnRequest(document))
      return below(['body'], [undocumentedBody(direction === 'request' ? 'undecided' : 'unchecked', owner.place)]);
    const cause = `The consumer ${verb} a body, but the document has none.`;
    return [finding('error', 'body-removed', ['body'], owner.place, cause)];
  }
  const type = contentTypeOf(message) ?? (hasBody(message) ? guessType(message.body) : undefined);
  if (type === undefined || types.length === 0 || (header === undefined && !hasBody(message))) return [];
  const key = (header === undefined ? likelyType : listedType)(types, type);
  if (key === undefined) {
    const cause = `The consumer ${verb} ${type}, but the document has ${listed(types)}.`;
    return [finding('error', 'content-type-removed', ['header', 'Content-Type'], content.place, cause)];
  }
  if (!hasBody(message)) return [];
  const stream = STREAM_KEYS.map((name) => step(document.child(content, key), name)).find(({ value }) => value);
  if (stream !== undefined) {
    const cause = 'The document describes this body as a stream of items, which are not compared. Replay the pact.';
    return [finding('unchecked', 'unsupported-openapi', ['body'], stream.place, cause)];
  }
  const schema = documentSchema(document, document.child(content, key, 'schema'), direction);
  const typed = { ...message, body: { ...message.body, contentType: type } };
  return below(['body'], bodyFindings(schema, typed, direction, tree), schema.source?.place);
}

function bodyFindings(schema: Schema, message: HttpMessage, direction: Direction, tree: Tree | undefined): Draft[] {
  const type = contentTypeOf(message);
  const kind = bodyKind(message);
  const { source, keywords } = schema;
  const isBareClass =
    isObject(keywords.properties) && Object.keys(keywords).length === 2 && schema.names('properties').length === 0;
  if (isBareClass && source && describesOnRequest(source.document)) {
    return [undocumentedBody(direction === 'request' ? 'undecided' : 'unchecked', undefined)];
  }
  if (Object.keys(keywords).length === 0) {
    const isRead = direction === 'response' && kind !== 'binary';
    return isRead ? [undocumentedBody(kind === 'text' ? 'undecided' : 'unchecked', undefined)] : [];
  }
  const compare = (example: Json, isText: boolean): Draft[] => {
    const value = { example, node: tree?.body?.tree?.root, checks: checksAt(tree?.checks ?? [], 'body'), isText };
    const findings = valueFindings(schema, value, direction);
    // The body, or each item of it, is an object of which the document names no field.
    const unnamed = findings.find(
      ({ code, keyword, at }) =>
        code === 'field-undocumented' && !keyword && at.slice(0, -1).every((step) => typeof step === 'number'),
    );
    return unnamed ? [undocumentedBody('unchecked', unnamed.place)] : findings;
  };
  if (kind === 'json') return compare(withPlainNumbers(jsonOf(message.body) ?? null), false);
  if (kind === 'form' || kind === 'multipart') return compare(formOf(schema, message), true);
  if (kindOf(type) !== 'text' && kindOf(type) !== 'binary') {
    return [finding('error', 'invalid-body', [], undefined, `The pact's body is not valid ${mediaType(type)}.`)];
  }
  if (isStructured([schema])) {
    const cause = `Handfast cannot compare a body of ${mediaType(type)} with the fields of a schema. Replay this interaction.`;
    return [finding('unchecked', 'unsupported-body', [], undefined, cause)];
  }
  return kind === 'text' ? compare(textOf(message), true) : [];
}

function isStructured(schemas: Schema[]): boolean {
  return shapeOf(schemas).types.some((type) => type === 'object' || type === 'array');
}

/** A field for which the document has an object is sent as JSON. */
function formOf(schema: Schema, message: HttpMessage): Json {
  const parts = partsOf(message)?.map(({ name, content }): Pairs[number] => [name, toText(content)]);
  const arms = armsOf([schema], new Budget());
  return mapValues(nest(parts ?? [...new URLSearchParams(textOf(message))]), (value, name) => {
    const isJson =
      typeof value === 'string' && /^\s*[[{]/.test(value) && arms.some((arm) => isStructured(arm.field(name)));
    return isJson ? (parseText(value) ?? value) : value;
  });
}
