import type { VerifyOptions } from 'handfast';
import * as s from './support';

/** What the provider receives for each of these requests. */
async function received(requests: object[], options: VerifyOptions = {}, given?: object): Promise<s.Received[]> {
  const { app, requests: seen } = s.recorder();
  const pact = s.pactFile(requests.map((request, index) => s.interaction(`${index}`, { request, given })));
  const report = await s.reportOf({ pacts: [pact], app, ...options });
  expect([...report.errors, ...report.interactions.flatMap(({ error }) => error ?? [])]).toEqual([]);
  return seen;
}

const post = (type: string, body: unknown) => ({ method: 'POST', headers: { 'Content-Type': type }, body });
const fromState = (expression: string, more = {}) => ({ type: 'ProviderState', expression, ...more });

test('bodies arrive as the pact has them', async () => {
  const multipart = '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n1\r\n--b--\r\n';
  const cases: [string, unknown, string | Buffer][] = [
    ['application/json', {}, '{}'],
    ['application/json', [], '[]'],
    ['application/json', false, 'false'],
    ['application/json', 0, '0'],
    ['application/vnd.shop+json; v=2', { a: 'é' }, '{"a":"é"}'],
    ['application/json', [s.exactly('9007199254740993'), s.exactly('1.0')], '[9007199254740993,1.0]'],
    ['image/png', '//4A', Buffer.from([255, 254, 0])],
    ['multipart/form-data; boundary=b', multipart, multipart],
    ['multipart/form-data; boundary=b', Buffer.from(multipart).toString('base64'), multipart],
    ['text/plain; charset=iso-8859-1', 'é', Buffer.from([0xe9])],
  ];
  const seen = await received(cases.map(([type, body]) => post(type, body)));
  expect(seen.map(({ headers, body }) => [headers['content-type'], body.toString('latin1')])).toEqual(
    cases.map(([type, , bytes]) => [type, Buffer.from(bytes).toString('latin1')]),
  );
});

test('so do paths, queries and headers', async () => {
  const seen = await received([
    { path: '/a b/é/%2F', query: { tag: ['b', 'a', 'b'], q: ['a&b=c +é'], empty: [''], flag: [null] } },
    { path: '/./old', query: 'q=a+b%2Cc&q=2' },
    { method: 'delete', headers: { Accept: 'a/b;q=0.5,c/d', 'X-List': ['1', '2'], 'Content-Length': '99' } },
  ]);
  expect(seen[0]?.url).toBe('/a%20b/%C3%A9/%2F?tag=b&tag=a&tag=b&q=a%26b%3Dc%20%2B%C3%A9&empty=&flag');
  expect(seen[1]?.url).toBe('/./old?q=a+b%2Cc&q=2');
  const { host, connection, ...headers } = seen[2]!.headers;
  expect([seen[2]?.method, host, connection]).toEqual(['DELETE', expect.stringMatching(/^127/), 'close']);
  expect(headers).toEqual({ accept: 'a/b;q=0.5,c/d', 'x-list': '1, 2' });
});

test("a state's values go into the path, query, headers and body, and keep their JSON type", async () => {
  const values = { id: 7, code: '007', big: 2n ** 63n + 1n, on: false, none: null, tags: ['a', 1], name: 'a b?' };
  const names = ['id', 'code', 'big', 'on', 'none', 'tags', 'param'];
  const request = {
    ...post('application/json', {
      ...Object.fromEntries(names.map((name) => [name, 'x'])),
      text: 'x',
      list: [{ id: 0 }, { id: 0 }],
    }),
    query: { code: ['x'], tags: ['x'], kept: ['1'] },
    headers: { 'Content-Type': 'application/json', 'X-Id': 'x' },
    generators: {
      path: fromState('/orders/${id}/${name}'),
      query: { code: fromState('${code}'), tags: fromState('${tags}') },
      header: { 'x-id': fromState('id-${big}') },
      body: {
        ...Object.fromEntries(names.map((name) => [`$.${name}`, fromState(`\${${name}}`)])),
        '$.text': fromState('${id}', { dataType: 'STRING' }),
        '$.list[*].id': fromState('id'),
      },
    },
  };
  const form = {
    ...post('application/x-www-form-urlencoded', 'a=x&b=1'),
    generators: { body: { '$.a': fromState('${name}') } },
  };
  const given = { name: 'an order', params: { param: '12', id: 1 } };
  const [seen, seenForm] = await received([request, form], { states: { 'an order': () => values } }, given);
  expect(seen?.url).toBe('/orders/7/a%20b%3F?code=007&tags=a&tags=1&kept=1');
  expect(seen?.headers['x-id']).toBe('id-9223372036854775809');
  expect(String(seen?.body)).toBe(
    '{"id":7,"code":"007","big":9223372036854775809,"on":false,"none":null,"tags":["a",1],"param":"12","text":"7","list":[{"id":7},{"id":7}]}',
  );
  expect(String(seenForm?.body)).toBe('a=a+b%3F&b=1');
});

test('a value that no state gave, or that has no place, is an error and sends nothing', async () => {
  const { app, requests } = s.recorder();
  const pact = s.pactFile([
    s.interaction('value', { given: 'a', request: { generators: { path: fromState('/${orderId}') } } }),
    s.interaction('place', { given: 'a', request: { body: {}, generators: { body: { '$.id': fromState('${id}') } } } }),
  ]);
  const { interactions } = await s.reportOf({ pacts: [pact], app, states: { a: () => ({ id: 1 }) } });
  expect(interactions.map(({ error }) => error)).toEqual([
    { code: 'missing-state-value', message: 'The request needs the value "orderId" from its states. They gave id.' },
    { code: 'invalid-generator', message: expect.stringContaining('at $.id') },
  ]);
  expect(requests).toEqual([]);
});

test('a set-up that returns a bare value is told how to give it', async () => {
  const pact = s.pactFile([
    s.interaction('value', { given: 'a', request: { generators: { path: fromState('/${id}') } } }),
  ]);
  const { interactions } = await s.reportOf({ pacts: [pact], app: s.recorder().app, states: { a: () => 7 } });
  expect(interactions[0]?.error?.message).toContain('by returning an object, such as { "id": … }');
});

test('generators run, beside state values, and leave the rest alone', async () => {
  const request = {
    ...post('application/json', { n: 0, id: 0, big: s.exactly('9007199254740993'), one: s.exactly('1.0') }),
    query: { year: ['x'], kept: ['a b'] },
    headers: { 'Content-Type': 'application/json', 'X-Request-Id': 'x', Id: 'a,b' },
    generators: {
      path: { type: 'Regex', regex: '/[a-c]{3}' },
      query: { year: { type: 'Date', format: 'yyyy' } },
      header: { 'X-Request-Id': { type: 'Uuid' } },
      body: { '$.n': { type: 'RandomInt', min: 5, max: 6 }, '$.id': fromState('${id}') },
    },
  };
  const [seen] = await received([request], { states: { a: () => ({ id: 3 }) } }, { name: 'a' });
  expect(seen?.url.replace('?', '&').split('&').sort()).toEqual([
    expect.stringMatching(/^\/[a-c]{3}$/),
    'kept=a%20b',
    expect.stringMatching(/^year=\d{4}$/),
  ]);
  expect(seen?.headers).toMatchObject({ 'x-request-id': expect.stringMatching(/^[\da-f-]{36}$/), id: 'a,b' });
  expect(String(seen?.body)).toMatch(/^\{"n":[56],"id":3,"big":9007199254740993,"one":1\.0\}$/);
});

test("custom headers replace the pact's, and the request hook has the last word", async () => {
  let count = 0;
  const request = { headers: { Authorization: 'old', 'X-Tenant': 'old' } };
  const seen = await received([request, request], {
    headers: { 'x-TENANT': 'new', Authorization: 'custom' },
    beforeRequest: async ({ headers }, { description }) => {
      headers.Authorization = `Bearer ${description}-${(count += 1)}`;
    },
  });
  expect(seen.map(({ headers }) => [headers.authorization, headers['x-tenant']])).toEqual([
    ['Bearer 0-1', 'new'],
    ['Bearer 1-2', 'new'],
  ]);
});
