import Ajv from 'ajv/dist/2020';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { shopDocument } from '../../../provider/openapi/document';
import { startTestShop } from './test-shop';

interface Described {
  $ref?: string;
  headers?: object;
  content?: { 'application/json': { schema: object } };
}
type Paths = Record<string, Record<string, { responses: Record<number, Described | undefined> }>>;

test('openapi.yaml is current; "npx jiti provider/openapi/write.ts" makes it so', () => {
  expect(parse(readFileSync(join(__dirname, '../../../provider/openapi.yaml'), 'utf8'))).toEqual(shopDocument);
});

const order = { customerId: 1, items: [{ sku: 'MUG', qty: 2 }] };
/** In an order in which each finds what it needs. */
const TOUR: [request: string, status: number, body?: object][] = [
  ['GET /products', 200],
  ['GET /products/1', 200],
  ['GET /products/0', 400],
  ['GET /products/9', 404],
  ['POST /users', 201, { email: 'new@example.com', name: 'New' }],
  ['POST /users', 409, { email: 'new@example.com', name: 'New' }],
  ['POST /users', 422, {}],
  ['GET /users/1', 200],
  ['GET /customers/1', 200],
  ['POST /orders', 201, order],
  ['POST /orders', 201, order],
  ['GET /orders/1', 200],
  ['POST /orders/1/payment', 202],
  ['GET /orders/1/status', 200],
  ['DELETE /orders/1', 409],
  ['DELETE /orders/2', 204],
];

test('the running shop answers each operation as its document says', async () => {
  const { components } = shopDocument;
  const paths = shopDocument.paths as unknown as Paths;
  const ajv = new Ajv({ strict: false, validateFormats: false, validateSchema: false });
  const visited = new Set<string>();
  const shop = await startTestShop();
  try {
    for (const [request, status, body] of TOUR) {
      const operation = request.replace(/\d+/, '{id}');
      const [method = '', template = ''] = operation.split(' ');
      const listed = paths[template]?.[method.toLowerCase()]?.responses[status];
      const described: Described | undefined = listed?.$ref === undefined ? listed : components.responses[status];
      const schema = described?.content?.['application/json'].schema;
      const promised = Object.keys(described?.headers ?? {}).filter((name) => name !== 'Idempotency-Replayed');
      const answer = await shop.send(request, { body });

      expect({
        request,
        status: described && answer.status,
        fits: schema === undefined ? answer.body === undefined : ajv.validate({ ...schema, components }, answer.body),
        missingHeaders: promised.filter((name) => !(name.toLowerCase() in answer.headers)),
      }).toEqual({ request, status, fits: true, missingHeaders: [] });
      visited.add(operation);
    }
  } finally {
    await shop.stop();
  }

  const operations = Object.entries(paths).flatMap(([template, item]) =>
    Object.keys(item).flatMap((key) => (key === 'parameters' ? [] : `${key.toUpperCase()} ${template}`)),
  );
  expect(visited).toEqual(new Set(operations));
});
