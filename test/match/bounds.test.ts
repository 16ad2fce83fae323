import * as z from 'zod';
import { spend, withinBudget } from '../../src/core/match/budget';
import { matchResponse, responseTree } from '../../src/core/match/response';
import { jsonBody } from '../../src/core/pact/body';
import { compileResponse } from '../../src/record/template/compile-http';
import { schema } from '../../src/record/template/schema';
import * as timeLimit from '../../src/support/time-limit';
import { all, judgeResponse, regex } from './support';

afterEach(() => jest.restoreAllMocks());

function judgeBySchema(zod: z.ZodType, example: unknown, sent: unknown) {
  const { response, checks } = compileResponse({ status: 200, body: schema(zod, example) });
  return matchResponse(responseTree(response, { checks }), {
    status: 200,
    headers: response.headers,
    body: jsonBody(sent),
  });
}

/** So that work with no end is stopped at once. */
function shortenTimeLimit() {
  const { withinTimeLimit } = timeLimit;
  return jest.spyOn(timeLimit, 'withinTimeLimit').mockImplementation((_, work) => withinTimeLimit(50, work));
}

describe('a recursive union', () => {
  const nested = (depth: number, kind = 'd') => ({
    children: depth === 0 ? [] : [nested(depth - 1, kind)],
    kind: depth === 0 ? kind : 'd',
  });
  // The children come before the tag, which is the worst order.
  const armsOf = (self: () => z.ZodType) =>
    [...'abcd'].map((kind) => z.object({ children: z.array(z.lazy(self)), kind: z.literal(kind) }));
  const Tagged = z.discriminatedUnion(
    'kind',
    armsOf(() => Tagged),
  );
  const Plain = z.union(armsOf(() => Plain));

  // With work that multiplied at each level, these would run into the budget, and throw.
  test.each([Tagged, Plain])('picks its arm by the tag, 40 levels deep', (zod) => {
    const sent = (kind: string) => ({ kind: 'd', children: [nested(0), nested(39, kind)] });
    expect(judgeBySchema(zod, nested(1), sent('a')).mismatches).toEqual([]);
    expect(judgeBySchema(zod, nested(1), sent('x')).mismatches).toMatchObject([
      { code: 'breaks-schema', path: `$.children[1]${'.children[0]'.repeat(39)}.kind` },
    ]);
  });

  test('with no tag is given up, and is no pass', () => {
    const Untagged = z.union(
      [...'abcd'].map((key) => z.object({ next: z.lazy(() => Untagged).optional(), [key]: z.string().optional() })),
    );
    const deep = (depth: number) => ({ next: depth === 0 ? 'bad' : deep(depth - 1) });
    judgeBySchema(Untagged, {}, {});
    shortenTimeLimit();
    expect(() => judgeBySchema(Untagged, {}, deep(40))).toThrow(expect.objectContaining({ code: 'too-complex' }));
  });
});

test('many values under a pattern with no bound share one timer', () => {
  const timer = jest.spyOn(timeLimit, 'withinTimeLimit');
  const body = { $: all('type'), '$[*]': all(regex('(a+)+')) };
  const { mismatches } = judgeResponse(
    { body: ['a'], matchingRules: { body } },
    { body: JSON.stringify(Array(500).fill('a'.repeat(40))) },
  );
  expect([mismatches, timer.mock.calls.length]).toEqual([[], 1]);
});

test('a pattern that has no end is named', () => {
  shortenTimeLimit();
  const judge = () =>
    judgeResponse(
      { body: ['a'], matchingRules: { body: { '$[0]': all(regex('(a+)+')) } } },
      { body: `["${'a'.repeat(60)}!"]` },
    );
  expect(judge).toThrow(
    expect.objectContaining({ code: 'slow-pattern', message: expect.stringContaining('/(a+)+/ took more than 5 s') }),
  );
});

test('work that swallows the call for a timer is started again all the same', () => {
  const work = () => {
    try {
      spend(Infinity);
      return 'judged';
    } catch {
      return 'swallowed';
    }
  };
  expect(withinBudget(0, work)).toBe('judged');
});

test('100 mismatches are kept, and the rest are counted', () => {
  const sent = Array(30_000).fill('x');
  const byRules = judgeResponse(
    { body: [1], matchingRules: { body: { $: all('type') } } },
    { body: JSON.stringify(sent) },
  );
  for (const { mismatches, more } of [byRules, judgeBySchema(z.array(z.number()), [1], sent)])
    expect([mismatches.length, more]).toEqual([100, 29_900]);
});

test('a mismatch holds neither a long key nor a large value', () => {
  const body = JSON.stringify({
    ['k'.repeat(100_000)]: { big: 'x'.repeat(1e6), many: Array(1e5).fill(1) },
    list: Array(1e5).fill('…'),
  });
  const { mismatches } = judgeResponse({ body: { a: 1 }, matchingRules: { body: { $: all('values') } } }, { body });
  expect(mismatches).toHaveLength(2);
  expect(JSON.stringify(mismatches).length).toBeLessThan(20_000);
});
