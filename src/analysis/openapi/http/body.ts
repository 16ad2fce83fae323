import type { ResponseTree } from '../../../core/match/response';
import { bodyKind, guessType, jsonOf, partsOf, textOf } from '../../../core/pact/body';
import { contentTypeOf, kindOf, mediaType } from '../../../core/pact/body/media-type';
import type { Part } from '../../../core/pact/body/multipart';
import { headerValues, type Body, type HttpMessage } from '../../../core/pact/model';
import { toText } from '../../../support/bytes';
import { isObject, mapValues, own, withPlainNumbers, type Json, type JsonObject } from '../../../support/json';
import { valueFindings } from '../compare';
import { checksAt } from '../compare/from-pact';
import { likelyType, listedType } from '../content-types';
import { keysOf, type OpenApiDocument } from '../document';
import { below, finding, isError, listed, undocumentedBody, type Draft } from '../finding';
import { describesOnRequest } from '../frameworks';
import { Budget } from '../limits';
import type { Located } from '../place';
import { step } from '../references';
import type { Arm } from '../schema/arm';
import { armsOf, documentedAt } from '../schema/arms';
import { documentSchema, madeSchema, type Schema, type Direction } from '../schema/schema';
import { parseText } from './parameter-value';
import { nest, shapeOf, type Pairs } from './styles';

/** How OpenAPI 3.2 describes the items of a stream, such as server-sent events or JSON lines. */
const STREAM_KEYS = ['itemSchema', 'itemEncoding', 'prefixEncoding'];

export function hasBody(message: HttpMessage): message is HttpMessage & { body: Body } {
  return message.body !== undefined && message.body.bytes.length > 0;
}

type Tree = Pick<ResponseTree, 'body' | 'checks'> & { takesAnyJson?: boolean };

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
  const key = (header === undefined || tree?.takesAnyJson ? likelyType : listedType)(types, type);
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
    if (kind === 'binary' || (direction === 'request' && kind === 'text')) return [];
    if (direction === 'request') return [{ ...undocumentedBody('undecided', undefined), onlyIfNew: true }];
    return [undocumentedBody(kind === 'text' ? 'undecided' : 'unchecked', undefined)];
  }
  const compare = (example: Json, isText: boolean): Draft[] => {
    const value = { example, node: tree?.body?.tree?.root, checks: checksAt(tree?.checks ?? [], 'body'), isText };
    const findings = valueFindings(schema, value, direction);
    // The body, or each item of it, is an object of which the document names no field.
    const unnamed = findings.find(
      ({ code, keyword, at, onlyIfNew }) =>
        code === 'field-undocumented' &&
        !keyword &&
        !onlyIfNew &&
        at.slice(0, -1).every((step) => typeof step === 'number'),
    );
    return unnamed ? [undocumentedBody('unchecked', unnamed.place)] : findings;
  };
  if (kind === 'json') return compare(withPlainNumbers(jsonOf(message.body) ?? null), false);
  if (kind === 'form' || kind === 'multipart') {
    const form = formOf(schema, message);
    return [...compare(form.fields, true), ...partFindings(schema, form, direction)];
  }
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

interface Form {
  /** Undefined unless it is multipart. */
  parts: Part[] | undefined;
  texts: JsonObject;
  /** A field for which the document has an object is sent as JSON, and is parsed here. */
  fields: JsonObject;
}

function formOf(schema: Schema, message: HttpMessage): Form {
  const parts = partsOf(message);
  const pairs = parts?.map(({ name, content }): Pairs[number] => [name, toText(content)]);
  const texts = nest(pairs ?? [...new URLSearchParams(textOf(message))]);
  const fields = mapValues(texts, (value, name) => {
    const documented = documentedAt(schema, [name]);
    const looksLikeJson = typeof value === 'string' && /^\s*[[{]/.test(value);
    const isJson = looksLikeJson && isStructured(documented) && !shapeOf(documented).types.includes('string');
    return isJson ? (parseText(value) ?? value) : value;
  });
  return { parts, texts, fields };
}

/** What a form's texts do not show: that JSON in a field keeps its types, and that a part is a file. */
function partFindings(schema: Schema, { parts, texts, fields }: Form, direction: Direction): Draft[] {
  return Object.entries(fields).flatMap(([name, example]) => {
    const documented = documentedAt(schema, [name]);
    if (typeof example === 'object' && typeof own(texts, name) === 'string') {
      const value = { example, node: undefined, checks: [], isText: false };
      return below([name], valueFindings(madeSchema({ allOf: documented }), value, direction).filter(isError));
    }
    const budget = new Budget();
    const arms = armsOf(documented, budget).flatMap((arm) => (arm.isOnly('array') ? armsOf(arm.item(0), budget) : arm));
    const part = direction === 'request' ? parts?.find((one) => one.name === name) : undefined;
    const isFile = ({ parts: own }: Arm): boolean =>
      own.some(
        (one) => one.text('format') === 'binary' || kindOf(one.text('contentMediaType') ?? 'text/plain') === 'binary',
      );
    const isOtherKind = (arm: Arm): boolean =>
      arm.isOnly('null') || (arm.isOnly('string') && isFile(arm) === (part?.filename === undefined));
    if (part === undefined || !arms.every(isOtherKind)) return [];
    const [sends, has] = part.filename === undefined ? ['text', 'file'] : ['file', 'text'];
    const cause = `The consumer sends a ${sends}, and the document has a ${has}.`;
    return { ...finding('undecided', 'part-undecided', [name], arms[0]?.placeOf('format'), cause), onlyIfNew: true };
  });
}
