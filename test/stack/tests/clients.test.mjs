import { createRequire } from 'node:module';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { QueryClient } from '@tanstack/query-core';
import { cacheExchange, Client, fetchExchange } from '@urql/core';
import { request } from 'graphql-request';
import { contract, graphql, like } from 'handfast';
import ky from 'ky';
import { isCurrent } from './support.mjs';

const { ApolloClient, gql, HttpLink, InMemoryCache } = isCurrent
  ? await import('@apollo/client')
  : createRequire(import.meta.url)('@apollo/client/core');
const api = contract({ consumer: 'web', provider: 'shop' });

test("ky's retry is an extra request until the contract counts it", async () => {
  const busy = api.interaction('busy').request({ method: 'GET', path: '/' }).response({ status: 503 });
  const get = ({ url }) => assert.rejects(ky.get(url, { retry: { limit: 2, delay: () => 0 } }));
  await assert.rejects(busy.run(get), /Extra request[^]*\.times\(n\) or \.atLeastOnce\(\)/);
  await busy.times(3).run(get);
  await assert.rejects(busy.times(4).run(get), /Sent 3 of 4 times/);
});

test('a TanStack query may be fetched again', async () => {
  const client = new QueryClient();
  const bodies = await api
    .interaction('it')
    .request({ method: 'GET', path: '/' })
    .response({ status: 200, body: [1] })
    .atLeastOnce()
    .run(async ({ url }) => {
      const query = { queryKey: ['it'], queryFn: () => ky.get(url).json() };
      return [await client.fetchQuery(query), await client.fetchQuery(query)];
    });
  client.clear();
  assert.deepEqual(bodies, [[1], [1]]);
});

const WRITTEN = `# As the contract has it
  query Product($id: ID!) { product(id: $id) { name, ...Price } }  fragment Price on Product { price }`;
const SENT = 'fragment Price on Product{price} query Product($id:ID!){product(id:$id){...Price name}}';
const urql = (url, query, variables, options) =>
  new Client({ url, exchanges: [cacheExchange, fetchExchange], ...options }).query(query, variables).toPromise();

const CLIENTS = {
  'graphql-request': ['POST', async (url, query, variables) => ({ data: await request(url, query, variables) })],
  Apollo: [
    'POST',
    (uri, query, variables) =>
      new ApolloClient({ link: new HttpLink({ uri }), cache: new InMemoryCache() }).query({
        query: gql(query),
        variables,
      }),
  ],
  urql: [isCurrent ? 'GET' : 'POST', urql],
  'urql by GET': ['GET', (...args) => urql(...args, { preferGetMethod: true })],
};

for (const [name, [method, send]] of Object.entries(CLIENTS)) {
  test(`${name} keeps a contract by what its document asks`, async () => {
    const product = api
      .interaction('a product')
      .request({
        method,
        path: '/graphql',
        [method === 'GET' ? 'query' : 'body']: graphql(gql(WRITTEN), { id: like('1') }),
      })
      .response({ status: 200, body: { data: { product: { __typename: 'Product', name: 'Mug', price: 5 } } } });
    const sending = (query, variables) => product.run(({ url }) => send(`${url}/graphql`, query, variables));
    assert.equal((await sending(SENT, { id: '7' })).data.product.price, 5);
    await assert.rejects(sending(SENT.replace('name', 'title'), { id: '7' }), /Unexpected request[^]*query/);
    await assert.rejects(sending(SENT, { id: 7 }), /variables\.id/);
  });
}
