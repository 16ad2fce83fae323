import * as pact from '@pact-foundation/pact/src/v3/matchers';
import { contract, defineStates, fromState, like, regex, schema } from 'handfast';
import * as z from 'zod';

const states = defineStates({
  'a product exists': { params: z.object({ id: z.int(), tag: z.string().optional() }) },
  'an order exists': { returns: z.object({ orderId: z.int() }) },
});
const shop = contract({ consumer: 'web', provider: 'shop', states });
const start = shop.interaction('it');
const request = (parts: object) => start.request({ method: 'GET', path: '/', ...parts });
const response = (parts: object) => request({}).response({ status: 200, ...parts });
const other = contract({ consumer: 'web', provider: 'bank' }).interaction('it').request({ method: 'GET', path: '/' });
const form = { 'Content-Type': 'application/x-www-form-urlencoded' };

test.each<[string, () => unknown]>([
  ['consumer needs a name', () => contract({ consumer: ' ', provider: 'shop' })],
  ['provider needs a name', () => contract({ consumer: 'web', provider: 'a\nb' })],
  ['but not "dir"', () => contract({ consumer: 'web', provider: 'shop', dir: 'pacts' } as never)],
  ['a catalogue from defineStates', () => contract({ consumer: 'web', provider: 'shop', states: {} as never })],
  ['needs a description', () => shop.interaction('')],
  ['no state "a product exist". The nearest is "a product exists"', () => start.given('a product exist' as never)],
  ['needs the name of a state', () => start.given('' as never)],
  ['expected number, received string at id', () => start.given('a product exists', { id: '1' as never })],
  ['it takes no "tga"', () => start.given('a product exists', { id: 1, tga: 'x' } as never)],
  ['must be an object of plain values', () => start.given('a product exists', { id: like(1) as never })],
  [
    'takes "order" from a state, but no state given here returns it. The nearest is "orderId"',
    () =>
      start.given('an order exists').request({ method: 'GET', path: '/{id}', params: { id: fromState('order', 1) } }),
  ],
  ['takes "orderId" from a state', () => request({ body: { id: fromState('orderId', 1) } })],
  ['request has the key "header"', () => request({ header: {} })],
  ['request must be an object', () => start.request(undefined)],
  ['request.method must be an HTTP method', () => request({ method: 'GET /' })],
  ['request.path must start with "/"', () => request({ path: 'products' })],
  ['Put the query under request.query', () => request({ path: '/products?limit=1' })],
  ['request.path must be one value', () => request({ path: ['/a', '/b'] })],
  ['request.path has {id}, but request.params has no such value', () => request({ path: '/{id}' })],
  ['request.params.id has no {id} in the path', () => request({ params: { id: 1 } })],
  ['its matchers go under request.params', () => request({ path: like('/{id}'), params: { id: 1 } })],
  ['request.params.id must be a plain value', () => request({ path: '/{id}', params: { id: pact.includes('a') } })],
  ['request.query.a travels as text', () => request({ query: { a: { b: 1 } } })],
  ['request.query must be a plain object', () => request({ query: schema(z.object({}), {}) })],
  ['request.query must be a plain object', () => request({ query: new URLSearchParams('a=1') })],
  ['treats the values of one list differently', () => request({ query: { a: [like('x'), 'y'] } })],
  ['request.headers.A has a character that a header cannot hold', () => request({ headers: { A: 'a\r\nB: b' } })],
  ['has "a" twice', () => request({ headers: { A: '1', a: '2' } })],
  [
    'request.body.file must be text, or a file',
    () => request({ headers: { 'Content-Type': 'multipart/form-data' }, body: { file: { path: 'a.png' } } }),
  ],
  [
    `has the field "it's", which no Pact matcher can name`,
    () => request({ headers: form, body: { "it's": like('a') } }),
  ],
  ['response.status must be a number from 200 to 599', () => response({ status: '200' })],
  ['cannot be sent with the status 204', () => response({ status: 204, body: {} })],
  ['response.body.a is a bare schema', () => response({ body: { a: z.string() } })],
  ['response.body[1] is undefined', () => response({ body: [1, undefined] })],
  ['response.body.a is NaN', () => response({ body: { a: NaN } })],
  [`has the key "it's", which no Pact matcher can name`, () => response({ body: { "it's": like(1) } })],
  ['uses fromState(), which only a request can', () => response({ body: { id: fromState('orderId', 1) } })],
  [
    'has the matcher "fuzzy", which Pact does not know',
    () => response({ body: { 'pact:matcher:type': 'fuzzy', value: 1 } }),
  ],
  ['has the example "a1", which /\\d/ does not match', () => response({ body: regex(/\d/, 'a1') })],
  ['cannot carry /a/i', () => regex(/a/i, 'A')],
  ['arrayContaining of nothing', () => response({ body: pact.arrayContaining() })],
  [
    'has a schema() for its keys',
    () => response({ body: pact.eachKeyMatches({ a: 1 }, schema(z.string(), 'a') as never) }),
  ],
  ['takes a list of interactions', () => shop.run([], () => undefined)],
  ['Interaction 1 of this run needs a request() and a response()', () => shop.run([start as never], () => undefined)],
  ['belongs to another contract', () => shop.run([other.response({ status: 200 })], () => undefined)],
])('refuses with: %s', (words, misuse) => {
  expect(misuse).toThrow(expect.objectContaining({ name: 'HandfastError', message: expect.stringContaining(words) }));
});

test("a refusal points at the user's line", () => {
  const stackStart = /^HandfastError \[[a-z-]+\]: .*\nSee \S+\n +at .*builder\.test\.ts/;
  expect(() => start.request({ method: 'GET', path: 'x' })).toThrow(
    expect.objectContaining({ stack: expect.stringMatching(stackStart) }),
  );
});

describe('a catalogue', () => {
  const handlers = { 'a product exists': () => undefined, 'an order exists': () => ({ orderId: 1 }) };

  test.each<[string, () => unknown]>([
    ['have no handler: "an order exists"', () => states.implement({ 'a product exists': () => undefined } as never)],
    [
      'has no state "an order exist"',
      () => states.implement({ ...handlers, 'an order exist': () => undefined } as never),
    ],
    [
      'must be a function, or { setup, teardown }',
      () => states.implement({ ...handlers, 'a product exists': { setUp: () => 1 } } as never),
    ],
    ['has the key "param"', () => defineStates({ a: { param: z.object({}) } as never })],
    ['needs a schema as its params', () => defineStates({ a: { params: { id: z.int() } as never } })],
    ['must be defined as', () => defineStates({ a: true as never })],
  ])('refuses with: %s', (words, misuse) => {
    expect(misuse).toThrow(words);
  });

  test("checks a pact's parameters and what a set-up returns", async () => {
    const checked = states.implement({ ...handlers, 'an order exists': () => ({ orderId: '1' as never }) });
    await expect(checked['a product exists']['setup']({ id: '1' })).rejects.toThrow(
      'The parameters of the state "a product exists" are wrong',
    );
    await expect(checked['an order exists']['setup']({})).rejects.toThrow(
      'returned values that its catalogue does not allow',
    );
  });
});
