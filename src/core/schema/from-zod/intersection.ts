import type * as core from 'zod/v4/core';
import type { JsonSchema } from '../json-schema';
import { oneOfValues } from '../json-schema';
import type { ZodContext } from './conversion';
import { isDecidedWithoutKeys } from './unions';

/** Not a plain `allOf`: zod refuses a key only if both sides do, so two strict objects allow each other's keys. */
export function intersect(left: JsonSchema, right: JsonSchema, context: ZodContext): JsonSchema {
  for (const [side, other] of [
    [left, right],
    [right, left],
  ] as const) {
    const { anyOf, oneOf, ...common } = side;
    const arms = anyOf ?? oneOf;
    if (arms === undefined || !limitsKeys(side)) continue;
    if (!isDecidedWithoutKeys(arms)) context.unchecked('unknown keys, where a union of strict objects is intersected');
    return { ...common, anyOf: arms.map((arm) => intersect(arm, other, context)) };
  }
  const [leftKeys, rightKeys] = [allowedKeys(left), allowedKeys(right)];
  return {
    allOf: [withAnyKeys(left, context), withAnyKeys(right, context)],
    ...(leftKeys && rightKeys && { propertyNames: { anyOf: [leftKeys, rightKeys] } }),
  };
}

function limitsKeys(schema: JsonSchema): boolean {
  return allowedKeys(schema) !== undefined || (schema.anyOf ?? schema.oneOf ?? []).some(limitsKeys);
}

function allowedKeys({ additionalProperties, properties, propertyNames }: JsonSchema): JsonSchema | undefined {
  return additionalProperties === false ? oneOfValues(Object.keys(properties ?? {})) : propertyNames;
}

function withAnyKeys(schema: JsonSchema, context: ZodContext): JsonSchema {
  if (allowedKeys(schema) === undefined) return schema;
  const { additionalProperties: values, propertyNames: keys, ...open } = schema;
  if (!values || keys === undefined) return open;

  // A record: its value schema applies only to the keys that it accepts.
  const { type, format, pattern, enum: listed, ...otherBounds } = keys;
  const isSimple = Object.keys(otherBounds).length === 0;
  if (isSimple && pattern !== undefined && !listed) return { ...open, patternProperties: { [pattern]: values } };
  if (isSimple && listed && pattern === undefined) {
    return { ...open, properties: Object.fromEntries(listed.map((key) => [String(key), values])) };
  }
  context.unchecked('the values of an intersected record whose keys are bounded by more than one pattern');
  return open;
}

/** zod throws if the two sides parse one value to different results, which takes a side that changes values. */
export function mayDisagree({ left, right }: core.$ZodIntersectionDef): boolean {
  const [leftKeys, rightKeys] = [keysParsedBy(left), keysParsedBy(right)];
  return leftKeys === undefined || rightKeys === undefined || leftKeys.some((key) => rightKeys.includes(key));
}

/** Undefined unless this is an object that hands on only the keys that it names. */
function keysParsedBy(schema: core.$ZodType): string[] | undefined {
  const { def } = (schema as core.$ZodTypes)._zod;
  const isClosed = def.type === 'object' && (def.catchall === undefined || def.catchall._zod.def.type === 'never');
  return isClosed ? Object.keys(def.shape) : undefined;
}
