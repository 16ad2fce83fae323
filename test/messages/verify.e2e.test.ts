import { text } from 'node:stream/consumers';
import { verifyEachInteraction, withMetadata, type ProducerCall, type VerificationReport } from 'handfast';
import * as s from '../verify/support';
import { event, json, outcomeOf, v3File } from './support';

const V4 = { version: '4.0' };
const ID = { id: 1 };
const BYTES = Buffer.from([0, 255, 1]);
const TYPE = s.rule({ match: 'type' });
const EQUAL = s.rule({ match: 'equality' });
const pattern = (regex: string) => s.rule({ match: 'regex', regex });
const sends = (metadata: object) => withMetadata(ID, metadata);
const meta = (metadata: object, rules = {}) => ({ metadata, matchingRules: { metadata: rules } });
const reply = (id: number) => ({ contents: json({ id }) });
const replies = (...response: object[]) => ({
  type: 'Synchronous/Messages',
  contents: undefined,
  request: reply(0),
  response,
});
const circular: Record<string, unknown> = {};
circular.self = circular;

type Case = [description: string, pact: object, returned: unknown, outcome: string];

// prettier-ignore
const V4_CASES: Case[] = [
  ['a value with more fields', {}, { id: 1, more: true }, 'passed'],
  ['a wrong value', {}, { id: '1' }, '$.id'],
  ['JSON that the producer wrote', {}, '{"id":1}', 'passed'],
  ['JSON as bytes', {}, new TextEncoder().encode('{"id":1}').buffer, 'passed'],
  ['text that is no JSON', {}, 'id=1', '$'],
  ['empty contents', {}, '', '$'],
  ['null', {}, null, '$'],
  ['a Date and a toJSON', { contents: json({ at: '1970-01-01T00:00:00.000Z', n: 2 }) }, { at: new Date(0), n: { toJSON: () => 2 } }, 'passed'],
  ['an undefined field', {}, { id: undefined }, '$.id'],
  ['a BigInt', {}, { id: 1n }, 'producer-failed'],
  ['a cycle', {}, circular, 'producer-failed'],
  ['a function', {}, () => ID, 'producer-failed'],
  ['nothing', {}, undefined, 'producer-failed'],
  ['metadata around nothing', {}, withMetadata(undefined, {}), 'producer-failed'],
  ['too much', {}, Buffer.alloc(32 * 2 ** 20 + 1), 'producer-failed'],
  ['a JSON string', { contents: json('hi') }, 'hi', 'passed'],
  ['a written object for a JSON string', { contents: json('hi'), matchingRules: { body: { $: TYPE } } }, '{"id":1}', '$'],
  ['null for no contents', { contents: json(null) }, null, 'passed'],
  ['a pact that says nothing', { contents: undefined }, ID, 'unsupported'],
  ['other bytes', { contents: { content: BYTES.toString('base64'), encoded: 'base64', contentType: 'application/octet-stream' } }, Buffer.from([0, 254, 1]), '$'],
  ['rules under content', { matchingRules: { content: { '$.id': TYPE } } }, { id: 2 }, 'passed'],
  ['a blind spot', { contents: json({ id: 'a' }), matchingRules: { body: { '$.id': pattern('\\w+') } } }, { id: null }, '$.id'],
  ['an item in a list that equals []', { contents: json([{ l: [] }]), matchingRules: { body: { $: TYPE, '$[*].l': EQUAL } } }, [{ l: [] }, { l: [1] }], '$[1].l'],
  ['no item in a list that equals []', { contents: json({ l: [], m: [] }), matchingRules: { body: { '$.l': EQUAL, '$.m': TYPE } } }, { l: [], m: [1] }, 'passed'],
  ['a rule for headers', { matchingRules: { header: { a: TYPE } } }, ID, 'unsupported'],
  ['an unknown matcher', meta({ a: 1 }, { a: s.rule({ match: 'odd' }) }), sends({ a: 1 }), 'unsupported'],
  ['a plugin', { pluginConfiguration: { protobuf: {} } }, ID, 'unsupported'],
  ['a check of a header', { comments: { handfast: { version: 1, response: [{ at: ['header', 'a'], schema: {}, example: 1 }] } } }, ID, 'unreadable-schema'],
  ['a pending one', { pending: true }, { id: 2 }, '$.id'],

  ['any text', meta({ 'Content-Length': 'é,\n😎', 'a b.c': ' x' }), sends({ 'Content-Length': 'é,\n😎', 'a b.c': ' x', more: '\ud800' }), 'passed'],
  ['no metadata', meta({ topic: 'a' }), ID, 'metadata.topic'],
  ['a space after a comma', meta({ to: 'a,b' }), sends({ to: 'a, b' }), 'metadata.to'],
  ['a key in another case', meta({ 'Webhook-Id': 'a' }), sends({ 'webhook-id': 'a' }), 'metadata.Webhook-Id'],
  ['a number as text', meta({ n: 1 }, { n: TYPE }), sends({ n: '1' }), 'metadata.n'],
  ['an object with more fields', meta({ o: { a: 1 } }), sends({ o: { a: 1, b: 2 } }), 'metadata.o.b'],
  ['an object with more fields, beside a key with a rule', meta({ o: { a: 1 }, n: 1 }, { n: TYPE }), sends({ o: { a: 1, b: 2 }, n: 1 }), 'metadata.o.b'],
  ['a schema for metadata that has no example', { comments: { handfast: { version: 1, response: [{ at: ['metadata', 'n'], schema: {}, example: 1 }] } } }, ID, 'metadata.n'],
  ['an object with a number as text', meta({ o: { a: 1 } }), sends({ o: { a: '1' } }), 'metadata.o.a'],
  ['a list with an item more', meta({ tags: ['a', 'b'] }), sends({ tags: ['a', 'b', 'a'] }), 'metadata.tags'],
  ['an item in an empty list', meta({ tags: [] }), sends({ tags: ['a'] }), 'metadata.tags'],
  ['an item in an empty list, further in', meta({ o: { tags: [] } }), sends({ o: { tags: ['a'] } }), 'metadata.o.tags'],
  ['more fields under a key with a quote', meta({ "it's": { a: 1 } }), sends({ "it's": { a: 1, b: 2 } }), "metadata.it's.b"],
  ['equal lists', meta({ tags: ['a', { b: 1 }] }), sends({ tags: ['a', { b: 1 }] }), 'passed'],
  ["pact-js's providerWithMetadata", meta({ queue: 'a' }), { __pactMessageMetadata: { queue: 'a' }, message: ID }, 'passed'],
  ['a header as bytes', meta({ key: 'é' }), sends({ key: Buffer.from('é') }), 'passed'],
  ['patterns under each spelling', meta({ 'a.b': 'é1', c: 'é1', 'd-e': 'é1' }, { 'a.b': pattern('é\\d'), '$.c': pattern('é\\d'), "$['d-e']": pattern('é\\d') }), sends({ 'a.b': 'é2', c: 'é3', 'd-e': 'e4' }), 'metadata.d-e'],
  ['a rule with no example', meta({}, { a: { matchers: [{ match: 'integer' }] } }), sends({ a: 'x' }), 'metadata.a'],
  ['a rule for a key with a quote', meta({ "it's": 1 }, { "it's": TYPE }), sends({ "it's": 2 }), 'passed'],
  ['metadata in a Map', {}, sends(new Map()), 'producer-failed'],
  ['nested metadata', meta({ a: 1, b: 2 }), withMetadata(sends({ a: 0, b: 2 }), { a: 1 }), 'passed'],

  ["the tools' own contentType", meta({ contentType: 'application/json' }), ID, 'passed'],
  ['a contentType with a charset that is not sent', meta({ contentType: 'application/json;charset=UTF-8' }), ID, 'passed'],
  ['a contentType with a version that is not sent', meta({ contentType: 'application/json; version=2' }), ID, 'metadata.contentType'],
  ['a contentType with another version', meta({ contentType: 'application/json; version=2' }), sends({ contentType: 'application/json; version=3' }), 'metadata.contentType'],
  ['a contentType of null', meta({ contentType: 'application/json' }), sends({ contentType: null }), 'metadata.contentType'],
  ['a vendor contentType that is not sent', meta({ contentType: 'application/cloudevents+json' }), ID, 'metadata.contentType'],
  ['a Content-Type that is not sent', meta({ 'Content-Type': 'application/json' }), ID, 'metadata.Content-Type'],
  ['another spelling, with a charset', meta({ 'Content-Type': 'application/json' }), sends({ contentType: 'application/json; charset=utf-8' }), 'passed'],
  ['another content type', meta({ 'Content-Type': 'application/json' }), sends({ 'content-type': 'text/plain' }), 'metadata.Content-Type'],
  ['another type than the contents have', {}, sends({ 'content-type': 'text/plain' }), 'metadata.contentType'],
  ['a content type of two lines', {}, sends({ contentType: 'a\nb' }), 'metadata.contentType'],

  ['a list as one reply', replies({ contents: json([1]) }), [1], 'passed'],
  ['two replies', replies(reply(1), { ...reply(2), metadata: { last: true } }), [ID, withMetadata({ id: 2 }, { last: true })], 'passed'],
  ['a wrong second reply', replies(reply(1), reply(2)), [ID, ID], 'replies[1].$.id'],
  ['a reply too few', replies(reply(1), reply(1)), ID, 'replies'],
  ['no reply expected', replies(), ID, 'unsupported'],
];

// prettier-ignore
const V3_CASES: Case[] = [
  ['metaData', { contents: ID, metaData: { topic: 'a' } }, sends({ topic: 'b' }), 'metadata.topic'],
  ['content', { content: ID }, { id: 2 }, '$.id'],
  ['JSON in a string', { contents: '{"id": 1}' }, ID, 'passed'],
  ['a number', { contents: 5 }, 5, 'passed'],
  ['text', { contents: 'a1', matchingRules: { body: { $: pattern('a\\d') } } }, 'a2', 'passed'],
  ['base64', { contents: BYTES.toString('base64'), metadata: { contentType: 'application/octet-stream' } }, BYTES, 'passed'],
  ['a generator', { contents: ID, generators: { body: { '$.id': { type: 'RandomInt', min: 5, max: 9 } } } }, ID, 'passed'],
];

describe('judging', () => {
  const cases = [...V4_CASES, ...V3_CASES];
  let report: VerificationReport;
  const resultOf = (name: string) => report.interactions.find(({ description }) => description === name);
  beforeAll(async () => {
    const interactions = [
      ...V4_CASES.map(([description, fields]) => event(description, fields)),
      event('throws'),
      event('a wrong valeu', { providerStates: [{ name: 'a state with no handler' }] }),
      event('constructor'),
      s.interaction('http'),
    ];
    report = await s.reportOf({
      pacts: [s.pactFile(interactions, V4), v3File(V3_CASES.map(([description, one]) => ({ description, ...one })))],
      messages: {
        ...Object.fromEntries(cases.map(([description, , returned]) => [description, () => returned])),
        throws: () => Promise.reject(new Error('no queue')),
        unused: () => ID,
      },
    });
  });

  test.each(cases)('%s', (description, _, __, outcome) => expect(outcomeOf(resultOf(description))).toBe(outcome));

  test.each([
    ['throws', 'producer-failed', 'The producer of "throws" failed: no queue.'],
    ['a BigInt', 'producer-failed', 'JSON cannot hold its contents'],
    ['a wrong valeu', 'missing-message-producer', 'The nearest is "a wrong value"'],
    ['constructor', 'missing-message-producer', 'has no producer'],
    ['http', 'missing-provider', '--provider-base-url'],
  ])('%s is an error that says why', (description, code, words) => {
    expect(resultOf(description)).toMatchObject({
      status: 'error',
      error: { code, message: expect.stringContaining(words) },
    });
  });

  test('a pending message is pending, and a key in another case is pointed out', () => {
    expect(resultOf('a pending one').status).toBe('pending');
    expect(resultOf('a key in another case').mismatches[0].message).toContain('The message has "webhook-id"');
  });
});

const fromState = (name: string) => ({ type: 'ProviderState', expression: `\${${name}}` });
const ORDER = [{ name: 'an order', params: { customer: 7 } }];
const QUESTION = event('question', {
  ...replies(reply(1)),
  providerStates: ORDER,
  request: {
    contents: json({ id: 0, n: 0 }),
    metadata: { 'Reply-To': 0 },
    generators: {
      content: { id: fromState('orderId'), '$.n': { type: 'RandomInt', min: 5, max: 5 } },
      metadata: { 'Reply-To': fromState('customer') },
    },
  },
});

test('a producer runs inside its states, beside HTTP, and one that hangs stops the run', async () => {
  const log: string[] = [];
  const calls: ProducerCall[] = [];
  const order = { ...ID };
  const pact = s.pactFile([s.interaction('http'), QUESTION, event('hangs', { providerStates: ORDER }), event('z')], V4);
  const report = await s.reportOf({
    pacts: [pact],
    app: s.plainApp,
    requestTimeout: 1000,
    states: {
      'an order': {
        setup: () => (log.push('setup'), { orderId: 42 }),
        teardown: () => (log.push('teardown'), (order.id = 0)),
      },
    },
    messages: {
      question: (call) => (log.push('producer'), calls.push(call), order),
      hangs: () => new Promise(() => undefined),
    },
  });
  expect(report.interactions.map(outcomeOf)).toEqual(['passed', 'passed', 'hook-timed-out', 'skipped']);
  expect(log).toEqual(['setup', 'producer', 'teardown', 'setup', 'teardown']);
  const [contents, metadata] = [{ id: 42, n: 5 }, { 'Reply-To': 7 }];
  expect(calls).toEqual([
    {
      description: 'question',
      states: ['an order'],
      values: { customer: 7, orderId: 42 },
      request: { contents, bytes: Buffer.from('{"id":42,"n":5}'), metadata },
      ...{ providerStates: ORDER, content: contents, metadata },
    },
  ]);
});

test('a producer URL is asked as the official verifier asks', async () => {
  const questions: { description: string }[] = [];
  const url = await s.serve(async (request, response) => {
    questions.push({ url: request.url, ...JSON.parse(await text(request)) });
    const { description } = questions.at(-1);
    const metadata = description === 'garbled' ? '!' : Buffer.from('{"topic":"é"}').toString('base64');
    const type = description === 'typed' ? 'text/plain' : 'application/json';
    response.writeHead(description === 'down' ? 500 : 200, { 'Content-Type': type, 'Pact-Message-Metadata': metadata });
    response.end('{"id":1}');
  });
  const interactions = [
    QUESTION,
    event('good', meta({ topic: 'é', contentType: 'application/json' })),
    ...['typed', 'down', 'garbled'].map((description) => event(description)),
    event('two', replies(reply(1), reply(1))),
  ];
  const report = await s.reportOf({
    pacts: [s.pactFile(interactions, V4)],
    messageProducerUrl: `${url}/messages/?a=1`,
    states: { 'an order': () => ({ orderId: 42 }) },
  });
  expect(report.interactions.map(outcomeOf).join()).toBe(
    'passed,passed,metadata.contentType,producer-failed,producer-failed,unsupported',
  );
  expect(questions[0]).toEqual({
    url: '/messages/?a=1',
    description: 'question',
    providerStates: ORDER,
    request: { contents: json({ id: 42, n: 5 }), metadata: { 'Reply-To': 7 } },
  });
});

test('the command takes producers from the states module, and needs no URL', async () => {
  const module = s.statesFile('exports.messages = { paid: () => ({ id: 2 }) };');
  const { code, stdout } = await s.handfast(['verify', s.pactFile([event('paid')], V4), '--states', module]);
  expect([code, stdout]).toEqual([1, expect.stringContaining('FAILED web: paid\n    $.id: Expected 1, but got 2')]);
});

test.each([
  [{ messages: { a: ID } }, 'must be a function'],
  [{ messages: {}, messageProducerUrl: 'http://127.0.0.1' }, 'only one of messages'],
  [{ messageProducerUrl: 'localhost' }, '--message-producer-url (messageProducerUrl) must start with'],
  [{}, 'Say which provider'],
])('%j is refused', async (options, words) => {
  const { errors } = await s.reportOf({ pacts: ['pacts'], ...options } as never);
  expect(errors).toEqual([{ code: 'invalid-option', message: expect.stringContaining(words) }]);
});

test.each([
  [{ body: ID }, 'messages[0].body is no part of a message'],
  [{ contents: ID, metadta: {} }, 'should be "metadata"'],
])('a pact with %j is refused, since any message would pass', (fields, words) => {
  const options = { pacts: [v3File([{ description: 'a', ...fields }])], messages: {} };
  expect(() => verifyEachInteraction(options, { test: jest.fn(), beforeAll: jest.fn(), afterAll: jest.fn() })).toThrow(
    words,
  );
});
