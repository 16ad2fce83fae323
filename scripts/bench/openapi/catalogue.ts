const FIELDS = Array.from({ length: 12 }, (_, index) => `field${index}`);

const ref = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
const json = (schema: object): object => ({ description: 'The item', content: { 'application/json': { schema } } });

/** Each resource has two operations and a schema of its own, with an allOf, a oneOf and a cycle. */
export function documentOf(resources: number, deprecated = false): object {
  const paths: Record<string, object> = {};
  const schemas: Record<string, object> = {
    Entity: { type: 'object', required: ['id'], properties: { id: { type: 'integer', minimum: 1 } } },
    Card: { type: 'object', required: ['last4'], properties: { last4: { type: 'string', pattern: '^\\d{4}$' } } },
    Bank: { type: 'object', required: ['iban'], properties: { iban: { type: 'string' } } },
  };
  for (let index = 0; index < resources; index += 1) {
    const item = ref(`Item${index}`);
    const texts = FIELDS.map(
      (name) => [name, { type: 'string', maxLength: 80, description: `The ${name} of item ${index}` }] as const,
    );
    const links = { payment: { oneOf: [ref('Card'), ref('Bank')] }, related: { type: 'array', items: item } };
    schemas[`Item${index}`] = {
      allOf: [ref('Entity'), { type: 'object', properties: { ...Object.fromEntries(texts), ...links } }],
    };
    paths[`/items${index}/{id}`] = {
      parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }],
      get: { deprecated, responses: { 200: json(item), 404: { description: 'No such item' } } },
      put: { deprecated, requestBody: json(item), responses: { 200: json(item) } },
    };
  }
  return { openapi: '3.0.3', info: { title: 'Catalogue', version: '1' }, paths, components: { schemas } };
}

/** Each interaction uses another operation. */
export function pactOf(count: number): object {
  const item = { id: 1, ...Object.fromEntries(FIELDS.map((name) => [name, 'text'])), payment: { last4: '1234' } };
  const message = { headers: { 'Content-Type': 'application/json' }, body: { ...item, related: [item] } };
  const interactions = Array.from({ length: count }, (_, index) => ({
    description: `interaction ${index}`,
    request: {
      path: `/items${Math.floor(index / 2)}/1`,
      ...(index % 2 === 0 ? { method: 'GET' } : { method: 'PUT', ...message }),
    },
    response: { status: 200, ...message },
  }));
  const metadata = { pactSpecification: { version: '3.0.0' } };
  return { consumer: { name: 'web' }, provider: { name: 'catalogue' }, interactions, metadata };
}
