/** Random cases for the parts of a request or a response in which every value is text. */
import fc from 'fast-check';
import { asText, type Json } from '../../src/support/json';
import { all, either, type Case, type Medium, type Rule, type Rules } from './cases';
import { leaf, valuesNear } from './leaves';

interface Text {
  example: string;
  rule?: Rule;
  values: fc.Arbitrary<string>;
}

const TYPE = { match: 'type' };
const at = (path: string, rule: Rule | undefined): Rules => (rule ? { [path]: rule } : {});
const caseOf = (medium: Medium, example: Json, rules: Rules, values: fc.Arbitrary<Json>) =>
  values.map((actual): Case => ({ medium, example, rules, actual }));

// Text has no null, and content types are about whole bodies.
const textLeaf = leaf.filter(({ matcher }) => !['null', 'contentType'].includes(matcher?.match));
const text = fc.tuple(textLeaf, fc.option(textLeaf, { freq: 2 }), fc.nat(3)).map(([one, other, roll]): Text => {
  const isPair =
    roll === 0 && one.matcher && other?.matcher && JSON.stringify(one.matcher) !== JSON.stringify(other.matcher);
  return {
    example: asText(one.example),
    rule: isPair ? either(one.matcher, other.matcher) : one.matcher && all(one.matcher),
    values: valuesNear(isPair ? { ...one, near: [...one.near, ...other.near] } : one)
      .map(asText)
      .filter((value) => !/["[{]/.test(value)),
  };
});

export const texts = text.chain(({ example, rule, values }) => caseOf('text', example, at('$', rule), values));

const CODES = [200, 201, 299, 300, 399, 400, 404, 499, 500, 599];
export const statuses = fc
  .constantFrom<[number, Json?]>(
    [200],
    [404],
    [200, 'success'],
    [300, 'redirect'],
    [400, 'clientError'],
    [500, 'serverError'],
    [200, 'nonError'],
    [400, 'error'],
    [200, [200, 404]],
  )
  .chain(([example, status]) => {
    const rules = at('$', status && all({ match: 'statusCode', status }));
    return caseOf('status', example, rules, fc.oneof(fc.constantFrom(...CODES), fc.constantFrom(example, example + 1)));
  });

const MEDIA_TYPES = [
  'text/html',
  'text/plain',
  'Text/HTML',
  'text/html; charset=utf-8',
  'text/html;charset=UTF-8',
  'text/html; charset="utf-8"',
  'text/html; charset=ascii',
  'text/html; level=1; charset=utf-8',
];
const LISTS = ['a, b', 'a,b', 'b, a', 'a', 'a, b, c', 'A, b'];
const plainHeader = (name: string, values: string[]) =>
  fc.tuple(fc.constantFrom(...values), fc.constantFrom(name, name.toLowerCase())).chain(([example, sent]) =>
    caseOf(
      'header',
      { [name]: example },
      {},
      fc.constantFrom(example, ...values).map((value) => ({ [sent]: value })),
    ),
  );

/** HTTP carries no other characters, and no spaces at the ends. */
const fitsHeader = (value: string) => /^[ -~]*$/.test(value) && value === value.trim();

export const headers = fc.oneof(
  {
    weight: 4,
    arbitrary: text.chain(({ example, rule, values }) => {
      const value = values.filter(fitsHeader);
      const sent = fc
        .tuple(fc.constantFrom('a', 'a', 'a', 'a', 'A', 'b'), value)
        .map(([name, one]) => ({ [name]: one }));
      return caseOf('header', { a: example }, at('$.a', rule), sent);
    }),
  },
  // A rule for a header that the example lacks.
  text.chain(({ rule, values }) =>
    caseOf(
      'header',
      { a: 'a' },
      at('$.z', rule),
      values.filter(fitsHeader).map((z) => ({ a: 'a', z })),
    ),
  ),
  fc.oneof(plainHeader('Content-Type', MEDIA_TYPES), plainHeader('Vary', LISTS)),
);

const rarely = (values: fc.Arbitrary<Json>) => fc.oneof({ weight: 7, arbitrary: fc.constant(undefined) }, values);
/** Leaves out the fields that are undefined. */
const fields = (model: Record<string, fc.Arbitrary<Json | undefined>>) =>
  fc.record(model).map((found) => Object.fromEntries(Object.entries(found).filter(([, value]) => value !== undefined)));
const usually = (values: fc.Arbitrary<Json>) => fc.oneof({ weight: 14, arbitrary: values }, fc.constant(undefined));
const keptOr = ({ example, values }: Text) => fc.oneof(fc.constant(example), values);

const namedTexts = (medium: Medium) =>
  fc.tuple(text, text).chain(([a, b]) =>
    caseOf(
      medium,
      { a: a.example, b: b.example },
      { ...at('$.a', a.rule), ...at('$.b', b.rule) },
      fields({
        a: fc.oneof({ weight: 5, arbitrary: keptOr(a) }, fc.tuple(keptOr(a), keptOr(a))),
        b: usually(keptOr(b)),
        z: rarely(fc.constant('1')),
      }),
    ),
  );

export const forms = namedTexts('form');
export const queries = namedTexts('query');

const PATHS = ['/a/7', '/a/77', '/a/b', '/a/7/', '/a/7/b', '/b/a/7', '/A/7', '/a/', '/a/b c', '/a/é', '/a/٣'];
const pathRule = (source: string) => all({ match: 'regex', regex: source });
export const paths = fc
  .constantFrom(
    undefined,
    all(TYPE),
    all({ match: 'include', value: '/7' }),
    ...['^/a/\\d+$', '/a/\\d+', '^/a/[^/]+$', '^/a/[\\w ]+$'].map(pathRule),
  )
  .chain((rule) => caseOf('path', '/a/7', at('$', rule), fc.oneof(fc.constant('/a/7'), fc.constantFrom(...PATHS))));

const element = fc.tuple(text, text, fc.constantFrom(undefined, undefined, all(TYPE))).chain(([id, name, rule]) =>
  caseOf(
    'xml',
    { r: { '@id': id.example, name: { '#text': name.example } } },
    { ...at('$.r', rule), ...at("$.r['@id']", id.rule), ...at("$.r.name['#text']", name.rule) },
    fields({
      r: fields({
        '@id': usually(keptOr(id)),
        '@z': rarely(fc.constant('1')),
        name: usually(fields({ '#text': keptOr(name) })),
        z: rarely(fc.constant({})),
      }),
    }),
  ),
);

const repeated = fc
  .tuple(
    text,
    fc.constantFrom(undefined, all(TYPE), all({ ...TYPE, min: 2 }), all({ ...TYPE, max: 2 })),
    fc.constantFrom('$.r', '$.r.item'),
  )
  .chain(([item, rule, path]) =>
    caseOf(
      'xml',
      { r: { item: Array(2).fill({ '#text': item.example }) } },
      { ...at(path, rule), ...at("$.r.item['#text']", item.rule) },
      fields({ r: fields({ item: fc.array(fields({ '#text': keptOr(item) }), { maxLength: 3 }) }) }),
    ),
  );

export const xmlBodies = fc.oneof(element, repeated);
