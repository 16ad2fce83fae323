import { formatCheck } from '../../../core/schema/coded-formats';
import type { CodedFormat, JsonSchema } from '../../../core/schema/json-schema';
import { ownZod } from '../../../core/schema/own-zod';
import { applySteps } from '../../../core/schema/steps';
import { canonicalJson, isObject, type Json } from '../../../support/json';
import { matches, timed } from '../patterns';
import { kindOf, type Arm } from './arm';
import { armsOf } from './arms';
import type { Budget } from './limits';
import type { Schema } from './schema';

/** Stands in a witness for a string that fits the document's pattern, where none is at hand. Both sides take it. */
export const SOME_TEXT = '\uE000some text';

/** Ajv would have to compile each part of a large document first, and knows neither `discriminator` nor `writeOnly`. */
export function allows(schemas: Schema[], value: Json, budget: Budget): boolean {
  if (schemas.length === 0) return true;
  return armsOf(schemas, budget).some((arm) => fits(arm, value, budget) && !fitsRival(arm, value, budget));
}

function fitsRival({ exclusions }: Arm, value: Json, budget: Budget): boolean {
  return exclusions.some(({ arms, taken }) =>
    arms.some((rival) => rival !== taken && armsOf([rival], budget).some((arm) => fits(arm, value, budget))),
  );
}

/** Whether the arm's own parts hold, whatever other arms say. */
export function fits(arm: Arm, value: Json, budget: Budget): boolean {
  budget.spend(10);
  if (!arm.kinds.includes(kindOf(value))) return false;
  if (value === SOME_TEXT && arm.values === undefined) return true;
  if (arm.values?.has(canonicalJson(value)) === false) return false;
  if (!arm.parts.every((part) => passesOwnKeywords(part, value, budget))) return false;
  if (typeof value === 'number') return fitsNumber(arm, value);
  if (typeof value === 'string') {
    const patterns = arm.texts('pattern');
    budget.spend(100 * patterns.length);
    return fitsLength(arm, 'string', Array.from(value).length) && patterns.every((pattern) => matches(pattern, value));
  }
  if (Array.isArray(value)) {
    return fitsLength(arm, 'array', value.length) && value.every((item, i) => allows(arm.item(i), item, budget));
  }
  if (!isObject(value)) return true;
  const entries = Object.entries(value);
  const names = arm.subs('propertyNames');
  return (
    [...arm.required].every((key) => Object.hasOwn(value, key)) &&
    arm.numbers('minProperties').every((least) => entries.length >= least) &&
    arm.numbers('maxProperties').every((most) => entries.length <= most) &&
    entries.every(([key, field]) => allows(arm.field(key), field, budget) && allows(names, key, budget))
  );
}

/** In a document, an `x-` keyword means something else. */
export function ownKeywords({ source, keywords }: Schema): JsonSchema {
  return source === undefined ? keywords : {};
}

function passesOwnKeywords(part: Schema, value: Json, budget: Budget): boolean {
  const { 'x-pattern': pattern, 'x-format': format, 'x-after': after } = ownKeywords(part);
  if (typeof value === 'string' && pattern && !matches(pattern.source, value, pattern.flags)) return false;
  if (typeof value === 'string' && format && !passesFormat(format, value)) return false;
  const rest = after && part.sub('x-after', 'schema');
  if (after === undefined || rest === undefined) return true;
  const result = applySteps(after.steps, value);
  return result !== undefined && allows([rest], result, budget);
}

function passesFormat(format: CodedFormat, text: string): boolean {
  const check = formatCheck(format);
  return timed(JSON.stringify(format), text, () => check(text));
}

function fitsLength(arm: Arm, kind: 'string' | 'array', length: number): boolean {
  const [least = 0, most = Infinity] = arm.lengths(kind);
  return least <= length && length <= most;
}

function fitsNumber(arm: Arm, value: number): boolean {
  return (
    (!arm.isInteger || Number.isInteger(value)) &&
    isWithin(arm, -1, value) &&
    isWithin(arm, 1, value) &&
    arm.numbers('multipleOf').every((step) => isMultiple(value, step))
  );
}

export function isWithin(arm: Arm, side: -1 | 1, value: number): boolean {
  const bound = arm.bound(side);
  return bound === undefined || side * value < side * bound.value || (value === bound.value && !bound.isExclusive);
}

export function isMultiple(value: number, step: number): boolean {
  return ownZod().util.floatSafeRemainder(value, step) === 0;
}
