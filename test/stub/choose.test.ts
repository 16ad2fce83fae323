import fc from 'fast-check';
import { Content } from '../../src/core/match/body/content';
import { outlineOf } from '../../src/core/match/patterns/path-outline';
import { RulePattern } from '../../src/core/match/patterns/rule-pattern';
import { matchRequest } from '../../src/core/match/request';
import { toRequest, type HttpInteraction } from '../../src/core/pact/model';
import { readPact } from '../../src/core/pact/read';
import { toCandidate } from '../../src/stub/candidate';
import { CandidateIndex } from '../../src/stub/candidate-index';
import { describeMiss } from '../../src/stub/log';
import { Stub } from '../../src/stub/stub';
import { traitsOf } from '../../src/stub/traits';
import { runs, seedOr } from '../support/search';
import { interaction, pactText, regex, rule } from './support';

const pactOf = (interactions: object[]) => readPact(pactText(interactions), 'pact.json');

function sent(line: string, headers: Record<string, string> = {}, body?: unknown) {
  const [method, target] = line.split(' ');
  const all = { ...(body !== undefined && { 'content-type': 'application/json' }), ...headers };
  const text = body === undefined ? '' : typeof body === 'string' ? body : JSON.stringify(body);
  return toRequest(method, target, Object.entries(all).flat(), Buffer.from(text));
}

test('an empty path is served at /', () => {
  const stub = new Stub([pactOf([{ description: 'root', request: { method: 'GET', path: '' }, response: {} }])]);
  expect(stub.match(sent('GET /'), [])?.interaction.description).toBe('root');
});

/** The winner and those tied with it, which must not depend on the order of the interactions. */
async function chosen(interactions: object[], request = sent('GET /a'), states: string[] = []) {
  const [forwards, backwards] = await Promise.all(
    [interactions, interactions.toReversed()].map(async (list) => {
      const match = await new Stub(list.map((one) => pactOf([one]))).match(request, states);
      return match ? [match.interaction, ...match.tiedWith].map(({ description }) => description) : [];
    }),
  );
  expect(backwards).toEqual(forwards);
  return forwards;
}

const ANY_ID = { path: '/a/1', matchingRules: { path: regex('/a/\\d+') } };
const TOKEN = { headers: { Authorization: 'Bearer a' } };
const ANY_TOKEN = { ...TOKEN, matchingRules: { header: { authorization: regex('Bearer .+') } } };
const post = (body?: object, rules?: object) => ({ method: 'POST', body, matchingRules: { body: rules } });

test.each([
  ['a header', ANY_TOKEN, {}, sent('GET /a', { authorization: 'Bearer b' })],
  ['a credential', TOKEN, { headers: { A: '1', B: '2' } }, sent('GET /a', { ...TOKEN.headers, a: '1', b: '2' })],
  ['a credential on a pattern', { ...ANY_ID, ...TOKEN }, { path: '/a/2' }, sent('GET /a/2', TOKEN.headers)],
  ['an exact header', TOKEN, ANY_TOKEN, sent('GET /a', TOKEN.headers)],
  ['an exact path', { path: '/a/2' }, ANY_ID, sent('GET /a/2')],
  ['a narrower pattern', ANY_ID, { matchingRules: { path: regex('/.*') } }, sent('GET /a/2')],
  [
    'an exact query',
    { query: 'q=1' },
    { query: 'q=2', matchingRules: { query: { q: rule('type') } } },
    sent('GET /a?q=1'),
  ],
  ['a body', post({ a: 1 }), post(), sent('POST /a', {}, { a: 1 })],
  ['an exact field', post({ a: 1 }), post({ a: 2 }, { $: rule('type') }), sent('POST /a', {}, { a: 1 })],
])('%s beats a success that asks for less', async (_, specific, general, request) => {
  const both = [interaction('specific', specific, { status: 400 }), interaction('general', general)];
  expect(await chosen(both, request)).toEqual(['specific']);
  expect(await chosen(both.slice(1), request)).toEqual(['general']);
});

test("the case of a path's escapes does not count, and that of its letters does", async () => {
  const accented = [interaction('it', { path: '/café' })];
  expect(await chosen(accented, sent('GET /caf%c3%a9'))).toEqual(['it']);
  expect(await chosen(accented, sent('GET /CAF%C3%A9'))).toEqual([]);
});

test.each([
  ['broken', '{"password":"hunter22"'],
  ['too deep', '['.repeat(10_000) + ']'.repeat(10_000)],
])('a body that is %s is a miss that says so, under a schema too', async (_, body) => {
  const [one] = pactOf([
    interaction('it', { ...post({ a: 1 }), headers: { 'Content-Type': 'application/json' } }),
  ]).interactions;
  const comments = {
    handfast: { version: 1, request: [{ at: ['body'], schema: { type: 'object' }, example: { a: 1 } }] },
  };
  const request = sent('POST /a', {}, body);
  const choice = await new Stub([{ ...pactOf([]), interactions: [{ ...one, comments }] }]).choose(request, []);
  const text = choice.kind === 'miss' && describeMiss(request, [], choice).join('\n');
  expect(text).toContain('$: The body is ');
  expect(text).not.toContain('hunter22');
});

test('a list that equals [] takes no item', async () => {
  const empty = [interaction('it', post({ l: [] }, { '$.l': rule('equality') }))];
  expect(await chosen(empty, sent('POST /a', {}, { l: [] }))).toEqual(['it']);
  expect(await chosen(empty, sent('POST /a', {}, { l: [1] }))).toEqual([]);
});

test('a tie goes to the success, and equal answers are no tie', async () => {
  const [found, missing] = [interaction('b found'), interaction('a missing', {}, { status: 404 })];
  expect(await chosen([missing, found])).toEqual(['b found', 'a missing']);
  expect(await chosen([found, { ...found, description: 'twin' }])).toEqual(['b found']);
});

test.each([
  [[], ['none', 'x', 'y', 'xy']],
  [['x'], ['x']],
  [['y', 'x'], ['xy']],
  [['z'], ['none']],
])('under the states %j it serves %j', async (states, expected) => {
  const all = [['x'], ['y'], ['x', 'y'], []].map((names) => interaction(names.join('') || 'none', {}, {}, ...names));
  expect(await chosen(all, undefined, states)).toEqual(expected);
});

test('the second layer tells apart what the rules do not', async () => {
  const bounded = (description: string, bounds: object, example: number) => ({
    ...interaction(description, post({ n: example }, { '$.n': rule('number') })),
    comments: {
      handfast: { version: 1, request: [{ at: ['body', 'n'], schema: { type: 'number', ...bounds }, example }] },
    },
  });
  const both = [bounded('small', { maximum: 5 }, 1), bounded('large', { minimum: 10 }, 10)];
  expect(await chosen(both, sent('POST /a', {}, { n: 3 }))).toEqual(['small']);
  expect(await chosen(both, sent('POST /a', {}, { n: 7 }))).toEqual([]);
});

test('a miss names the nearest, its state and its differences, and no credential', async () => {
  const stub = new Stub([
    pactOf([
      interaction('mine', { path: '/me', headers: { Authorization: 'Bearer example-token' } }, {}, 'signed in'),
      interaction('far away', { path: '/elsewhere' }),
    ]),
  ]);
  const request = sent('GET /me?api_key=hush-hush', { authorization: 'Bearer real-token' });
  const miss = await stub.choose(request, ['signed out']);
  const text = miss.kind === 'miss' ? describeMiss(request, ['signed out'], miss).join('\n') : '';
  expect(text).toMatch(/Nearest: GET \/me \("mine" given "signed in"\)/);
  expect(text).toMatch(/header\.Authorization: .*credential/);
  expect(text).toContain('state: Expected "signed in", but got "signed out"');
  expect(text).not.toMatch(/hush|-token|far away/);
});

test.each([
  ['^\\/a\\/\\d+/b\\.json$', { segments: ['a', 'b.json'], depth: 3 }],
  ['/a/(?:[^/]+|x)', { segments: ['a'], depth: 2 }],
  ['/a/b?/c(/d)*', { segments: ['a'] }],
  ['/a/[!-z]+', { segments: ['a'] }],
  ['(?i)/a/1', { segments: ['1'], depth: 2 }],
  ['/a/[[:alpha:]/b/]', { segments: ['a'] }],
  ['/a/\\h', { segments: ['a'], depth: 2 }],
  ...['/a/?b', '/a|/b'].map((other) => [other, { segments: [] }]),
] as [string, object][])('every path that matches %s has %j', (pattern, outline) => {
  expect(outlineOf(RulePattern.of(pattern))).toEqual(outline);
});

const candidateOf = (request: object) =>
  toCandidate(pactOf([interaction('x', request)]).interactions[0] as HttpInteraction);

test('many on one path leave one family to judge', () => {
  const requests = Array.from({ length: 20 }, (_, n) => [
    post({ kind: `k${n}`, id: n }, { $: rule('type'), '$.kind': rule('equality') }),
    { ...ANY_ID, path: `/a/${n}` },
    { path: `/b/1/c${n}`, matchingRules: { path: regex(`/b/[^/]+/c${n}`) } },
    { query: `q=${n}` },
    { headers: { Tenant: `t${n}` } },
  ]);
  const families = new CandidateIndex(requests.flat().map(candidateOf));
  const asked = [
    sent('POST /a', {}, { kind: 'k7', id: 0 }),
    sent('GET /a/500'),
    sent('GET /b/2/c7'),
    sent('GET /a?q=7'),
  ];
  for (const request of [...asked, sent('GET /a', { tenant: 't7' })]) {
    expect(families.possibleFor(traitsOf(request, Content.of(request), families.formats))).toHaveLength(1);
  }
});

describe('the short cuts agree with comparing the request with every interaction', () => {
  const one = fc.constantFrom;
  const anyRule = one(
    ...[rule('type'), rule('type'), rule('equality'), regex('[a1]'), rule('number'), rule('type', { min: 1 })],
    ...[rule('values'), rule('include', { value: 'a' }), rule('eachValue', { rules: [{ match: 'type' }] })],
    { combine: 'OR', matchers: [{ match: 'equality' }, { match: 'regex', regex: 'b' }] },
  );
  const rulesAt = (...keys: string[]) => fc.dictionary(one(...keys), anyRule, { maxKeys: 2 });
  const leaf = one<unknown>('a', 'b', '1', 1, 2, null, true);
  const text = one('a', 'b', '1', 'A', 'a,b', 'a, b', '"a"', 'a b');
  const json = fc.record({ k: leaf, o: fc.record({ k: leaf }), l: fc.array(leaf, { maxLength: 2 }) });
  const form = { 'Content-Type': 'application/x-www-form-urlencoded' };
  const paths = one('/a/1', '/a/2', '/b/1', '/a/1/', '/A/1', '/a/%31', '/x/a/1', '/a%2F1');
  const pathRule = one(rule('type'), rule('equality'), rule('include', { value: '/1' }), undefined);
  const patterns = one('/a/\\d', '^/a/.*$', '/a/1|/b/1', '(?i)/a/1', '/(a|b)/1/?', '.*/a/1', '/a/[^/]+').map(regex);
  const pairOf = (example: fc.Arbitrary<object>, matchingRules: fc.Arbitrary<object>) =>
    fc.tuple(fc.array(example, { minLength: 3, maxLength: 3 }), matchingRules);
  const withChange = fc
    .tuple(json, fc.array(fc.tuple(json, one('k', 'o', 'l')), { minLength: 3, maxLength: 3 }))
    .map(([base, changes]) => changes.map(([other, key]) => post({ ...base, [key]: other[key] })));

  test.each([
    ['path', pairOf(fc.record({ path: paths }), fc.record({ path: fc.oneof(patterns, pathRule) }))],
    [
      'query',
      pairOf(
        fc.record({ query: fc.record({ q: fc.array(text, { minLength: 1, maxLength: 2 }) }) }),
        fc.record({ query: rulesAt('q', 'Q', '$.q', 'q[0]', '*') }),
      ),
    ],
    [
      'header',
      pairOf(
        fc.record({ headers: fc.record({ H: text }) }),
        fc.record({ header: rulesAt('H', 'h', '$.H', 'H[0]', '*') }),
      ),
    ],
    [
      'form',
      pairOf(
        text.map((value) => ({ method: 'POST', headers: form, body: `f=${encodeURIComponent(value)}` })),
        fc.record({ body: rulesAt('$', '$.f', '$.*', '$.f[0]', 'f') }),
      ),
    ],
    [
      'JSON',
      fc.tuple(
        withChange,
        fc.record({ body: rulesAt('$', '$.k', '$.*', '$.o', '$.o.k', '$.*.k', '$.o[*]', '$.l', '$.l[*]', '$.l[1]') }),
      ),
    ],
  ])('on the %s', async (_, cases: fc.Arbitrary<[object[], object]>) => {
    const property = fc.asyncProperty(cases, async ([[actual, ...examples], matchingRules]) => {
      const { request } = candidateOf(actual).interaction;
      const expected = examples.map((example) => ({ ...example, matchingRules }));
      const accepted = [];
      for (const [index, one] of expected.entries()) {
        try {
          if (matchRequest(candidateOf(one).expected, request).mismatches.length === 0) accepted.push(`${index}`);
        } catch (error) {
          // The stub skips an interaction whose rule does not fit its example.
          if (error.code !== 'not-judged') throw error;
        }
      }
      const stub = new Stub([pactOf(expected.map((one, index) => interaction(`${index}`, one, {}, `${index}`)))]);
      for (const name of ['0', '1']) expect(Boolean(await stub.match(request, [name]))).toBe(accepted.includes(name));
    });
    await fc.assert(property, { seed: seedOr(1), numRuns: runs(400) });
  });
});
