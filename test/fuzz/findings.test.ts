import { readPact } from '../../src/pact/read';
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
