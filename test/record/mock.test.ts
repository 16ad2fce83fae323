import { once } from 'node:events';
import { get, request as httpRequest } from 'node:http';
import { gzipSync } from 'node:zlib';
import * as pact from '@pact-foundation/pact/src/v3/matchers';
import { contract, ContractError, like, regex, schema } from 'handfast';
import * as z from 'zod';

const shop = contract({ consumer: 'web', provider: 'shop' });
const product = shop
  .interaction('a product')
  .request({ method: 'GET', path: '/products/1' })
  .response({ status: 200, body: { id: 1 } });
const post = (url: string, body: unknown) =>
  fetch(url, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });

async function failureOf(running: Promise<unknown>) {
  const error = await running.then(
    () => new Error('It passed.'),
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(ContractError);
  return error;
}

test('the test gets the example, and run() resolves to what the test returns', async () => {
  expect(await product.run(async ({ url }) => (await fetch(`${url}/products/1`)).json())).toEqual({ id: 1 });
});

describe('the test fails, although the client swallows the error, for a request that is', () => {
  test('never sent', async () => {
    expect((await failureOf(product.run(() => undefined))).message).toContain(
      'Never sent: GET /products/1 ("a product")',
    );
  });

  test('wrong, with the difference and the line of the test', async () => {
    const order = shop
      .interaction('an order')
      .request({
        method: 'POST',
        path: '/orders',
        query: { dry: false },
        body: { qty: schema(z.int().min(1), 2), sku: 'MUG' },
      })
      .response({ status: 201 });

    const error = await failureOf(
      shop.run([product, order], ({ url }) => post(`${url}/orders?dry=true`, { qty: 0, name: 'MUG' })),
    );

    expect(error.message).toMatchInlineSnapshot(`
     "web did not keep to its contract with shop.

     Unexpected request: POST /orders?dry=true
       Nearest expected: POST /orders?dry=false ("an order")
         query.dry: Expected "false", but got "true"
         $.qty: Expected at least 1, but got 0
         $.sku: Expected a field like "MUG", but it is missing
         $.name: Expected no such field, but got "MUG"

     Never sent: GET /products/1 ("a product")"
    `);
    expect(error.stack.split('\n').find((line) => line.startsWith('    at '))).toContain(__filename);
  });

  test('sent to another path or with another method', async () => {
    const { message } = await failureOf(product.run(({ url }) => fetch(`${url}/products/2`, { method: 'DELETE' })));
    expect(message).toContain('method: Expected "GET", but got "DELETE"');
    expect(message).toContain('path: Expected "/products/1", but got "/products/2"');
  });

  test('sent twice', async () => {
    const twice = product.run(({ url }) => Promise.all([fetch(`${url}/products/1`), fetch(`${url}/products/1`)]));
    expect((await failureOf(twice)).message).toContain('Extra request: GET /products/1');
  });

  test.each([
    ['fetch', (url: string) => void fetch(url).catch(() => undefined)],
    ['http', (url: string) => void get(url).on('error', () => undefined)],
  ])('extra, and not awaited, with %s', async (_name, fireAndForget) => {
    const running = product.run(async ({ url }) => {
      await fetch(`${url}/products/1`);
      fireAndForget(`${url}/metrics`);
    });
    expect((await failureOf(running)).message).toContain('Unexpected request: GET /metrics');
  });

  test('begun and never finished', async () => {
    const running = product.run(async ({ url }) => {
      await fetch(`${url}/products/1`);
      const upload = httpRequest(`${url}/upload`, { method: 'POST', headers: { Expect: '100-continue' } });
      await once(
        upload.on('error', () => undefined),
        'continue',
      );
    });
    expect((await failureOf(running)).message).toContain('Unfinished request: POST /upload');
  });

  test('given a body that the contract does not have', async () => {
    const cancel = shop.interaction('cancel').request({ method: 'POST', path: '/' }).response({ status: 204 });
    expect((await failureOf(cancel.run(({ url }) => post(url, { reason: 'x' })))).message).toContain(
      '$: Expected no body',
    );
  });
});

test("a test's own failure comes through as it is", async () => {
  const own = new Error('my assertion');
  await expect(product.run(() => Promise.reject(own))).rejects.toBe(own);
});

test('a wrong request is named as the cause when the client then throws', async () => {
  const running = product.run(async ({ url }) => {
    if (!(await fetch(`${url}/product/1`)).ok) throw new Error('The shop\n  is down');
  });
  expect((await failureOf(running)).message).toMatch(
    /Unexpected request: GET \/product\/1[^]*then threw: The shop is down/,
  );
});

test('credentials and control characters stay out of the message', async () => {
  const signedIn = shop
    .interaction('signed \u001b[31min')
    .request({ method: 'GET', path: '/', headers: { Authorization: 'Bearer example-token' } })
    .response({ status: 200 });
  const { message } = await failureOf(
    signedIn.run(({ url }) => fetch(`${url}/?api_key=real-key`, { headers: { Authorization: 'Bearer real-token' } })),
  );
  expect(message).toContain('header.Authorization');
  for (const hidden of ['real-', 'example-token', '\u001b']) expect(message).not.toContain(hidden);
});

describe('flows', () => {
  const status = (description: string, response) =>
    shop.interaction(description).request({ method: 'GET', path: '/status' }).response(response);
  const [limited, pending, done] = [
    status('limited', { status: 429 }),
    status('pending', { status: 202 }),
    status('done', { status: 200 }),
  ];

  test('equal requests are answered in order, each as often as it is listed', async () => {
    const seen = await shop.run([limited, pending, pending, done], async ({ url }) => {
      const statuses = [];
      while (statuses.at(-1) !== 200) statuses.push((await fetch(`${url}/status`)).status);
      return statuses;
    });
    expect(seen).toEqual([429, 202, 202, 200]);
  });

  test('different requests may come in any order', async () => {
    const seen = await shop.run([done, product], async ({ url }) => [
      (await fetch(`${url}/products/1`)).status,
      (await fetch(`${url}/status`)).status,
    ]);
    expect(seen).toEqual([200, 200]);
  });

  test('a flow that stops early fails', async () => {
    expect((await failureOf(shop.run([limited, done], ({ url }) => fetch(`${url}/status`)))).message).toContain(
      'Never sent: GET /status ("done")',
    );
  });
});

describe('concurrent tests have a mock each', () => {
  test.concurrent.each([1, 2, 3, 4, 5, 6, 7, 8])('%i', async (id) => {
    const own = shop
      .interaction(`product ${id}`)
      .request({ method: 'GET', path: '/' })
      .response({ status: 200, body: { id } });
    expect(await own.run(async ({ url }) => (await fetch(url)).json())).toEqual({ id });
  });
});

test.each([{}, { legacyFakeTimers: true }])('fake timers stop neither a pass nor a failure: %p', async (options) => {
  const statusOf = (url: string) => once(get(url), 'response').then(([response]) => response.resume().statusCode);
  jest.useFakeTimers(options as never);
  try {
    expect(await product.run(({ url }) => statusOf(`${url}/products/1`))).toBe(200);
    expect((await failureOf(product.run(({ url }) => statusOf(`${url}/products/1?x=1`)))).message).toContain('query.x');
  } finally {
    jest.useRealTimers();
  }
});

test('a browser-like client may ask first, and can read the headers', async () => {
  const created = shop
    .interaction('created')
    .request({ method: 'PUT', path: '/' })
    .response({ status: 201, headers: { Location: '/1' } });
  await created.run(async ({ url }) => {
    const origin = { Origin: 'http://localhost' };
    const preflight = await fetch(url, {
      method: 'OPTIONS',
      headers: { ...origin, 'Access-Control-Request-Method': 'PUT' },
    });
    expect(preflight.headers.get('Access-Control-Allow-Methods')).toBe('PUT');
    expect((await fetch(url, { method: 'PUT', headers: origin })).headers.get('Access-Control-Expose-Headers')).toBe(
      'Location',
    );
  });
});

test("pact-js's url matcher points at the mock", async () => {
  const linked = shop
    .interaction('links')
    .request({ method: 'GET', path: '/' })
    .response({ status: 200, body: { next: pact.url(['page']) } });
  await linked.run(async ({ url }) => expect(await (await fetch(url)).json()).toEqual({ next: `${url}/page` }));
});

describe('a request is matched in each of its parts', () => {
  const json = (body: unknown) => ({ headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });
  const form = { 'Content-Type': 'application/x-www-form-urlencoded' };
  const multipart = { 'Content-Type': 'multipart/form-data' };
  const png = Buffer.from([0x89, 0x50, 0xff, 0x00]);
  const upload = (fields: object, ...files: [Buffer, string?][]) => {
    const body = new FormData();
    for (const [name, value] of Object.entries(fields)) body.append(name, value);
    for (const [bytes, type = 'image/png'] of files) body.append('photo', new Blob([bytes], { type }), 'a.png');
    return { body };
  };
  const photo = { filename: 'a.png', contentType: 'image/png', content: png };
  const bytes = (body: Buffer) => ({ headers: { 'Content-Type': 'application/octet-stream' }, body });

  test.each<[string, object, object[], object[]]>([
    ['a path with a schema', { path: schema(z.string().regex(/^\/A\d$/i), '/a1') }, [{ at: '/A2' }], [{ at: '/a22' }]],
    ['a path with a matcher', { path: regex(/\/a\d/, '/a1') }, [{ at: '/a2' }], [{ at: '/b1' }]],
    ['a path that needs escapes', { path: '/a b/é' }, [{ at: '/a b/é' }], [{ at: '/a+b/é' }]],
    ['a path parameter', { path: '/a/{id}', params: { id: 'x/y' } }, [{ at: '/a/x%2Fy' }], [{ at: '/a/x/y' }]],
    [
      'a number in a path',
      { path: '/a/{id}/b', params: { id: schema(z.int().max(9), 1) } },
      [{ at: '/a/9/b' }],
      [{ at: '/a/10/b' }, { at: '/a/x/b' }, { at: '/a/1/c' }],
    ],
    [
      'an address in a path',
      { path: '/{to}', params: { to: schema(z.email(), 'a@example.com') } },
      [{ at: '/b%40example.com' }],
      [{ at: '/b' }, { at: '/%E0' }],
    ],
    [
      'matchers in a path',
      { path: '/{a}/{b}/{c}', params: { a: like('x'), b: regex(/^b+$/, 'b'), c: pact.integer(1) } },
      [{ at: '/y/bb/2' }],
      [{ at: '/y/c/2' }, { at: '/y/b/c' }],
    ],
    [
      'a query',
      { query: { a: [1, 'x y'], 'f[b]': '', c: undefined } },
      [{ at: '/?f[b]=&a=1&a=x+y' }],
      [{ at: '/?a=1&f[b]=' }, { at: '/?a=1&a=x+y&f[b]=&c=1' }],
    ],
    [
      'a path parameter that the client does not escape',
      { path: '/a/{id}', params: { id: 'x@y:z' } },
      [{ at: '/a/x@y:z' }, { at: '/a/x%40y%3Az' }],
      [{ at: '/a/x@y' }],
    ],
    [
      'a regex on an escaped path parameter',
      { path: '/a/{id}', params: { id: regex(/\w@\w/, 'x@y') } },
      [{ at: '/a/x%40y' }, { at: '/a/p%40q' }],
      [{ at: '/a/pq' }],
    ],
    [
      'a regex that could span segments',
      { path: '/a/{id}', params: { id: regex(/.+/, 'x') } },
      [{ at: '/a/y' }],
      [{ at: '/a/y/delete' }],
    ],
    [
      'JSON in a query',
      { query: { a: '{"z":1, "a":2}', b: regex(/\{"n":\d\}/, '{"n":1}'), c: like('x') } },
      [{ at: '/?a={"z":1, "a":2}&b={"n":2}&c=y' }],
      [{ at: '/?a={"a":2,"z":1}&b={"n":2}&c=y' }, { at: '/?a={"z":1, "a":2}&b={}&c=y' }],
    ],
    [
      'JSON in a header',
      { headers: { A: '{"value":"x"}', B: like('x') } },
      [{ headers: { a: '{"value":"x"}', b: 'y' } }],
      [{ headers: { a: 'x', b: 'y' } }],
    ],
    [
      'headers beyond ASCII',
      { headers: { A: 'é', B: like('x') } },
      [{ headers: { a: 'é', b: 'y', c: 'ü' } }],
      [{ headers: { a: 'è', b: 'y' } }],
    ],
    [
      'a NUL in a text',
      { body: 'a\0b', query: { q: like('x') } },
      [{ at: '/?q=y', body: 'a\0b' }],
      [{ at: '/?q=y', body: 'a' }],
    ],
    [
      'a value that starts with "pact:"',
      { body: { a: regex(/.+:a/, 'pact:a') } },
      [json({ a: 'pact:a' })],
      [json({ a: 'pact;a' })],
    ],
    [
      'a list whose items may differ',
      { body: schema(z.array(z.object({ a: z.int().optional(), b: z.int().optional() })), [{ a: 1 }]) },
      [json([{ a: 2 }, {}])],
      [json([{ a: 2 }, { b: 1 }]), json([{ a: 2 }, { typo: 1 }])],
    ],
    [
      'a query value with a schema',
      { query: { n: schema(z.int().max(100), 25) } },
      [{ at: '/?n=100' }],
      [{ at: '/?n=101' }, { at: '/?n=1&n=2' }, {}],
    ],
    [
      'a query list with a schema',
      { query: { t: schema(z.array(z.enum(['a', 'b'])), ['a']) } },
      [{ at: '/?t=b&t=a' }],
      [{ at: '/?t=a&t=c' }, {}],
    ],
    [
      'a matcher on a name with an index and a key',
      { query: { 'sort[0][by]': regex('a|b', 'a') } },
      [{ at: '/?sort[0][by]=b' }],
      [{ at: '/?sort[0][by]=c' }],
    ],
    ['an empty query list', { query: { t: schema(z.array(z.string()), []) } }, [{}], [{ at: '/?t=a' }]],
    [
      'a header with commas',
      { headers: { Accept: 'a/b, c/d', 'X-When': 'Mon, 1 Jan' } },
      [{ headers: { accept: 'a/b, c/d', 'x-when': 'Mon, 1 Jan' } }],
      [{ headers: { accept: 'a/b', 'x-when': 'Mon, 1 Jan' } }],
    ],
    [
      'a header with a schema',
      { headers: { 'X-Id': schema(z.string().length(2), 'ab') } },
      [{ headers: { 'x-id': 'cd' } }],
      [{ headers: { 'x-id': 'c' } }, {}],
    ],
    [
      'a body with a schema',
      { body: schema(z.object({ a: z.int().min(1), b: z.int().optional() }), { a: 1 }) },
      [json({ a: 2 })],
      [json({ a: 0 }), json({ a: 1, b: 1 }), {}],
    ],
    [
      'odd keys',
      { body: schema(z.object({ "it's": z.int(), 'pact:x': z.int() }), { "it's": 1, 'pact:x': 1 }) },
      [json({ "it's": 2, 'pact:x': 2 })],
      [json({ "it's": '', 'pact:x': 2 }), json({ "it's": 1, 'pact:x': 1, c: 1 })],
    ],
    [
      'a big integer',
      { body: { id: 2n ** 60n + 1n } },
      [{ ...json(0), body: '{"id":1152921504606846977}' }],
      [{ ...json(0), body: '{"id":1152921504606846976}' }],
    ],
    ['0', { body: 0 }, [json(0)], [json(1), {}]],
    ['false', { body: false }, [json(false)], [json(true), {}]],
    ['null', { body: null }, [json(null)], [json(0), { ...json(0), body: '' }]],
    ['"" as JSON', { ...json(0), body: '' }, [json('')], [json('a'), { ...json(0), body: '' }]],
    ['"" as no body', { body: '' }, [{}, { body: '' }], [{ body: 'a' }]],
    ['text', { body: 'a,b' }, [{ body: 'a,b' }], [{ body: 'a' }, json('a,b')]],
    [
      'text with a schema',
      { headers: { 'Content-Type': 'text/plain' }, body: schema(z.url(), 'https://example.com') },
      [{ body: 'https://example.org' }],
      [{ body: 'nowhere' }],
    ],
    [
      'a form',
      { headers: form, body: { a: 'x y', n: schema(z.int().max(5), 1) } },
      [{ headers: form, body: 'n=5&a=x+y' }],
      [
        { headers: form, body: 'n=6&a=x+y' },
        { headers: form, body: 'n=1&a=x' },
      ],
    ],
    ['bytes', { body: png }, [bytes(png)], [bytes(Buffer.from([0x89, 0x50, 0xff, 0x01])), bytes(Buffer.alloc(0))]],
    ['any bytes', { body: like(png) }, [bytes(Buffer.from([1]))], [bytes(Buffer.alloc(0)), { body: 'text' }]],
    ['malformed JSON', { ...json(0), body: Buffer.from('{"a":') }, [{ ...json(0), body: '{"a":' }], [json({})]],
    [
      'multipart',
      { headers: multipart, body: { title: 'é', n: schema(z.int().max(5), 1), photo } },
      [upload({ title: 'é', n: '2' }, [png])],
      [
        upload({ title: 'é', n: '6' }, [png]),
        upload({ title: 'e', n: '2' }, [png]),
        upload({ title: 'é', n: '2', x: '' }, [png]),
        upload({ title: 'é', n: '2' }),
        json({}),
      ],
    ],
    [
      'a file',
      { headers: multipart, body: { photo } },
      [upload({}, [png])],
      [upload({}, [Buffer.from('x')]), upload({}, [png, 'image/gif']), upload({}, [png], [png])],
    ],
    [
      'any file',
      { headers: multipart, body: { photo: { ...photo, content: like(png) } } },
      [upload({}, [Buffer.from('x')])],
      [upload({})],
    ],
  ])('%s', async (_name, request, good, bad) => {
    const interaction = shop
      .interaction('it')
      .request({ method: 'POST', path: '/', ...request })
      .response({ status: 204 });
    const send = ({ at = '/', ...init }) =>
      interaction.run(async ({ url }) => (await fetch(url + at, { method: 'POST', ...init })).status);

    for (const sent of good) expect(await send(sent)).toBe(204);
    for (const sent of bad) expect((await failureOf(send(sent))).message).toContain('Unexpected request');
  });
});

test('a header that comes on two lines is one list', async () => {
  const listing = shop
    .interaction('it')
    .request({ method: 'GET', path: '/', headers: { A: 'x, y', B: like('1') } })
    .response({ status: 204 });
  const [answer] = await listing.run(({ url }) => once(get(url, { headers: { a: ['x', 'y'], b: '2' } }), 'response'));
  expect(answer.statusCode).toBe(204);
});

test("a path from pact-js's fromProviderState keeps to its route", async () => {
  const order = shop
    .interaction('it')
    .given('an order')
    .request({ method: 'GET', path: pact.fromProviderState('/orders/${id}', '/orders/1') })
    .response({ status: 204 });
  await order.run(({ url }) => fetch(`${url}/orders/2`));
  expect((await failureOf(order.run(({ url }) => fetch(`${url}/users/1`)))).message).toContain('Unexpected request');
});

test('a Content-Encoding needs a body that is encoded', () => {
  const upload = (body: unknown) =>
    shop.interaction('it').request({ method: 'POST', path: '/', headers: { 'Content-Encoding': 'gzip' }, body });
  expect(() => upload({ a: 1 })).toThrow('Give the encoded bytes as a Buffer');
  expect(() =>
    upload(gzipSync('{}')).response({ status: 200, headers: { 'Content-Encoding': 'br' }, body: {} }),
  ).toThrow('Leave the header out');
});

test('a long run of passes and failures, side by side, gets every verdict right', async () => {
  const verdicts = await Promise.all(
    Array.from({ length: 8 }, async (_, lane) => {
      const found = [];
      for (let round = 0; round < 40; round += 1) {
        const isWrong = (lane + round) % 3 === 0;
        const running = product.run(async ({ url }) => {
          await fetch(`${url}/products/1`);
          if (isWrong) await fetch(`${url}/products/1?late`);
        });
        found.push(
          await running.then(
            () => !isWrong,
            (error) => isWrong && error.message.includes('query.late'),
          ),
        );
      }
      return found;
    }),
  );
  expect(verdicts.flat()).toEqual(Array(320).fill(true));
});

test.each([
  [{ 'pact:matcher:type': 'regex', value: 1 }, 'with no pattern'],
  [{ 'pact:matcher:type': 'regex', regex: '(a', value: 'a' }, 'a "(" that is never closed'],
  [{ 'pact:matcher:type': 'time', format: 'HH:mm.fff', value: '01:02.345' }, 'no letter f'],
  [{ 'pact:matcher:type': 'date', format: 'yyyy-MM-dd', value: '05-06-21' }, 'breaks its own rule at '],
  [{ 'pact:matcher:type': 'integer', value: 1.5 }, 'Expected an integer, but got 1.5'],
  [{ 'pact:matcher:type': 'type', min: 2, value: [1] }, 'at least 2 items'],
])('the matcher %j is refused in a request, a response and a message', (a, cause) => {
  const start = shop.interaction('it');
  const refusal = expect.objectContaining({ code: 'invalid-contract', message: expect.stringContaining(cause) });
  expect(() => start.request({ method: 'POST', path: '/', body: { a } })).toThrow(refusal);
  expect(() => start.request({ method: 'GET', path: '/' }).response({ status: 200, body: { a } })).toThrow(refusal);
  expect(() => start.message({ contents: { a } })).toThrow(refusal);
});

test('a stray OPTIONS request is explained like any other', async () => {
  const { message } = await failureOf(product.run(({ url }) => fetch(`${url}/products/1`, { method: 'OPTIONS' })));
  expect(message).toContain('method: Expected "GET", but got "OPTIONS"');
});
