import type * as core from 'zod/v4/core';
import { ANY_ITEM, ANY_KEY } from '../../../support/json-path';
import { isEmpty, objectOf, type JsonSchema } from '../json-schema';
import { isAsyncError } from './zod-core';

import { combined, type Converted, type ZodContext } from './conversion';
import { zodCore } from './zod-core';

/**
 * Whether a value may be left out is asked of zod, not read from the schema: the answer depends on how optional,
 * default, prefault, catch and pipe are nested, and on zod's release.
 */
export function accepts(schema: core.$ZodType, input: unknown, ifAsync: boolean): boolean {
  try {
    return zodCore().safeParse(schema, input, { jitless: true }).success;
  } catch (error) {
    return isAsyncError(error) && ifAsync;
  }
}

function saysOptional(schema: core.$ZodType): boolean {
  return schema._zod.optin !== undefined;
}

export function convertObject(object: core.$ZodObject, context: ZodContext): Converted {
  const { shape, catchall } = object._zod.def;
  // zod never reads a key of this name.
  const fields = Object.entries(shape).filter(([key]) => key !== '__proto__');
  const mayBeAbsent = (key: string, field: core.$ZodType): boolean =>
    accepts(zodCore().clone(object, { type: 'object', shape: { [key]: field } }), {}, saysOptional(field));

  const schema = objectOf(
    fields.map(([key, field]) => [key, context.convert(field, key).schema]),
    fields.filter(([key, field]) => !mayBeAbsent(key, field)).map(([key]) => key),
  );
  if (Object.hasOwn(shape, '__proto__')) schema.patternProperties = { '^__proto__$': {} };
  const others = catchall && context.convert(catchall, ANY_KEY).schema;
  // An empty schema checks nothing, but it shows that the consumer gets the other fields too.
  if (others !== undefined) schema.additionalProperties = catchall?._zod.def.type === 'never' ? false : others;
  return { schema, effect: 'opaque' };
}

export function convertRecord(record: core.$ZodRecord, context: ZodContext): Converted {
  const { keyType, valueType, mode, partial } = record._zod.def as core.$ZodRecordDef & { partial?: boolean };
  const value = context.convert(valueType, ANY_KEY).schema;
  const isLoose = mode === 'loose';
  const { values: listed } = keyType._zod;

  if (listed !== undefined && (!partial || isLoose)) {
    const keys = [...listed].filter((key) => typeof key === 'string' || typeof key === 'number').map(String);
    const mayBeAbsent = partial === true || accepts(valueType, undefined, saysOptional(valueType));
    const schema = objectOf(
      keys.map((key) => [key, value]),
      mayBeAbsent ? [] : keys,
    );
    return { schema: { ...schema, additionalProperties: isLoose ? {} : false }, effect: 'opaque' };
  }

  const key = context.convert(keyType, ANY_KEY).schema;
  return { schema: { type: 'object', ...entryKeywords(key, value, isLoose, context) }, effect: 'opaque' };
}

function entryKeywords(key: JsonSchema, value: JsonSchema, isLoose: boolean, context: ZodContext): JsonSchema {
  const { type, pattern, format, ...otherBounds } = key;
  const isPatternOnly = type === 'string' && isEmpty(otherBounds);
  if (isPatternOnly && pattern === undefined) return { additionalProperties: value };
  if (!isLoose)
    return {
      propertyNames: type === 'string' || !zodRetriesKeysAsNumbers() ? key : textOrNumber(key),
      additionalProperties: value,
    };
  if (isPatternOnly && pattern !== undefined) return { patternProperties: { [pattern]: value } };
  context.unchecked('the values of a loose record whose keys are bounded by more than one pattern');
  return {};
}

/** Early releases of zod 4 do not. */
function zodRetriesKeysAsNumbers(): boolean {
  const number = new (zodCore().$ZodNumber)({ type: 'number' });
  return accepts(new (zodCore().$ZodRecord)({ type: 'record', keyType: number, valueType: number }), { 1: 1 }, false);
}

/** Keys are text, but zod gives one that looks like a number a second try as that number. */
function textOrNumber(key: JsonSchema): JsonSchema {
  return { anyOf: [key, { pattern: zodCore().regexes.number.source, 'x-after': { steps: ['number'], schema: key } }] };
}

export function convertArray(array: core.$ZodArray, context: ZodContext): Converted {
  const item = context.convert(array._zod.def.element, ANY_ITEM);
  return { schema: { type: 'array', items: item.schema }, effect: combined([item]) };
}

export function convertTuple(tuple: core.$ZodTuple, context: ZodContext): Converted {
  const { items, rest } = tuple._zod.def;
  const mayEndAt = (length: number): boolean => {
    const tail = items.slice(length);
    return accepts(zodCore().clone(tuple, { type: 'tuple', items: tail, rest }), [], tail.every(saysOptional));
  };
  let minItems = items.length;
  while (minItems > 0 && mayEndAt(minItems - 1)) minItems -= 1;

  const schema: JsonSchema = {
    type: 'array',
    ...(items.length > 0 && { prefixItems: items.map((item, index) => context.convert(item, index).schema) }),
    ...(minItems > 0 && { minItems }),
    ...(rest ? { items: context.convert(rest, ANY_ITEM).schema } : { maxItems: items.length }),
  };
  return { schema, effect: 'opaque' };
}
