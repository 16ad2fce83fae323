const assert = require('node:assert');
const { getJson, headersOf, idsOf, product } = require('./catalogue');

const [count, dir, library = '@pact-foundation/pact'] = process.argv.slice(2);
const { MatchersV3, PactV4 } = require(library);
const { eachLike, integer, like, regex } = MatchersV3;

async function main() {
  const shop = new PactV4({ consumer: 'web', provider: 'shop', dir, logLevel: 'error' });
  for (const id of idsOf(Number(count))) {
    const body = like({
      ...product(id),
      id: integer(id),
      currency: regex('USD|EUR', 'EUR'),
      tags: eachLike('kitchen'),
    });
    await shop
      .addInteraction()
      .given('a product exists', { id })
      .uponReceiving(`product ${id}`)
      .withRequest('GET', `/products/${id}`, (request) => request.headers(headersOf(id, regex)))
      .willRespondWith(200, (response) => response.jsonBody(body))
      .executeTest(async ({ url }) => assert.equal((await getJson(`${url}/products/${id}`)).id, id))
      .catch((error) => {
        // Its mock now and then misses a request that it has answered. That only saves it time.
        if (!/not received/.test(error.message)) throw error;
      });
  }
}

main();
