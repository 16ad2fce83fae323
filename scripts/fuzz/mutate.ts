import * as fc from 'fast-check';
import { ExactNumber, isObject, parseJson, stringifyJson, type Json } from '../../src/support/json';
import type { ValuePath } from '../../src/support/json-path';
import { groupBy } from '../../src/support/lists';

const KEYS = ['__proto__', 'constructor', 'toString', 'length', '', '*', '$', "a'b", '0', '$ref', '<<', 'json_class'];

const VALUES: Json[] = [
  ...[null, true, false, 0, -1, 1.5, 1e9, [], {}, [[]], [null], [{}], { a: null }],
  ...['1e999', '-0', '1.0', '9007199254740993'].map((text) => new ExactNumber(text)),
  ...KEYS,
  ...[' ', '\0', '\n', '\ud800', '😀', '%', '%zz', '(', '[', '\\', '{', '{a}{a}', '${', '#', '#/', '$.', '$[', '$..a'],
  ...[
    '$.__proto__.polluted',
    '$.constructor.prototype.polluted',
    '$[999999999]',
    '$.*[*]',
    'a{99999999}',
    'a'.repeat(5000),
  ],
  ...[
    '{"__proto__":{"polluted":1}}',
    '{"constructor":{"prototype":{"polluted":1}}}',
    '{"toString":1,"valueOf":1}',
    '{"$ref":"#"}',
  ].map((text) => parseJson(text, 'A value')),
  parseJson(`${'['.repeat(80)}${']'.repeat(80)}`, 'A value'),
];

const TOKENS = [
  ...'{}[]",:\\-.e01 \n\t\r\0&*!|>#%?=\'\ufeff\u00a0\u2028',
  ...[
    'null',
    '1e999',
    '\\u',
    '\\ud800',
    '&a ',
    '*a',
    '<<: ',
    '---\n',
    '!!binary ',
    '? ',
    '- ',
    '__proto__',
    '['.repeat(3000),
  ],
];

/** Evenly spread, where fast-check would favour the ends of the range. */
export const choice = fc.noBias(fc.nat(2 ** 24));

export function pick<T>(list: readonly T[], index: number): T {
  return list[index % list.length] as T;
}

function nodesOf(value: Json, at: ValuePath = []): { at: ValuePath; value: Json }[] {
  const members = Array.isArray(value) ? [...value.entries()] : isObject(value) ? Object.entries(value) : [];
  return [{ at, value }, ...members.flatMap(([key, member]) => nodesOf(member, [...at, key]))];
}

type Member = [key: string | number, value: Json];

/** A copy in which the member at a place has given way to none, one or several. */
export function replaced(value: Json, [step, ...rest]: ValuePath, change: (member: Member) => Member[]): Json {
  if (step === undefined) return change(['', value])[0]?.[1] ?? null;
  const members: Member[] = Array.isArray(value) ? [...value.entries()] : Object.entries(value ?? {});
  const changed = members.flatMap(([key, member]): Member[] => {
    if (key !== step) return [[key, member]];
    return rest.length === 0 ? change([key, member]) : [[key, replaced(member, rest, change)]];
  });
  return Array.isArray(value) ? changed.map(([, member]) => member) : Object.fromEntries(changed);
}

/** Seeds with a few values or keys changed, often to those of another seed, so that much of the result still reads. */
export function mutatedValues(seeds: readonly Json[]): fc.Arbitrary<Json> {
  const donors = seeds.flatMap((seed) => nodesOf(seed)).map(({ at, value }): Member => [at.at(-1) ?? '', value]);
  const groups = groupBy(donors, ([key]) => key);
  const byKey = [...groups.values()];
  const changes: ((member: Member, n: number) => Member[])[] = [
    () => [],
    ([key], n) => [[key, pick(VALUES, n)]],
    ([key], n) => [[key, pick(VALUES, n)]],
    ([key], n) => [[key, pick(donors, n)[1]]],
    ([key], n) => [pick(groups.get(key) ?? [[key, null]], n)],
    ([, value], n) => [[pick(KEYS, n), value]],
    ([key, value]) => [[key, [value]]],
    ([key, value], n) => [[key, typeof value === 'string' ? value + pick(TOKENS, n) : stringifyJson(value)]],
    (member, n) => [member, [pick(KEYS, n), member[1]]],
    (member, n) => [member, pick(pick(byKey, n), n >> 8)],
    (member, n) => [member, [pick(pick(byKey, n), 0)[0], pick(VALUES, n >> 8)]],
  ];
  return fc
    .tuple(choice, fc.array(fc.tuple(choice, choice, choice), { maxLength: 3 }))
    .map(([seed, edits]) =>
      edits.reduce(
        (value, [where, how, n]) =>
          replaced(value, pick(nodesOf(value), where).at, (member) => pick(changes, how)(member, n)),
        pick(seeds, seed),
      ),
    );
}

/** Texts as bytes, with a few of them flipped, cut, repeated or added. */
export function mutatedBytes(texts: fc.Arbitrary<string>): fc.Arbitrary<Buffer> {
  const changes: ((rest: Buffer, n: number) => Uint8Array[])[] = [
    (rest, n) => [rest.subarray(1 + (n % 8))],
    (rest, n) => [Buffer.from(pick(TOKENS, n)), rest],
    (rest, n) => [Buffer.from(pick(TOKENS, n)), rest.subarray(1)],
    (rest, n) => [Buffer.of((rest[0] ?? 0) ^ (1 << (n % 8))), rest.subarray(1)],
    (rest, n) => [rest.subarray(0, n % 60), rest],
    () => [],
  ];
  const edits = fc.array(fc.tuple(choice, choice, choice), { minLength: 1, maxLength: 3 });
  return fc.tuple(texts, edits).map(([text, list]) =>
    list.reduce((bytes, [where, how, n]) => {
      const at = where % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, at), ...pick(changes, how)(bytes.subarray(at), n)]);
    }, Buffer.from(text)),
  );
}

/** Mostly the texts as they are, since few survive damage to their bytes. */
export function sometimesDamaged(texts: fc.Arbitrary<string>): fc.Arbitrary<Buffer> {
  return fc.oneof({ weight: 3, arbitrary: texts.map((text) => Buffer.from(text)) }, mutatedBytes(texts));
}

/** Below these, keys are the user's own. */
const USER_DATA = [
  'content',
  'example',
  'params',
  'headers',
  'query',
  'metadata',
  'metaData',
  'const',
  'enum',
  'x-catch',
];

/** Pairs of a seed and its twin, in which one key of the format has a letter dropped, doubled or in the other case. */
export function typos(seeds: readonly Json[], isOwnKey: (at: ValuePath) => boolean): fc.Arbitrary<Buffer> {
  const slips = [() => '', (letter: string) => letter + letter, (letter: string) => letter.toUpperCase()];
  return fc.tuple(choice, choice, choice, choice).map(([index, where, position, how]) => {
    const seed = pick(seeds, index);
    const keys = nodesOf(seed).filter(
      ({ at }) =>
        typeof at.at(-1) === 'string' &&
        isOwnKey(at) &&
        !at.slice(0, -1).some((key) => USER_DATA.includes(String(key))),
    );
    const twin = replaced(seed, pick(keys, where).at, ([key, value]) => {
      const letters = [...String(key)];
      return [
        [letters.map((one, i) => (i === position % letters.length ? pick(slips, how)(one) : one)).join(''), value],
      ];
    });
    return Buffer.from(stringifyJson([seed, twin]));
  });
}
