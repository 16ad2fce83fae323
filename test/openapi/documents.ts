import { checkPact } from '../../src/analysis/openapi/check-pact';
import type { OpenApiDocument } from '../../src/analysis/openapi/document';
import { readPact } from '../../src/core/pact/read';

export const [STRING, INTEGER] = [{ type: 'string' }, { type: 'integer' }];

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const object = (properties: object, rest: object = {}) => ({ type: 'object', properties, ...rest });
export const content = (schema: unknown, type = 'application/json') => ({ content: { [type]: { schema } } });

/** A document with the one operation POST /items/{id}. */
export function documentWith(operation: object = {}, rest: object = {}) {
  const post = { responses: { 200: {} }, ...operation };
  return { openapi: '3.1.0', info: { title: 'Shop', version: '1' }, paths: { '/items/{id}': { post } }, ...rest };
}

export function pactWith(request: object = {}, response: object = {}, rest: object = {}) {
  const interaction = {
    description: 'an item',
    request: { method: 'POST', path: '/items/1', ...request },
    response: { status: 200, ...response },
  };
  const metadata = { pactSpecification: { version: '3.0.0' } };
  return { consumer: { name: 'web' }, provider: { name: 'shop' }, interactions: [interaction], metadata, ...rest };
}

export function findingsOf(document: OpenApiDocument, pact: object) {
  return checkPact(document, readPact(JSON.stringify(pact), 'pact.json'));
}

/** Such as "error field-removed". */
export async function verdictOf(document: OpenApiDocument, pact: object): Promise<string> {
  return (await findingsOf(document, pact)).map(({ severity, code }) => `${severity} ${code}`).join(', ');
}
