const assert = require('node:assert');
const { contract, regex, schema } = require('handfast');
const z = require('zod');
const { getJson, headersOf, idsOf, KINDS, product } = require('./catalogue');

const schemas = Array.from({ length: KINDS }, (_, kind) =>
  z.object({
    id: z.int(),
    name: z.string(),
    price: z.number(),
    currency: z.enum(['USD', 'EUR']),
    tags: z.array(z.string()).min(1),
    [`detail${kind}`]: z.boolean(),
  }),
);

async function main() {
  const shop = contract({ consumer: 'web', provider: 'shop' });
  for (const id of idsOf(...process.argv.slice(2).map(Number))) {
    await shop
      .interaction(`product ${id}`)
      .given('a product exists', { id })
      .request({ method: 'GET', path: `/products/${id}`, headers: headersOf(id, regex) })
      .response({ status: 200, body: schema(schemas[id % KINDS], product(id)) })
      .run(async ({ url }) => assert.equal((await getJson(`${url}/products/${id}`)).id, id));
  }
}

main();
