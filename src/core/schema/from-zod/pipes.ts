/** What can be told of the code in a pipe without carrying it. */
import type * as core from 'zod/v4/core';
import { isObject, own, withPlainNumbers, type Json } from '../../../support/json';
import type { Segment } from '../../../support/json-path';
import type { JsonSchema } from '../json-schema';
import { after } from '../json-schema';
import { accepts } from './containers';
import { zodCore } from './zod-core';

/** A transform rejects a value by adding an issue to its second argument, or by throwing. */
export function mayReject(transform: (...args: never[]) => unknown): boolean {
  return transform.length !== 1 || /\bthrow\b|\.parse\(/.test(transform.toString());
}

export function isContainer(schema: JsonSchema): boolean {
  const parts = schema.anyOf ?? schema.oneOf ?? schema.allOf;
  if (schema.type === 'object' || schema.type === 'array' || schema.$ref !== undefined) return true;
  return parts?.every((part) => part.type === 'null' || isContainer(part)) ?? false;
}

/** `z.stringbool()`, which is a list of words. zod keeps them in a closure, and names them when it refuses another. */
export function stringboolSchema(codec: core.$ZodPipe): JsonSchema | undefined {
  if (!codec._zod.def.transform?.toString().includes('stringbool')) return undefined;
  const [issue] = zodCore().safeParse(codec, '\0').error?.issues ?? [];
  if (issue?.code !== 'invalid_value') return undefined;
  const words = issue.values.map(String);
  const ignoresCase = words.some(
    (word) => !words.includes(word.toUpperCase()) && accepts(codec, word.toUpperCase(), false),
  );
  return { type: 'string', ...after(ignoresCase ? ['toLowerCase'] : [], { enum: words }) };
}

/** Whether the example has values at this path, and the schema takes them all as they are. */
export function takesExample(schema: core.$ZodType, example: Json, at: readonly Segment[]): boolean {
  const values = valuesAt(example, at).filter((value) => value !== null);
  return values.length > 0 && values.every((value) => accepts(schema, withPlainNumbers(value), false));
}

function valuesAt(value: Json | undefined, [step, ...rest]: readonly Segment[]): Json[] {
  if (value === undefined || step === undefined) return value === undefined ? [] : [value];
  if (typeof step === 'string') return isObject(value) ? valuesAt(own(value, step), rest) : [];
  if (typeof step === 'number') return Array.isArray(value) ? valuesAt(value[step], rest) : [];
  const members = step.any === 'item' ? Array.isArray(value) && value : isObject(value) && Object.values(value);
  return members ? members.flatMap((member) => valuesAt(member, rest)) : [];
}
