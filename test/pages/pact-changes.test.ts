import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { renderChanges } from '../../src/broker/pacts/pages/documentation/changes';
import { align } from '../../src/support/align';
import type { Json } from '../../src/support/json';
import { runs, seedOr } from '../support/search';
import { interaction, pactText, rule } from '../verify/support';
import { answering, expectAll, JSON_TYPE, wordsOf } from './pact-support';

function changesOf(before: object[], after: object[], versions = ['3.0.0', '3.0.0']) {
  const [older = '', newer = ''] = [before, after].map((all, index) => pactText(all, { version: versions[index] }));
  const { counts, cards } = renderChanges({ before: older, after: newer, slice: { offset: 0, limit: 25 } });
  const places = [...cards.matchAll(/<div class="diff">\s*<p>(.*?)<\/p>/gs)].map(([, line = '']) =>
    wordsOf(line).trim(),
  );
  return { counts, places, words: wordsOf(cards) };
}

const placesFor = (before: unknown, after: unknown, more?: object): string[] =>
  changesOf([answering('a', before, more)], [answering('a', after, more)]).places;

const inXml = (body: string, matchingRules = {}): object =>
  interaction('a', { response: { headers: { 'Content-Type': 'application/xml' }, body, matchingRules } });

describe('a change is shown alone', () => {
  test.each([300, 20_000])('in a body of %i fields', (count) => {
    const fields = Object.fromEntries(Array.from({ length: count }, (_, index) => [`field${index}`, index]));
    expect(placesFor(fields, { first: 1, ...fields })).toEqual(['$.first in the response (added)']);
    expect(placesFor(fields, { ...fields, field299: 'x' })).toEqual(['$.field299 in the response']);
  });

  test('where an item is put first, also if every item changes', () => {
    const items = [1, 2, 3].map((id) => ({ id, name: `item ${id}`, currency: 'EUR' }));
    const first = { id: 0, name: 'new', currency: 'EUR' };
    expect(placesFor(items, [first, ...items])).toEqual(['$[0] in the response (added)']);
    expect(placesFor(items, items.slice(1))).toEqual(['$[0] in the response (removed)']);
    expect(placesFor(items, [first, ...items.map((item) => ({ ...item, size: 1 }))])).toEqual([
      '$[0] in the response (added)',
      ...[1, 2, 3].map((index) => `$[${index}].size in the response (added)`),
    ]);
  });

  test('at the end of a long text', () => {
    const [before, after] = ['old', 'new'].map((end) => [answering('a', { text: 'x'.repeat(5000) + end })]);
    expect(changesOf(before!, after!).words).toMatch(/before …x+old" .* after …x+new"/);
  });

  test('in XML, whatever its layout and prefixes', () => {
    const before = '<a:shop xmlns:a="urn:a"><item id="1">Mug</item><item id="2">Cup</item></a:shop>';
    const after = `<b:shop xmlns:b="urn:a">
      <item id='0'>Jug</item> <item id='1'>Mug</item> <item id='2'>Pot</item></b:shop>`;
    expect(changesOf([inXml(before)], [inXml(after)]).places).toEqual([
      "$['b:shop'].item[0] in the response (added)",
      "$['b:shop'].item[2]['#text'] in the response",
    ]);
  });

  test('in bytes of the same size', () => {
    const image = (body: string) => [
      interaction('a', { response: { headers: { 'Content-Type': 'image/png' }, body } }),
    ];
    expect(changesOf(image('/////w=='), image('////AA==')).places).toEqual(['$ in the response (another content)']);
  });

  test('in a rule or a generator that the words do not tell apart', () => {
    const generating = (max: number) => [
      answering('a', { id: 1 }, { generators: { body: { '$.id': { type: 'RandomInt', min: 0, max } } } }),
    ];
    expectAll(changesOf(generating(5), generating(9)).words, ['.max − before 5 + after 9']);
    const ruled = (regex: string) => [
      answering('a', { tags: [] }, { matchingRules: { body: { '$.tags[*]': rule({ match: 'regex', regex }) } } }),
    ];
    expectAll(changesOf(ruled('a+'), ruled('b+')).words, ['− before "a+" + after "b+"']);
  });

  test('without the credential that a rule spells out', () => {
    const signed = (regex: string) => [
      interaction('a', {
        request: {
          headers: { Authorization: 'x' },
          matchingRules: { header: { Authorization: rule({ match: 'include', value: regex }) } },
        },
      }),
    ];
    const { counts, words } = changesOf(signed('first-key'), signed('other-key'));
    expect([counts.changed, words]).toEqual([1, expect.not.stringContaining('-key')]);
  });
});

test.each(['provider_state', 'providerState'])('interactions of one description are paired by their %s', (key) => {
  const given = (state: string, status: number) => ({
    description: 'a request',
    [key]: state,
    request: { method: 'get', path: '/a' },
    response: { status },
  });
  const { counts, places, words } = changesOf(
    [given('there is one', 200), given('there is none', 404), given('it is broken', 500)],
    [given('it is broken', 503), given('there is one', 201)],
  );
  expect(counts).toMatchObject({ changed: 2, removed: 1, added: 0 });
  expect(places).toEqual(['status in the response', 'status in the response']);
  expect(words).toMatch(/Given it is broken status .* 500 .* 503 .* Removed .* Given there is none/);
});

describe('another spelling is no change', () => {
  const v2 = {
    description: 'a',
    providerState: 'a shop',
    request: {
      method: 'get',
      path: '/a%20b',
      query: 'page=1&size=2',
      headers: { accept: 'application/json,text/plain' },
      matchingRules: { '$.query.page[0]': { regex: '\\d+' }, '$.headers.accept': { match: 'type' } },
    },
    response: {
      headers: { 'content-type': 'application/json;charset=UTF-8' },
      body: { items: [{ id: 1 }] },
      matchingRules: { '$.body.items': { min: 1 } },
    },
  };
  const v3 = {
    description: 'a',
    providerStates: [{ name: 'a shop' }],
    request: {
      method: 'GET',
      path: '/a b',
      query: { size: ['2'], page: ['1'] },
      headers: { Accept: 'application/json, text/plain' },
      matchingRules: {
        query: { page: rule({ match: 'regex', regex: '\\d+' }) },
        header: { Accept: rule({ match: 'type' }) },
      },
    },
    response: {
      status: 200,
      headers: { 'Content-Type': 'application/json; charset=utf-8' },
      body: v2.response.body,
      matchingRules: { body: { "$['items']": rule({ match: 'type', min: 1 }) } },
    },
  };
  const body = { content: v2.response.body, contentType: 'application/json', encoded: false };
  const v4 = { ...v3, type: 'Synchronous/HTTP', key: 'abc', pending: false, response: { ...v3.response, body } };
  const message = { description: 'paid', contents: { id: 1 }, metadata: { contentType: JSON_TYPE['Content-Type'] } };

  test.each<[string, object, object, string[]]>([
    ['V2 as V3', v2, v3, ['2.0.0', '3.0.0']],
    ['V3 as V4', v3, v4, ['3.0.0', '4.0']],
    ['a new key', v4, { ...v4, key: 'def' }, ['4.0', '4.0']],
  ])('%s', (_title, before, after, versions) => {
    const { counts, words } = changesOf([before], [after], versions);
    expect([words, counts]).toEqual(['', { changed: 0, added: 0, removed: 0, rewritten: 1, unchanged: 0 }]);
  });

  test('a message that moves to the list of interactions', () => {
    const before = pactText([]).replace('"interactions":[]', `"messages":[${JSON.stringify(message)}]`);
    const moved = { ...message, type: 'Asynchronous/Messages', contents: { content: message.contents } };
    const after = pactText([moved], { version: '4.0' });
    expect(renderChanges({ before, after, slice: { offset: 0, limit: 1 } }).counts).toMatchObject({ rewritten: 1 });
  });

  test('beside a real change', () => {
    const { places } = changesOf([v2], [{ ...v4, pending: true }], ['2.0.0', '4.0']);
    expect(places).toEqual(['pending']);
  });
});

test('a body has a change exactly when it is another value', () => {
  const { value } = fc.letrec<{ value: Json }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(1, 2, '1', null),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('a', 'token'), tie('value'), { noNullPrototype: true }),
    ),
  }));
  const holds = fc.property(value, value, (before, after) => {
    expect(placesFor([before], [after]).length === 0).toBe(isDeepStrictEqual(before, after));
  });
  fc.assert(holds, { seed: seedOr(3), numRuns: runs(200) });
});

test('lining up two lists keeps every item, in its order', () => {
  const list = fc.array(fc.record({ id: fc.nat(6), size: fc.nat(2) }), { maxLength: 8 });
  const holds = fc.property(list, list, (before, after) => {
    const pairs = align(before, after, (item) => item);
    expect([0, 1].map((side) => pairs.flatMap((pair) => pair[side] ?? []))).toEqual([before, after]);
  });
  fc.assert(holds, { seed: seedOr(3), numRuns: runs(200) });
  const [low = [], high = []] = [0, 1000].map((start) => Array.from({ length: 1000 }, (_, index) => start + index));
  expect(align(low, high, (item) => item)).toEqual(low.map((item) => [item, item + 1000]));
});
