import { readPact } from '../../src/core/pact/read';
import { portableRegex } from '../../src/core/schema/portable-regex';
import { readLayer } from '../../src/core/schema/read-layer';
import { Stub } from '../../src/stub/stub';

const PARTIES = { consumer: { name: 'web' }, provider: { name: 'shop' } };
const BARE = { description: 'a', request: { method: 'GET', path: '/' }, response: {} };
const pactWith = (fields: object, root = {}) =>
  readPact(JSON.stringify({ ...PARTIES, interactions: [{ ...BARE, ...fields }], ...root }), 'pact.json');
const withLayer = (layer: object) => pactWith({ comments: { handfast: { version: 1, ...layer } } });

describe('a typing error does not weaken a pact', () => {
  test.each([
    [{ providerStates: [{ name: 'a', parms: { id: 1 } }] }, 'providerStates[0].parms should be "params"'],
    [{ provider_stat: 'a' }, 'provider_stat should be "providerState'],
    [{ comment: { handfast: {} } }, 'comment should be "comments"'],
    [{ comments: { handfst: {} } }, 'comments.handfst should be "handfast"'],
  ])('%j', (fields, message) => {
    expect(() => pactWith(fields)).toThrow(message);
  });

  test('a second list', () => {
    expect(() => pactWith({}, { mesages: [] })).toThrow('mesages should be "messages"');
    expect(pactWith({}, { message: 'a note' }).interactions).toHaveLength(1);
  });

  test("a list's bound", () => {
    const [one] = pactWith({ response: { matchingRules: { '$.body': { match: 'type', mn: 2 } } } }).interactions;
    expect(one).toMatchObject({ kind: 'unsupported', reason: expect.stringContaining('"mn", which should be "min"') });
  });
});

test("the stub leaves out an interaction whose request's schema cannot be read", () => {
  const { skipped } = new Stub([withLayer({ request: [{ at: ['body'], schema: { type: 1 }, example: 1 }] })]);
  expect(skipped).toMatchObject([{ reason: expect.stringContaining('cannot be read: the schema of $') }]);
});

describe('a damaged schema in a pact', () => {
  const ref = (name: string | number) => ({ $ref: `#/$defs/${name}` });
  const chain = (length: number, link: (next: object) => object) => ({
    ...ref(0),
    $defs: { ...Array.from({ length }, (_, index) => link(ref(index + 1))), [length]: {} },
  });
  const layerOf = (schema: object) =>
    readLayer(withLayer({ response: [{ at: ['body'], schema, example: 1 }] }).interactions[0]);

  test.each([
    ['it refers to itself without end', { ...ref('a'), $defs: { a: { anyOf: [{ type: 'number' }, ref('a')] } } }],
    ['"$ref" names "#", which is not in its "$defs"', { $ref: '#' }],
    ['more than 100000 of its parts apply to one value', chain(40, (next) => ({ allOf: [next, next] }))],
    ['its references go more than 1000 levels deep', chain(1001, (next) => next)],
    ['"anyOf" must be a list of schemas', { anyOf: [{}, null] }],
    ['"patternProperties" must be an object of schemas', { items: { patternProperties: [[]] } }],
    ['"type" must be the name of a type', { type: {} }],
    ['"x-pattern" must be a source and flags', { 'x-catch': { 'x-pattern': {} } }],
  ])('is refused: %s', (cause, schema) => {
    expect(() => layerOf(schema)).toThrow(`cannot be read: the schema of $: ${cause}.`);
  });

  test('is read, however deep the lists in a definition are', () => {
    const deep = JSON.parse('['.repeat(80) + ']'.repeat(80));
    expect(layerOf({ ...ref('a'), $defs: { a: { enum: [1, deep] } } })).toBeDefined();
  });
});

test('a pattern with thousands of nested groups is left to the second layer', () => {
  expect(portableRegex({ source: `${'('.repeat(9000)}a${')'.repeat(9000)}`, flags: '' })).toBeUndefined();
});
