import { keysOf, type Located, type OpenApiDocument, type Operation } from '../../../src/analysis/openapi/document';
import { isObject, withPlainNumbers, type Json, type JsonObject } from '../../../src/support/json';

const MAX_DEPTH = 6;
const BY_FORMAT: JsonObject = {
  date: '2024-01-02',
  'date-time': '2024-01-02T03:04:05Z',
  uuid: '6f1c0a52-8d0b-4c53-9d4e-0d6f3f1b2a77',
  email: 'a@example.com',
  uri: 'https://example.com/',
};

export function fieldsOf({ value }: Located): JsonObject {
  return isObject(value) ? value : {};
}

/** A value with each field of a schema, taking the first branch of a union. */
function sampleOf(document: OpenApiDocument, schema: Located, omit: string, depth = 0): Json {
  const fields = withPlainNumbers(fieldsOf(schema)) as JsonObject;
  const sample = (inner: Located): Json => sampleOf(document, inner, omit, depth + 1);
  const [branch] = [...document.children(schema, 'oneOf'), ...document.children(schema, 'anyOf')];
  const parts = [...document.children(schema, 'allOf'), ...(branch ? [branch] : [])].map((part) =>
    sampleOf(document, part, omit, depth),
  );
  if (Array.isArray(fields.enum)) return fields.enum[0] ?? null;
  if (parts.length > 0 && !parts.every(isObject)) return parts[0] ?? null;
  if (fields.type === 'array') return depth > MAX_DEPTH ? [] : [sample(document.child(schema, 'items'))];
  if (fields.type === 'boolean') return true;
  if (fields.type === 'integer' || fields.type === 'number') return fields.minimum ?? 1;
  if (fields.type === 'string') {
    const { pattern, format, example, minLength } = fields;
    const plain = (typeof format === 'string' ? BY_FORMAT[format] : null) ?? 'x'.repeat(Number(minLength) || 1);
    const fits = (text: Json | undefined): boolean =>
      typeof text === 'string' && (typeof pattern !== 'string' || new RegExp(pattern).test(text));
    return [plain, '1h', typeof pattern === 'string' ? pattern.split('|')[0] : null, example].find(fits) ?? plain;
  }
  const names = keysOf(document.child(schema, 'properties')).filter(
    (name) => depth <= MAX_DEPTH && fieldsOf(document.child(schema, 'properties', name))[omit] !== true,
  );
  const own = Object.fromEntries(names.map((name) => [name, sample(document.child(schema, 'properties', name))]));
  return Object.assign(own, ...parts, branch && tagOf(fields, branch)) as JsonObject;
}

function tagOf({ discriminator }: JsonObject, branch: Located): JsonObject {
  const { propertyName = '', mapping = {} } = (discriminator ?? {}) as { propertyName?: string; mapping?: JsonObject };
  const name = Object.keys(mapping).find((key) => mapping[key] === branch.place.pointer);
  return name === undefined ? {} : { [propertyName]: name };
}

function messageOf(document: OpenApiDocument, owner: Located, omit: string): { headers: JsonObject; body?: Json } {
  const type = keysOf(document.child(owner, 'content')).find((name) => /json|\*/.test(name));
  if (type === undefined) return { headers: {} };
  const schema = document.child(owner, 'content', type, 'schema');
  const headers = { 'Content-Type': type.includes('*') ? 'application/json' : type };
  return { headers, body: sampleOf(document, schema, omit) };
}

/** An interaction of a consumer that uses all of an operation's parameters and fields. */
export function interactionFor(document: OpenApiDocument, operation: Operation, status: number): JsonObject {
  const { headers, body } = messageOf(document, document.child(operation.node, 'requestBody'), 'readOnly');
  const query: JsonObject = {};
  let path = (operation.basePaths[0] ?? '') + operation.template;
  for (const parameter of document.parameters(operation)) {
    const { name, in: where } = parameter.value as { name: string; in: string };
    const sample = sampleOf(document, document.child(parameter, 'schema'), 'readOnly');
    const text = [sample].flat().map((item) => (typeof item === 'string' ? item : JSON.stringify(item)));
    if (where === 'path') path = path.replace(`{${name}}`, text.join());
    else if (where === 'query') query[name] = text;
    else if (where === 'header') headers[name] = text.join();
  }
  for (const { value } of document.children(document.root, 'components', 'securitySchemes')) {
    const { name = 'Authorization', scheme = 'Bearer' } = value as { name?: string; scheme?: string };
    headers[name] = `${scheme} x`;
  }
  const response = messageOf(document, document.child(operation.node, 'responses', status), 'writeOnly');
  return {
    description: `${operation.method} ${operation.template} gives ${status}`,
    request: { method: operation.method, path, query, headers, ...(body !== undefined && { body }) },
    response: { status, ...response },
  };
}
