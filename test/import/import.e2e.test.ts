import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { verify } from 'handfast';
import { addImportCommand } from '../../src/cli/contracts/import';
import { planPactFolder } from '../../src/record/output/pact-folder';
import { ROOT, stockRejections } from '../support/recording';
import { plain, project } from './support';

const user = { id: 7, email: 'a@example.com', role: 'admin', since: '2025-02-03T04:05:06Z' };
const userMatchers = {
  id: { type: 'number' },
  email: { type: 'string', pattern: '.+@.+' },
  role: { enum: ['admin', 'guest'] },
  since: { type: 'string', format: 'iso-datetime' },
};
const item = (id: unknown, more: object = {}) => ({ id, unit: 'kg', ...more });
const anyId = { 'items[*].id': { type: 'integer' } };
const number = { type: 'number' };
/** Stands for a number that JavaScript would write in another way. */
const spelt = (text: string) => `<${text}>`;
const toJson = (value: unknown) => JSON.stringify(value).replace(/"<(.*?)>"/g, '$1');

/** The example, its matchers, bodies that pass beside the example, and bodies that fail. */
const BODIES: Record<string, [unknown, object, unknown[], unknown[]]> = {
  user: [
    user,
    userMatchers,
    [{ id: 1.5, email: 'x y@z', role: 'guest', since: '2026-01-01T00:00:00.123+01:00', more: 1 }],
    [
      { id: '7' },
      { id: undefined },
      { email: 'a' },
      { email: null },
      { role: 'root' },
      { since: '2025-02-30T04:05:06Z' },
    ].map((change) => ({ ...user, ...change })),
  ],
  below: [
    { a: { b: 1, c: 9.5, d: [1, 2] } },
    { a: { type: 'object' }, '$.a.b': { type: 'integer', minimum: 1 } },
    [{ a: { b: 2, c: 9.5, d: [1, 2] } }],
    [{ b: 0 }, { b: 1.5 }, { c: 9 }, { d: [2, 1] }, { d: [1, 2, 2] }].map((change) => ({
      a: { b: 1, c: 9.5, d: [1, 2], ...change },
    })),
  ],
  items: [
    { items: [item(1)] },
    { ...anyId, items: { maxItems: 2 } },
    [{ items: [item(2), item(3)] }],
    [
      [],
      [item(1), item('2')],
      [item(1), item(2, { unit: 'g' })],
      [item(1), { id: 2 }],
      [item(1), item(2), item(3)],
    ].map((items) => ({ items })),
  ],
  differing: [
    { items: [item(1), item(2, { unit: spelt('1.0'), note: 'n' })] },
    anyId,
    [{ items: [item(5, { unit: 1, note: 'n' }), item(6), item(7)] }],
    [
      [item(1), item(2, { note: 'n' })],
      [item(1), item(2, { unit: 1, note: 'x' })],
      [item(1, { note: 'n' }), item(2, { unit: 1 })],
    ].map((items) => ({ items })),
  ],
  position: [
    [1, 2],
    { '[0]': number },
    [[5, 2]],
    [
      [5, 3],
      [5, 2, 2],
    ],
  ],
  empty: [{ a: [] }, { a: { type: 'array' } }, [], [{ a: [1] }]],
  optional: [
    { shown: 1 },
    { shown: { ...number, optional: true }, hidden: { optional: true, properties: { id: { format: 'uuid' } } } },
    [{ shown: 2, hidden: { id: '11111111-1111-1111-1111-111111111111' } }],
    [{}, { shown: 1, hidden: { id: 'x' } }],
  ],
  nullable: [
    { a: null, b: [1] },
    { a: { ...number, nullable: true }, b: { items: { enum: [1, 2, null] } } },
    [{ a: null, b: [null, 2] }],
    [
      { a: 1, b: [1] },
      { a: null, b: [null] },
    ],
  ],
  keys: [
    JSON.parse('{"a.b": 1, "it\'s": 1, "__proto__": 1}'),
    { 'a.b': number },
    [JSON.parse('{"a.b": 2, "it\'s": 1, "__proto__": 1}')],
    ['{"a.b": 1, "it\'s": 2, "__proto__": 1}', '{"a.b": 1, "it\'s": 1, "__proto__": 2}'].map((text) =>
      JSON.parse(text),
    ),
  ],
  numbers: [
    [spelt('10.0'), spelt('9007199254740993')],
    {},
    [[10, spelt('9007199254740993')]],
    [[10, spelt('9007199254740992')]],
  ],
  patterns: [
    ['aa', 'é'],
    { '[0]': { pattern: '(.)\\1' }, '[1]': { pattern: '^\\p{L}$' } },
    [['xbby', 'ß']],
    [
      ['ab', 'é'],
      ['aa', '1'],
    ],
  ],
};

interface Case {
  name: string;
  passes: boolean;
  response: object;
  answer: { headers?: Record<string, string>; body: string };
}

const bodyCases = Object.entries(BODIES).flatMap(([name, [example, matchers, good, bad]]) =>
  [example, ...good, ...bad].map((body, index): Case => ({
    name: `${name}-${index}`,
    passes: index <= good.length,
    response: { body: example, matchers: { body: matchers } },
    answer: { headers: { 'Content-Type': 'application/json' }, body: toJson(body) },
  })),
);
const textCases = [{}, { Location: '/users/7/x' }, { Count: '0' }, { Version: '1.1' }, { body: 'no' }].map(
  ({ body = 'so ok', ...headers }, index): Case => ({
    name: `text-${index}`,
    passes: index === 0,
    response: {
      headers: { Location: '/users/7', Count: '5', Version: spelt('1.10') },
      body: 'ok',
      matchers: {
        headers: { location: { type: 'string', pattern: '^/users/\\d+$' }, Count: { type: 'integer', minimum: 1 } },
        body: { $: { pattern: 'ok' } },
      },
    },
    answer: {
      headers: { 'Content-Type': 'text/plain', Location: '/users/8', Count: '6', Version: '1.10', ...headers },
      body,
    },
  }),
);
const cases = [...bodyCases, ...textCases];

function imported(chosen: Case[]): string {
  const { run, file } = project({
    'all.json': toJson(chosen.map(({ name, response }) => plain(name, response, { path: `/${name}` }))),
  });
  run();
  return file;
}

function provider({ url }, response): void {
  const { answer } = cases.find(({ name }) => url === `/${name}`);
  response.writeHead(200, answer.headers).end(answer.body);
}

test('the verifier passes each right provider and fails each wrong one', async () => {
  const { report } = await verify({ app: provider, pacts: [imported(cases)] }).catch((error) => error);
  expect(Object.fromEntries(report.interactions.map(({ description, status }) => [description, status]))).toEqual(
    Object.fromEntries(cases.map(({ name, passes }) => [name, passes ? 'passed' : 'failed'])),
  );
});

test('the standard rules reject nothing that passes, and hold types, patterns and enums', async () => {
  const chosen = cases.filter(({ name, passes }) => passes || name.startsWith('user'));
  const wrong = chosen.filter(({ passes }) => !passes).map(({ name }) => name);
  expect((await stockRejections(imported(chosen), provider)).sort()).toEqual(wrong);
});

test('a request has states, placeholders, values from states and matchers', async () => {
  const { run, file, text } = project({
    'order.yaml': `
      interaction: an order
      given: [a shop, { name: a user, params: { id: 7 } }]
      request:
        method: post
        path: /users/{id}/orders
        params: { id: 7 }
        query: { tag: [a, b], limit: 5 }
        headers: { Authorization: Bearer x }
        body: { price: 10.0, cart: 1 }
        matchers:
          params: { id: { fromState: userId } }
          query: { tag: { pattern: '^[a-z]$', maxItems: 3 }, limit: { type: integer } }
          headers: { Authorization: { fromState: 'Bearer \${token}' } }
          body: { cart: { fromState: cartId } }
      response: { status: 204 }`,
  });
  run();
  const seen: unknown[] = [];
  await verify({
    pacts: [file],
    states: { 'a shop': () => undefined, 'a user': ({ id }) => ({ userId: id + 1, token: 't', cartId: 3 }) },
    app: (request, response) =>
      request
        .on('data', (body) => seen.push(request.url, request.headers.authorization, String(body)))
        .on('end', () => response.writeHead(204).end()),
  });
  expect(seen).toEqual(['/users/8/orders?limit=5&tag=a&tag=b', 'Bearer t', '{"cart":3,"price":10.0}']);
  expect(Object.keys(JSON.parse(text()).interactions[0].request.matchingRules.query)).toEqual(['limit', 'tag']);
});

test('each format of the JSON Schema is checked', () => {
  const schema = JSON.parse(readFileSync(join(ROOT, 'schemas/plain-contract.schema.json'), 'utf8'));
  const { run, write } = project({});
  for (const format of schema.$defs.matcher.properties.format.enum) {
    write('a.json', plain('a', { body: ['?'], matchers: { body: { '[0]': { format } } } }));
    expect(run).toThrow(`wants a string in the format ${format}`);
  }
});

describe('a fault names its place, and nothing is written', () => {
  const { run, write, pactDir } = project({});
  const matching = (body: unknown, matchers: object) => plain('a', { body, matchers: { body: matchers } });
  const on = (value: unknown, matcher: object) => matching({ a: value }, { a: matcher });
  const asking = (request: object) => plain('a', {}, request);

  test.each([
    [
      { ...plain('a'), response: undefined, respons: {} },
      /a.json:7: respons is not a known key. The nearest is "response"/,
    ],
    [{ interactions: [plain('a', { status: '200' })] }, 'interactions[0].response.status must be of the type integer'],
    [[], 'the file is empty'],
    [{ consumer: {}, metadata: {} }, 'is a pact already'],
    [
      [plain('a'), plain('a')],
      /a.json:13: \[1\].interaction has the same description and states as the one at .*a.json:3/,
    ],
    [on(1, { min: 1 }), 'Use "minItems" or "minimum"'],
    [on({ b: 1 }, { b: number }), 'goes under its path'],
    [on(1, {}), 'body.a is empty'],
    [on(1, { type: 'numbr' }), 'The nearest is "number"'],
    [on('a', { format: 'emial' }), 'The nearest is "email"'],
    [on('secret', number), /a.json:10: response.body.a breaks its own matcher, which wants a number.$/],
    [on('2025-02-03 04:05:06Z', { format: 'iso-datetime' }), 'such as 2025-02-03T04:05:06Z'],
    [on('a@b.cc', { format: 'email', pattern: 'z' }), 'matches /z/'],
    [on(1, { ...number, pattern: 'a' }), 'a.pattern is for the type string, and contradicts the type number'],
    [on(1, { minimum: 2, maximum: 1 }), 'contradicts "maximum"'],
    [on(1, { ...number, enum: [1, 'a'] }), 'enum[1] contradicts'],
    [on(1, { enum: [1, 2 ** 60] }), 'too large'],
    [on('a', { pattern: '(' }), 'is not a JavaScript pattern: unterminated group'],
    [on('Aa', { pattern: '\\Aa' }), 'has \\A'],
    [on(1, { fromState: 'id' }), 'is for requests only'],
    [on([], { items: number }), 'An empty list stays empty'],
    [on([1], { items: { optional: true } }), 'is for the field of an object'],
    [on(1, { properties: { b: number } }), 'names $.a.b, which the example lacks'],
    [matching({ name: 1 }, { nmae: number }), 'The nearest is "name"'],
    [matching({}, { a: { optional: true } }), 'needs a type'],
    [matching([{ a: 1 }, {}], { '[*].a': number }), 'body[1].a is missing'],
    [matching({ a: 1 }, { a: number, '$.a': number }), 'a second matcher'],
    [matching({ a: { b: 1 } }, { a: number, 'a.b': number }), 'allows no such member'],
    [matching([1], { '[*]': number, '[0]': number }), 'either positions'],
    [matching({ a: { b: 1 }, 'a.b': 1 }, { 'a.b': number }), 'may mean a key or a path'],
    [matching({ a: 1 }, { 'a..b': number }), 'is neither a key'],
    [matching({ a: 1 }, { '*': number }), 'Name each field'],
    [matching([spelt('9007199254740993')], { $: { type: 'array' } }), 'above 2^53'],
    [matching([{ '': 1 }, { '': 2 }], { $: { type: 'array' } }), 'cannot name'],
    [matching([spelt('1e400')], {}), 'body[0] is a number too large'],
    [matching('text', { a: number }), 'a body that is text'],
    [matching(undefined, { a: number }), 'has no body'],
    [matching({ a: { 'pact:matcher:type': 'type' } }, {}), 'a matcher of pact-js'],
    [asking({ path: '/a?b=1' }), 'a.json:5: request.path holds a "?"'],
    [asking({ matchers: { path: { type: 'string' } } }), 'any path'],
    [asking({ matchers: { path: { fromState: 'path' } } }), 'needs a state'],
    [{ ...asking({ body: [1], matchers: { body: { '[*]': { fromState: 'a' } } } }), given: 's' }, 'without [*]'],
    [{ ...asking({ body: 1, matchers: { body: { $: { fromState: 'a', ...number } } } }), given: 's' }, 'no other key'],
    [asking({ query: { page: 1 }, matchers: { query: { pgae: number } } }), 'The nearest is "page"'],
    [asking({ query: { a: 1 }, matchers: { query: { a: { ...number, optional: true } } } }), 'is for a JSON body'],
    [asking({ query: { a: [1] }, matchers: { query: { a: { type: 'array' } } } }), 'must describe one text'],
    [asking({ headers: { a: 1 }, matchers: { headers: { a: number, A: number } } }), 'a second matcher'],
  ])('case %#', (content, message) => {
    write('a.json', JSON.stringify(content, null, 1).replace(/"<(.*?)>"/g, '$1'));
    expect(run).toThrow(message);
    expect(readdirSync(pactDir)).toEqual([]);
  });
});

describe('the pact file', () => {
  const [a, b] = [plain('a', { body: user, matchers: { body: userMatchers } }), plain('b')];

  test('does not depend on the order of files, interactions or keys', () => {
    const reversed = (object: object) => Object.fromEntries(Object.entries(object).reverse());
    const turned = plain('a', { body: reversed(user), matchers: { body: reversed(userMatchers) } });
    const [one, other] = [
      project({ '1.json': a, '2.yml': b }),
      project({ 'x.json': { $schema: 's', interactions: [b, turned] } }),
    ];
    one.run({}, ['*.json', '2.yml', '1.json']);
    other.run();
    expect(other.text()).toBe(one.text());
    expect(other.run()).toMatchObject({ files: [{ change: 'unchanged' }] });
  });

  test('may grow and change, but loses an interaction only with replace', () => {
    const { run, text } = project({ 'a.json': a, 'b.json': b });
    run({}, ['a.json']);
    expect(run({ spec: 3 })).toMatchObject({ lostInV3: [{ details: ['the schema of $'] }] });
    const before = text();
    expect(() => run({}, ['a.json'])).toThrow(/that this import lacks:\n {2}b\n/);
    expect(() => run({ replace: true }, ['*.yaml'])).toThrow('There is no contract');
    expect(text()).toBe(before);
    expect(run({ replace: true }, ['a.json'])).toMatchObject({ files: [{ lost: ['"b"'] }] });
  });

  test('lives beside recorded pacts', () => {
    const { run, pactDir, file } = project({ 'a.json': a });
    const record = (provider: string, consumer = 'web') =>
      planPactFolder(pactDir, [{ consumer, provider, interactions: [] }], {
        all: [],
        startedAt: Date.now(),
        isWhole: true,
        part: undefined,
      }).apply();
    run();
    record('other');
    run();
    expect(readdirSync(pactDir)).toEqual(['web-api.json', 'web-other.json']);
    expect(() => run({ provider: 'other' })).toThrow('was recorded by tests');
    const imported = readFileSync(file, 'utf8');
    expect(() => record('api')).toThrow('was written by `handfast import`, and its interactions would be lost');
    expect(readFileSync(file, 'utf8')).toBe(imported);
    record('c', 'a-b');
    expect(() => run({ consumer: 'a', provider: 'b-c', replace: true })).toThrow('is the pact of a-b with c');
    writeFileSync(file, '<<<<<<<');
    expect(run).toThrow('is not a pact that can be read');
  });
});

test('the command imports the example of the manual', async () => {
  const [, example] = /```yaml\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/reference/plain-contracts.md'), 'utf8'));
  const { folder, pactDir } = project({ 'users.yaml': example });
  const program = new Command().exitOverride();
  addImportCommand(program);
  const stderr = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  const args = ['import', folder, '--consumer', 'web', '--provider', 'api', '--pact-dir', pactDir, '--spec', 'v4'];
  await program.parseAsync(args, { from: 'user' });
  const output = stderr.mock.calls.join('');
  stderr.mockRestore();
  expect(output).toContain('web-api.json (1 interaction)');
  expect(output).toContain('$.nickname present');
});
