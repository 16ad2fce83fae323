import { z } from 'zod';
import { schema } from '../../src';
import { content, documentWith, INTEGER, object, ref, STRING } from './documents';
import { recordedFindings } from './recorded';

export const whole = (properties: object, rest: object = {}) =>
  object(properties, { required: Object.keys(properties), ...rest });
export const giving = (body: object, others: object = {}, rest: object = {}) =>
  documentWith({ responses: { 200: content(body), ...others } }, rest);
export const answer = (a: object) => giving(whole({ a }));
export const taking = (a: object, rest: object = {}) => documentWith({ requestBody: content(object({ a }, rest)) });
export const parameter = (where: string, name: string, described: object, rest: object = {}) =>
  documentWith({ parameters: [{ in: where, name, schema: described, ...rest }] });
export const field = (zod: z.ZodType, a: unknown) => ({ body: schema(z.object({ a: zod }), { a }) });
export const words = (...values: string[]) => ({ enum: values });
export const NULLABLE = { type: ['string', 'null'] };
export const WORDS = { type: 'array', items: STRING };
export const UUID = '123e4567-e89b-42d3-a456-426614174000';
export const secured = (scheme: object, scopes: string[] = []) =>
  documentWith({ security: [{ s: scopes }] }, { components: { securitySchemes: { s: scheme } } });
export const BEARER = { headers: { Authorization: 'Bearer a' } };
export const routes = (...paths: string[]) => ({
  ...documentWith(),
  paths: Object.fromEntries(paths.map((path) => [path, { post: { responses: { 200: {} } } }])),
});
export const listing = (...statuses: number[]) =>
  documentWith({ responses: Object.fromEntries(statuses.map((status) => [status, {}])) });
export const withHeader = (header?: object) => documentWith({ responses: { 200: { headers: { ETag: header } } } });
export const pets = (...names: string[]) =>
  giving(
    ref('Pet'),
    {},
    {
      components: {
        schemas: {
          Pet: whole({ kind: STRING }, { discriminator: { propertyName: 'kind' } }),
          ...Object.fromEntries(names.map((name) => [name, { allOf: [ref('Pet'), whole({ [name]: INTEGER })] }])),
        },
      },
    },
  );
export const Pet = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('Cat'), Cat: z.int() }),
  z.object({ kind: z.literal('Dog'), Dog: z.int() }),
]);

export type Change = [name: string, request: object, response: object, before: object, after: object];

/** What makes `check --against` fail. */
export async function blocking(
  request: object,
  response: object,
  document: object,
  earlier: object,
): Promise<string[]> {
  const findings = await recordedFindings(request, response, document, earlier);
  return findings
    .filter(({ severity, isNew }) => (severity === 'undecided' ? isNew : severity !== 'warning'))
    .map(({ code }) => code);
}
