import { existsSync } from 'node:fs';
import { graphql, jsonString, schema } from 'handfast';
import * as z from 'zod';
import { fromZod } from '../../src/core/schema/from-zod';
import { shapeOf } from '../../src/core/schema/shape';
import { Validator } from '../../src/core/schema/validator';
import { variantsOf } from '../../src/core/schema/variants';
import { record } from '../support/recording';

function recordExamples(zod, examples: [path: string, example: unknown, status?: number][], options = {}) {
  return record(async (api) => {
    for (const [index, [path, example, status = 200]] of examples.entries()) {
      await api
        .interaction(`example ${index}`)
        .request({ method: 'GET', path })
        .response({ status, body: schema(zod, example) })
        .run(({ url }) => fetch(url + path));
    }
  }, options);
}

async function notShown(zod, examples: Parameters<typeof recordExamples>[1]) {
  const { outcome } = await recordExamples(zod, examples);
  return Object.fromEntries(outcome['variants'].map(({ operation, details }) => [operation, details]));
}

const Order = z.object({
  note: z.string().nullable(),
  tags: z.array(z.string()).optional(),
  lines: z.array(z.int()).min(1),
  status: z.enum(['new', 'other']).catch('other'),
  payment: z.discriminatedUnion('type', [z.object({ type: z.literal('card') }), z.object({ type: z.literal('cash') })]),
});
const order = { note: 'a', tags: ['a'], lines: [1], status: 'new', payment: { type: 'card' } };
const opposite = { ...order, note: null, tags: [], payment: { type: 'cash' } };

test('lists what is absent, null, empty or another arm in no interaction', async () => {
  expect(await notShown(Order, [['/orders/1', order]])).toEqual({
    'GET /orders/{id}': ['$.tags absent', '$.note null', '$.tags empty', '$.payment as the arm with "type": "cash"'],
  });
});

test('lists an optional field that never appears, which the provider could rename unnoticed', async () => {
  expect(await notShown(z.object({ tags: z.string().optional() }), [['/', {}]])).toEqual({
    'GET /': ['$.tags present'],
  });
});

test('the interactions of one operation add up, and those of another do not count', async () => {
  const found = await notShown(Order, [
    ['/orders/1', order],
    ['/orders/2', opposite],
    ['/orders/3', { ...order, tags: undefined }],
    ['/latest', order],
  ]);
  expect(Object.keys(found)).toEqual(['GET /latest']);
});

test('an error envelope may show its variants on any operation', async () => {
  const Problem = z.object({ detail: z.string().optional() });
  expect(
    await notShown(Problem, [
      ['/a', {}, 404],
      ['/b', { detail: 'x' }, 422],
    ]),
  ).toEqual({});
});

test('a recursive schema can be covered by a finite example', async () => {
  const Tree = z.object({
    get children() {
      return z.array(Tree);
    },
    get next() {
      return Tree.nullable();
    },
  });
  const leaf = { children: [], next: null };
  expect(await notShown(Tree, [['/', { children: [leaf], next: leaf }]])).toEqual({});
  expect(await notShown(Tree, [['/', leaf]])).toEqual({ 'GET /': ['$.children with items', '$.next not null'] });
});

test('requireVariants writes nothing while one is missing', async () => {
  const { outcome, file } = await recordExamples(Order, [['/', order]], { requireVariants: true });
  expect(outcome.result).toBe('variants-missing');
  expect(existsSync(file)).toBe(false);
});

describe('a GraphQL response', () => {
  const query = graphql('{ me { name } }');
  const recordAnswer = (body: unknown) =>
    record(
      (api) =>
        api
          .interaction('me')
          .request({ method: 'POST', path: '/graphql', body: query })
          .response({ status: 200, body })
          .run(({ url }) =>
            fetch(`${url}/graphql`, {
              method: 'POST',
              headers: { 'Content-Type': 'application/json' },
              body: JSON.stringify(query),
            }),
          ),
      { requireVariants: true },
    );
  const me = { data: { me: { name: 'Ada' } } };

  test('owes no variant for the errors that Handfast rules out', async () => {
    const { outcome, read } = await recordAnswer(me);
    expect(outcome).toMatchObject({ result: 'written', variants: [] });
    expect(read().interactions[0].comments.handfast.response[0].schema.properties).toHaveProperty('errors');
  });

  test("owes one for the errors that the consumer's own schema allows", async () => {
    const Answer = z.object({ data: z.unknown(), errors: z.array(z.string()).optional() });
    const { outcome } = await recordAnswer(schema(Answer, me));
    expect(outcome.result).toBe('variants-missing');
    expect(outcome['variants'][0].details).toContain('$.errors present');
  });
});

test('a schema inside jsonString() has variants and unchecked parts like any other', async () => {
  const Event = z.object({ note: z.string().optional(), id: z.int().refine((id) => id > 0) });
  const { outcome } = await record((api) =>
    api
      .interaction('an event')
      .message({ contents: { Message: jsonString(schema(Event, { id: 1 })) } })
      .run(() => undefined),
  );
  expect(outcome).toMatchObject({
    variants: [{ details: ['$.Message.note present'] }],
    unchecked: [{ details: ['$.Message.id (a refinement)'] }],
  });
});

const maybe = () => z.object({ a: z.int().optional() });

// prettier-ignore
test.each([
  ['a position of a tuple', z.tuple([maybe()]), [{}], ['$[0].a present']],
  ['an item of a list', z.array(maybe()).min(1), [{}], ['$[*].a present']],
  ['a tuple with a rest', z.tuple([z.int().optional()], z.int()), [1, 1], ['$ empty']],
  ['a list that must be empty', z.array(z.int()).max(0), [], []],
  ['a nullable list that must have items', z.array(z.int()).min(1).nullable(), [1], ['$ null']],
  ['a field that must be absent', z.object({ a: z.never().optional() }), {}, []],
  ['a nullable object', maybe().nullable(), {}, ['$ null', '$.a present']],
  ['an arm of a union', z.union([z.string(), maybe(), z.null()]), {}, ['$ as a string', '$ null', '$(arm 2).a present']],
])('names the variants that %s lacks', (_, zod, example, lacking) => {
  const variants = variantsOf(shapeOf(Validator.of(fromZod(zod).schema), example), '$');
  expect(variants.filter(({ isShown }) => !isShown).map(({ label }) => label)).toEqual(lacking);
});
