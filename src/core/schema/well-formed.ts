import { isObject, own, type Json, type JsonObject } from '../../support/json';
import { DEFINITIONS } from './json-schema';

const MAX_APPLIED = 100_000;
const MAX_LEVELS = 1000;

type Test = (value: Json) => boolean;

const isText: Test = (value) => typeof value === 'string';
const isSchema: Test = (value) => isObject(value) || typeof value === 'boolean';
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
const isPattern: Test = (value) => isObject(value) && isText(value.source ?? null) && isText(value.flags ?? '');

const ONE = ['not', 'items', 'additionalProperties', 'propertyNames', 'x-catch'];
const COMBINED = ['allOf', 'anyOf', 'oneOf'];
const LISTED = [...COMBINED, 'prefixItems'];
const NAMED = ['$defs', 'properties', 'patternProperties'];

const KINDS: [keywords: string[], wanted: string, test: Test][] = [
  [ONE, 'a schema', isSchema],
  [LISTED, 'a list of schemas', listOf(isSchema)],
  [NAMED, 'an object of schemas', (value) => isObject(value) && Object.values(value).every(isSchema)],
  [['$ref', 'format', 'pattern'], 'a string', isText],
  [['type'], 'the name of a type', (value) => [value].flat().every(isText)],
  [['required'], 'a list of names', listOf(isText)],
  [['enum'], 'a list', Array.isArray],
  [['x-pattern'], 'a source and flags', isPattern],
  [
    ['x-format'],
    'a format with a name',
    (value) =>
      isObject(value) &&
      isText(value.name ?? null) &&
      [value.protocol, value.hostname].every((one) => one === undefined || isPattern(one)),
  ],
  [
    ['x-after'],
    'steps and a schema',
    (value) => isObject(value) && listOf(isText)(value.steps ?? null) && isObject(value.schema),
  ],
];

/** Throws where a schema from a file would crash or hang the code that walks it. Ajv refuses the rest. */
export function checkWellFormed(root: JsonObject): void {
  const applied = new Map<JsonObject, number | 'open'>();

  /** How many parts apply to one and the same value. References can double that at each step. */
  const countApplied = (schema: Json | undefined, level: number): number => {
    if (!isObject(schema)) return 1;
    const known = applied.get(schema);
    if (known === 'open') throw new Error('it refers to itself without end');
    if (known !== undefined) return known;
    if (level > MAX_LEVELS) throw new Error(`its references go more than ${MAX_LEVELS} levels deep`);
    applied.set(schema, 'open');
    const parts = [
      ...COMBINED.flatMap((key) => schema[key] ?? []),
      schema.not,
      afterOf(schema),
      targetOf(schema, root),
    ];
    const count = parts.reduce<number>(
      (sum, part) => sum + (part === undefined ? 0 : countApplied(part, level + 1)),
      1,
    );
    if (count > MAX_APPLIED) throw new Error(`more than ${MAX_APPLIED} of its parts apply to one value`);
    applied.set(schema, count);
    return count;
  };
  for (const part of checkedParts(root)) countApplied(part, 0);
}

function checkedParts(schema: Json | undefined): JsonObject[] {
  if (!isObject(schema)) return [];
  for (const [keyword, value] of Object.entries(schema)) {
    const [, wanted, test] = KINDS.find(([keywords]) => keywords.includes(keyword)) ?? [];
    if (test?.(value) === false) throw new Error(`"${keyword}" must be ${wanted}`);
  }
  const inner = [
    ...[...ONE, ...LISTED].flatMap((key) => schema[key] ?? []),
    ...NAMED.flatMap((key) => Object.values<Json>((schema[key] ?? {}) as JsonObject)),
    afterOf(schema),
  ];
  return [schema, ...inner.flatMap(checkedParts)];
}

function afterOf({ 'x-after': after }: JsonObject): Json | undefined {
  return isObject(after) ? after.schema : undefined;
}

function targetOf({ $ref }: JsonObject, { $defs }: JsonObject): Json | undefined {
  if (typeof $ref !== 'string') return undefined;
  const target =
    $ref.startsWith(DEFINITIONS) && isObject($defs) ? own($defs, $ref.slice(DEFINITIONS.length)) : undefined;
  if (target === undefined) throw new Error(`"$ref" names ${JSON.stringify($ref)}, which is not in its "$defs"`);
  return target;
}
