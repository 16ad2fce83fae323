import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { shopDocument } from '../../provider/openapi/document';
import { checkPact } from '../../src/analysis/openapi/check-pact';
import { loadOpenApi, parseOpenApi } from '../../src/analysis/openapi/load';
import { readPact } from '../../src/core/pact/read';

const ROOT = join(__dirname, '../..');
const pactOf = (name: string) => readPact(readFileSync(join(ROOT, 'pacts', `${name}.json`), 'utf8'), name);
const pacts = [pactOf('fulfilment-shop'), pactOf('storefront-shop')];

interface ObjectSchema {
  properties: Record<string, { type?: string; enum?: string[] }>;
  required: string[];
}

type Change = (document: {
  paths: Record<string, { get: { parameters: object[] } }>;
  components: { schemas: Record<string, ObjectSchema> };
}) => unknown;

/** The consumers that the changed document does not pass. */
async function brokenBy(change: Change): Promise<string[]> {
  const changed = JSON.parse(JSON.stringify(shopDocument));
  change(changed);
  const document = parseOpenApi(JSON.stringify(changed), 'openapi.json');
  const findings = (await Promise.all(pacts.map((pact) => checkPact(document, pact)))).flat();
  expect(findings.filter(({ severity }) => severity === 'unchecked')).toEqual([]);
  return [...new Set(findings.filter(({ severity }) => severity === 'error').map(({ consumer }) => consumer))];
}

function without(schema: ObjectSchema, field: string): void {
  delete schema.properties[field];
  schema.required = schema.required.filter((name: string) => name !== field);
}

test.each<[string, string[], Change]>([
  ['nothing', [], () => undefined],
  [
    'a new field, and an unused operation removed',
    [],
    ({ paths, components }) => {
      components.schemas.Product.properties.rating = { type: 'number' };
      delete paths['/customers/{id}'];
    },
  ],
  ['the price removed', ['storefront'], ({ components }) => without(components.schemas.Product, 'price')],
  ['the status route removed', ['storefront'], ({ paths }) => delete paths['/orders/{id}/status']],
  [
    'a new order status, which only a closed enum minds',
    ['fulfilment'],
    ({ components }) => components.schemas.Order.properties.status.enum.push('SHIPPED'),
  ],
  [
    'a new required parameter',
    ['fulfilment', 'storefront'],
    ({ paths }) => (paths['/users/{id}'].get.parameters = [{ name: 'v', in: 'query', required: true, schema: {} }]),
  ],
])("in the shop's document, %s breaks %j", async (_change, consumers, change) => {
  expect(await brokenBy(change)).toEqual(consumers);
});

test("the shop's pact fits the document of payments", async () => {
  const document = await loadOpenApi(join(ROOT, 'provider/payments/openapi.yaml'));
  expect(await checkPact(document, pactOf('shop-payments'))).toEqual([]);
});
