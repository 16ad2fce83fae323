import { own } from '../../../support/json';
import { ANY_ITEM, ANY_KEY } from '../../../support/json-path';
import { escapeRegex } from '../../pact/rules';
import { matching } from '../coded-formats';
import type { CarriedSchema, JsonSchema, Step } from '../json-schema';
import { both, NOTHING, objectOf, oneOfValues } from '../json-schema';
import { AFTER_TRANSFORM } from '../layer';
import type { Translated } from './walk';
import { carry, itemCount, recordOf, unitLength, withOrderedChecks, type ConversionContext } from './walk';

/** A schema or an action of Valibot's, as far as it is read here. Each kind has only some of these fields. */
export interface Valibot extends Record<'wrapped' | 'item' | 'key' | 'value' | 'rest', Valibot> {
  kind: string;
  type: string;
  pipe?: Valibot[];
  entries: Record<string, Valibot>;
  items: Valibot[];
  options: Valibot[];
  literal: unknown;
  requirement: unknown;
  default?: unknown;
  fallback?: unknown;
  getter(input: unknown): Valibot;
}

/** `@valibot/to-json-schema` does not serve: it refuses flags and transforms, and does not say where it dropped one. */
export function fromValibot(root: Valibot): CarriedSchema {
  return carry(root, convert);
}

function convert(schema: Valibot, context: ConversionContext<Valibot>): JsonSchema {
  const [first, ...actions] = schema.pipe ?? [];
  const base = first ? context.convert(first) : convertType(schema, context);
  // A pipe has the fields of its first schema, a fallback among them.
  const hasFallback = schema.fallback !== undefined && schema.fallback !== first?.fallback;
  const checked = withOrderedChecks(base, actions, (action) => translate(action, schema.type, context));
  return hasFallback ? { 'x-catch': checked } : checked;
}

function convertType(schema: Valibot, context: ConversionContext<Valibot>): JsonSchema {
  const { type } = schema;
  switch (type) {
    case 'string':
    case 'number':
    case 'boolean':
    case 'null':
      return { type };
    case 'any':
    case 'unknown':
      return {};
    case 'literal':
      return oneOfValues([schema.literal]);
    case 'picklist':
    case 'enum':
      return oneOfValues(schema.options);
    case 'object':
    case 'loose_object':
    case 'strict_object':
    case 'object_with_rest': {
      const fields = Object.entries(schema.entries);
      const others =
        type === 'strict_object'
          ? false
          : type === 'object_with_rest'
            ? context.convert(schema.rest, ANY_KEY)
            : type === 'loose_object'
              ? {}
              : undefined;
      return objectOf(
        fields.map(([key, field]) => [key, context.convert(field, key)]),
        fields.filter(([, field]) => !mayBeAbsent(field)).map(([key]) => key),
        others,
      );
    }
    case 'record':
      return recordOf(context.convert(schema.key, ANY_KEY), context.convert(schema.value, ANY_KEY));
    case 'array':
      return { type: 'array', items: context.convert(schema.item, ANY_ITEM) };
    case 'tuple':
    case 'loose_tuple':
    case 'strict_tuple':
    case 'tuple_with_rest':
      return convertTuple(schema, context);
    case 'union':
    case 'variant':
      return { anyOf: schema.options.map((option) => context.convert(option)) };
    case 'intersect':
      return { allOf: schema.options.map((option) => context.convert(option)) };
    case 'nullable':
    case 'nullish':
      return { anyOf: [{ type: 'null' }, context.convert(schema.wrapped)] };
    case 'non_nullable':
    case 'non_nullish':
      return both(context.convert(schema.wrapped), { not: { type: 'null' } });
    case 'optional':
    case 'exact_optional':
    case 'undefinedable':
    case 'non_optional':
      return context.convert(schema.wrapped);
    case 'lazy':
      if (schema.getter.length === 0) return context.convert(schema.getter(undefined));
      context.unchecked('a schema that is chosen by the value');
      return {};
    default:
      if (NO_JSON.includes(type)) return NOTHING;
      context.unchecked(`a ${type} schema`);
      return {};
  }
}

const NO_JSON = [
  'never',
  'undefined',
  'void',
  'bigint',
  'date',
  'map',
  'set',
  'nan',
  'symbol',
  'blob',
  'file',
  'function',
  'promise',
];

function mayBeAbsent({ type, fallback }: Valibot): boolean {
  return ['optional', 'exact_optional', 'nullish'].includes(type) || fallback !== undefined;
}

/** An item that is not there is read as undefined. */
function convertTuple({ type, items, rest }: Valibot, context: ConversionContext<Valibot>): JsonSchema {
  const takesNothing = (item: Valibot): boolean =>
    (mayBeAbsent(item) && item.type !== 'exact_optional') || ['any', 'unknown', 'undefinedable'].includes(item.type);
  return {
    type: 'array',
    ...(items.length > 0 && { prefixItems: items.map((item, index) => context.convert(item, index)) }),
    ...(type === 'tuple_with_rest' && { items: context.convert(rest, ANY_ITEM) }),
    ...itemCount(
      items.findLastIndex((item) => !takesNothing(item)) + 1,
      type === 'strict_tuple' ? items.length : Infinity,
    ),
  };
}

const STEPS: Record<string, Step> = { trim: 'trim', to_lower_case: 'toLowerCase', to_upper_case: 'toUpperCase' };
const BOUNDS: Record<string, string> = {
  min_value: 'minimum',
  max_value: 'maximum',
  gt_value: 'exclusiveMinimum',
  lt_value: 'exclusiveMaximum',
};

/** `subject` is the type of the schema at the start of the pipe. */
function translate(action: Valibot, subject: string, context: ConversionContext<Valibot>): Translated {
  const { kind, type } = action;
  if (kind === 'metadata' || ['brand', 'flavor', 'readonly'].includes(type)) return {};
  if (kind !== 'validation') {
    const step = subject === 'string' ? own(STEPS, type) : undefined;
    if (step === undefined) context.unchecked(kind === 'schema' ? 'the schema after a pipe' : AFTER_TRANSFORM);
    return { step: step ?? 'opaque' };
  }
  const keywords =
    subject === 'number'
      ? numberKeywords(action)
      : (lengthKeywords(action, subject) ?? (subject === 'string' ? textKeywords(action) : undefined));
  if (keywords === undefined) context.unchecked(type.endsWith('check') ? 'a refinement' : `a ${type} check`);
  return { keywords };
}

function numberKeywords({ type, requirement }: Valibot): JsonSchema | undefined {
  if (type === 'finite') return {};
  if (type === 'integer') return { type };
  if (type === 'safe_integer')
    return { type: 'integer', minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER };
  if (type === 'multiple_of' && Number.isInteger(requirement)) return { multipleOf: Number(requirement) };
  const bound = own(BOUNDS, type);
  return bound && Number.isFinite(requirement) ? { [bound]: requirement } : undefined;
}

function lengthKeywords({ type, requirement }: Valibot, subject: string): JsonSchema | undefined {
  const size = Number(requirement);
  const range = own<[number, number]>(
    {
      min_length: [size, Infinity],
      max_length: [0, size],
      length: [size, size],
      non_empty: [1, Infinity],
      empty: [0, 0],
    },
    type,
  );
  if (range === undefined || !['string', 'array'].includes(subject)) return undefined;
  return (subject === 'string' ? unitLength : itemCount)(...range);
}

function textKeywords({ type, requirement }: Valibot): JsonSchema | undefined {
  // By its tag, since a test runner may have made it in another realm.
  if (Object.prototype.toString.call(requirement) === '[object RegExp]')
    return { ...(type !== 'regex' && { format: type }), ...matching(requirement as RegExp) };
  if (type === 'url') return { format: type, 'x-format': { name: type } };
  const text = escapeRegex(String(requirement));
  const pattern = own({ starts_with: `^${text}`, ends_with: `${text}$`, includes: text }, type);
  return pattern === undefined ? undefined : { pattern };
}
