import { parseOpenApi } from '../../src/analysis/openapi/load';
import { askField, type Question } from '../../src/analysis/usage/ask-field';
import { usageOf } from '../../src/analysis/usage/list-usage';
import type { UsedPact } from '../../src/analysis/usage/reliance';
import { graphQLPartOf } from '../../src/core/match/graphql';
import { readPact } from '../../src/core/pact/read';
import { compileRequest, compileResponse } from '../../src/record/template/compile-http';
import { withoutErrors } from '../../src/record/template/documents';
import { pactText } from '../stub/support';

export function http(line: string, response: object = {}, request: object = {}, more: object = {}): object {
  const [method, path] = line.split(' ');
  return { description: line, request: { method, path, ...request }, response: { status: 200, ...response }, ...more };
}

export function used(interactions: object[], consumer = 'web'): UsedPact {
  return { pact: readPact(pactText(interactions, { consumer }), 'pact.json'), versions: [] };
}

/** A pact whose one response has this body, as a consumer's test would record it. */
export function recorded(body: unknown, sent: object = {}): UsedPact {
  const { request, checks: asked } = compileRequest({ method: 'GET', path: '/a', ...sent });
  const answer = compileResponse({ status: 200, body });
  const { response, checks } = graphQLPartOf(asked) ? withoutErrors(answer) : answer;
  const comments = JSON.parse(JSON.stringify({ handfast: { version: 1, request: asked, response: checks } }));
  const interaction = { kind: 'http' as const, description: 'a', states: [], request, response, comments };
  return { pact: { consumer: 'web', provider: 'shop', interactions: [interaction] }, versions: [] };
}

export function verdict(pact: UsedPact, field: string, more: Partial<Question> = {}): string {
  return askField([pact], { field, ...more }).verdict;
}

export function fieldsIn(pact: UsedPact, part = 'response'): string[] {
  return usageOf([pact])
    .operations.flatMap(({ fields }) => fields.filter((field) => field.part === part))
    .map(({ path, optional, remark }) => path + (optional ? '?' : '') + (remark ? ` (${remark})` : ''));
}

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema: object) => ({ description: '', content: { 'application/json': { schema } } });
const object = (properties: object) => ({ type: 'object', properties });
const text = { type: 'string' };

export const DOCUMENT_TEXT = JSON.stringify({
  openapi: '3.1.0',
  info: { title: 'shop', version: '1' },
  servers: [{ url: '/api' }],
  paths: {
    '/products/{sku}': {
      parameters: [{ name: 'lang', in: 'query', schema: text }],
      get: { responses: { 200: json(ref('Product')), 404: json(object({ error: text })) } },
      delete: { responses: { 204: { description: '' } } },
    },
    '/products/new': { get: { responses: { 200: json(object({ cost: text })) } } },
  },
  components: {
    schemas: {
      Product: {
        allOf: [object({ price: text, prices: text, parent: ref('Product'), extra: { type: 'object' } })],
        oneOf: [object({ cost: text }), object({ maker: object({ name: text }) })],
      },
    },
  },
});

export const document = parseOpenApi(DOCUMENT_TEXT, 'openapi.json');
