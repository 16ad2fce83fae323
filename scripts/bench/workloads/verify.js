// Usage: verify.js handfast|pact-js|floor PACT…. Each runs the same Express app and state handlers in its own process.
const assert = require('node:assert');
const { once } = require('node:events');
const { readFileSync } = require('node:fs');
const express = require('express');
const { getJson, product } = require('./catalogue');

const [tool, ...pacts] = process.argv.slice(2);
const products = new Map();
const app = express().get('/products/:id', (request, response) =>
  response.json(products.get(Number(request.params.id))),
);
const states = {
  'a product exists': {
    setup: async ({ id }) => void products.set(id, product(id)),
    teardown: async () => products.clear(),
  },
};

async function withServer(use) {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  await use(`http://127.0.0.1:${server.address().port}`);
  server.close().closeAllConnections();
}

const tools = {
  handfast: () => require('handfast').verify({ app, pacts, states }),

  'pact-js': () =>
    withServer((providerBaseUrl) => {
      const { Verifier } = require('@pact-foundation/pact');
      const options = { provider: 'shop', providerBaseUrl, pactUrls: pacts, stateHandlers: states, logLevel: 'error' };
      return new Verifier(options).verifyProvider();
    }),

  // The state calls and the requests alone, once for each distinct interaction.
  floor: () =>
    withServer(async (url) => {
      const all = pacts.flatMap((file) => JSON.parse(readFileSync(file, 'utf8')).interactions);
      for (const { providerStates, request } of new Map(all.map((one) => [one.description, one])).values()) {
        const [{ name, params }] = providerStates;
        await states[name].setup(params);
        assert.equal((await getJson(url + request.path)).id, params.id);
        await states[name].teardown();
      }
    }),
};

tools[tool]();
