import { Ajv2020 } from 'ajv/dist/2020';
import fc from 'fast-check';
import * as z from 'zod';
import { parseOpenApi } from '../../src/analysis/openapi/load';

export function documentWith(schema: unknown, { version = '3.1.0', schemas = {}, headers = {} } = {}) {
  const responses = { 200: { description: 'OK', headers, content: { 'application/json': { schema } } } };
  const paths = { '/': { get: { responses } } };
  return parseOpenApi(JSON.stringify({ openapi: version, paths, components: { schemas } }), 'api.json');
}

const BODY = '#/paths/~1/get/responses/200/content/application~1json/schema';

/** The schema, with its references as they must read inside `documentWith`. */
export function inPlace(schema: unknown): unknown {
  return JSON.parse(JSON.stringify(schema).replaceAll('"$ref":"#', `"$ref":"${BODY}`));
}

export function ownSchema(zod: z.core.$ZodType) {
  return z.toJSONSchema(zod, { io: 'input', unrepresentable: 'any' });
}

const ajv = new Ajv2020({
  strict: false,
  // Without this, Ajv overlooks a required key that is empty.
  allErrors: true,
  meta: false,
  validateSchema: false,
  validateFormats: false,
  ownProperties: true,
  unicodeRegExp: false,
  code: { optimize: false },
});

/** An independent judge of what a document allows. */
export function judgeOf(schema: object): (value: unknown) => boolean {
  const validate = ajv.compile(schema);
  return (value) => validate(value);
}

const CHANGES: ((node) => unknown)[] = [
  (node) => ({ anyOf: [node, { type: 'null' }] }),
  (node) => ({ oneOf: [node, { type: 'boolean' }] }),
  (node) => ({ allOf: [node, { minLength: 1, minimum: 0 }] }),
  (node) => ({ ...node, required: node.required?.slice(1) }),
  (node) => ({ ...node, required: node.properties && Object.keys(node.properties), additionalProperties: false }),
  (node) => ({ ...node, properties: node.properties && { ...node.properties, extra: { type: 'integer' } } }),
  (node) => ({ ...node, enum: node.enum ? [...node.enum, 'b', 2] : ['a', 1, null], const: undefined }),
  (node) => ({ ...node, enum: undefined, const: undefined, pattern: undefined, format: undefined }),
  (node) => ({ ...node, type: node.type === 'integer' ? 'number' : ['string', 'integer'] }),
  (node) => ({ ...node, minimum: -1, maximum: 10, minLength: 0, maxLength: 3, minItems: 0, maxItems: 4 }),
  (node) => ({ ...node, not: { const: 1 } }),
];

/** The schema with one of its parts widened, narrowed or replaced. */
export function changed(schema: object, seed: number): object {
  const holder = { items: structuredClone(schema) };
  const slots: [object, string][] = [];
  const visit = (owner, key: string) => {
    const node = owner[key];
    if (typeof node !== 'object') return;
    if (node.$defs === undefined) slots.push([owner, key]);
    for (const keyword of ['items', 'additionalProperties']) visit(node, keyword);
    for (const keyword of ['properties', 'prefixItems', 'anyOf', 'oneOf', 'allOf', '$defs']) {
      for (const name of Object.keys(node[keyword] ?? {})) visit(node[keyword], name);
    }
  };
  visit(holder, 'items');
  const choice = fc.tuple(fc.constantFrom(...slots), fc.constantFrom(...CHANGES));
  const [[[owner, key], change]] = fc.sample(fc.noBias(choice), { seed, numRuns: 1 });
  owner[key] = change(owner[key]);
  return JSON.parse(JSON.stringify(holder.items));
}
