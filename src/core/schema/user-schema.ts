/** Which library a user's schema is from, and how to ask that library about a value. */
import type { $ZodObject, $ZodType } from 'zod/v4/core';
import { codedError, messageOf } from '../../support/errors';
import type { Json } from '../../support/json';
import { isObject, own } from '../../support/json';
import { fromJsonSchema } from './from-others/json-schema';
import type { Valibot } from './from-others/valibot';
import { fromValibot } from './from-others/valibot';
import type { Zod3 } from './from-others/zod3';
import { fromZod3 } from './from-others/zod3';
import { fromZod } from './from-zod';
import { isAsyncError, zodCore } from './from-zod/zod-core';
import type { CarriedSchema } from './json-schema';
import { AFTER_TRANSFORM } from './layer';

export interface Issue {
  path?: readonly (PropertyKey | { key: PropertyKey })[];
  message: string;
}

export type Parsed = { value: unknown; issues?: undefined } | { issues: readonly Issue[] } | undefined;

interface Standard {
  vendor: string;
  validate(value: unknown): Parsed | Promise<unknown>;
  jsonSchema?: { input(options: { target: string }): unknown };
}

type Library = 'zod' | 'zod3' | 'valibot' | 'arktype' | 'typebox' | 'standard';

const TYPEBOX_KIND = Symbol.for('TypeBox.Kind');

/** Undefined for what is no schema. */
export function libraryOf(value: unknown): Library | undefined {
  if ((typeof value !== 'object' && typeof value !== 'function') || value === null) return undefined;
  if ('_zod' in value) return 'zod';
  if ('_def' in value && 'safeParse' in value) return 'zod3';
  if ('~standard' in value) {
    const { vendor } = value['~standard'] as Standard;
    return vendor === 'valibot' || vendor === 'arktype' ? vendor : 'standard';
  }
  return '~kind' in value || '~unsafe' in value || TYPEBOX_KIND in value ? 'typebox' : undefined;
}

/** The schema as a pact holds it. */
export function carrySchema(schema: unknown, example: Json): CarriedSchema {
  switch (libraryOf(schema)) {
    case 'zod':
      return fromZod(schema as $ZodType, example);
    case 'zod3':
      return fromZod3(schema as Zod3);
    case 'valibot':
      return fromValibot(schema as Valibot);
    case 'arktype':
      return fromArkType(schema as ArkType);
    case 'typebox':
      return fromTypeBox(schema as object);
    case 'standard':
      return fromStandard(standardOf(schema));
    case undefined:
      throw codedError(
        'not-zod-4',
        'schema() takes a schema of zod, Valibot, ArkType, TypeBox or another Standard Schema library as its first argument. For plain JSON Schema, use jsonSchema().',
      );
  }
}

function standardOf(schema: unknown): Standard {
  return (schema as { '~standard': Standard })['~standard'];
}

function fromStandard({ vendor, jsonSchema }: Standard): CarriedSchema {
  if (jsonSchema === undefined)
    throw codedError(
      'not-zod-4',
      `This schema of ${vendor} cannot give JSON Schema. Convert it with that library, and pass the result to jsonSchema().`,
    );
  const carried = fromJsonSchema(jsonSchema.input({ target: 'draft-2020-12' }));
  // The standard has no way to ask what a converter left out.
  return {
    ...carried,
    unchecked: [...carried.unchecked, { at: [], reason: `whatever ${vendor} leaves out of its JSON Schema` }],
  };
}

interface ArkType {
  json: unknown;
  toJsonSchema(options: object): unknown;
}

function fromArkType(schema: ArkType): CarriedSchema {
  const written = schema.toJsonSchema({
    fallback: ({ base, code }: { base: object; code: string }) => ({ ...base, 'x-lost': code }),
  });
  // ArkType 2 writes a pattern without its flags, which its own description of the type still has.
  const flags = new Map<string, string>();
  JSON.stringify(schema.json, (_, part: unknown) => {
    if (isObject(part) && typeof part.rule === 'string' && typeof part.flags === 'string')
      flags.set(part.rule, part.flags);
    return part;
  });
  const reasons: Record<string, string> = { predicate: 'a refinement', morph: AFTER_TRANSFORM };
  return fromJsonSchema(written, {
    lengthIn: 'units',
    namesFormats: true,
    flagsOf: (pattern) => flags.get(pattern) ?? '',
    hiddenChecks: ({ 'x-lost': code }) =>
      typeof code === 'string' ? [own(reasons, code) ?? `what ArkType calls ${code}`] : [],
  });
}

function fromTypeBox(schema: object): CarriedSchema {
  const hiddenChecks = (part: object): string[] => [
    ...('~refine' in part ? ['a refinement'] : []),
    ...('~codec' in part || Symbol.for('TypeBox.Transform') in part ? [AFTER_TRANSFORM] : []),
  ];
  return fromJsonSchema(
    schema,
    TYPEBOX_KIND in schema ? { lengthIn: 'units', flagsOf: () => '', hiddenChecks } : { hiddenChecks },
  );
}

/** Undefined where the schema has an asynchronous part, or is TypeBox's, which brings no parser with it. */
export function parseWith(schema: unknown, value: unknown): Parsed {
  const library = libraryOf(schema);
  if (library === 'typebox') return undefined;
  if (library === 'zod' || library === 'zod3') return parseWithZod(schema as $ZodType, value);
  const result = standardOf(schema).validate(value);
  if (result === undefined || !('then' in result)) return result;
  result.catch(() => undefined);
  return undefined;
}

/** By the schema's own method where it has one: a user may have zod's ES build, which words its issues itself. */
function parseWithZod(schema: $ZodType, value: unknown): Parsed {
  type Result = { data?: unknown; error?: { issues: Issue[] } };
  try {
    const { data, error }: Result =
      (schema as { safeParse?(value: unknown): Result }).safeParse?.(value) ?? zodCore().safeParse(schema, value);
    return error ? { issues: error.issues } : { value: data };
  } catch (error) {
    if (isAsyncError(error) || /^Async\w* (refinement|transform)/.test(messageOf(error))) return undefined;
    throw error;
  }
}

export function pathOfIssue({ path = [] }: Issue): (string | number)[] {
  return [...path].map((step) => (typeof step === 'object' ? step.key : step)).filter((key) => typeof key !== 'symbol');
}

/** The keys of an object's schema. Undefined for any other. */
export function keysOf(schema: unknown): string[] | undefined {
  const { shape, entries, properties } = schema as Record<string, unknown>;
  const fields = shape ?? entries ?? properties ?? (schema as Partial<$ZodObject>)._zod?.def.shape;
  return isObject(fields) ? Object.keys(fields) : undefined;
}
