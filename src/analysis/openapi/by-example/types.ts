import { isObject, type Json, type JsonObject } from '../../../support/json';
import type { Alternative } from './alternatives';

const NAMES: Record<string, string> = { array: 'a list', object: 'an object', integer: 'an integer', null: 'null' };

export function typeOf(value: Json): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return Number.isInteger(value) ? 'integer' : typeof value;
}

export function typeName(type: string): string {
  return Object.hasOwn(NAMES, type) ? String(NAMES[type]) : `a ${type}`;
}

/** Undefined if any type will do. Authors often leave out a type that the other keywords make plain. */
export function typesOf({ type, properties, items }: JsonObject): string[] | undefined {
  if (type === undefined) return isObject(properties) ? ['object'] : isObject(items) ? ['array'] : undefined;
  return [type].flat().flatMap((name) => (name === null ? 'null' : typeof name === 'string' ? name : []));
}

export function allowsType(schema: JsonObject, value: Json): boolean {
  const [types, type] = [typesOf(schema), typeOf(value)];
  return types === undefined || types.includes(type) || (type === 'integer' && types.includes('number'));
}

/** A parameter, a header or a form's field is text, which stands for the first reading that the schemas allow. */
export function readText(value: Json, parts: Alternative): Json {
  if (typeof value !== 'string') return value;
  const readings: Json[] = [
    value,
    ...(/^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(value) ? [Number(value)] : []),
    ...(/^(true|false)$/.test(value) ? [value === 'true'] : []),
    [value],
  ];
  const fits = (reading: Json): boolean => parts.every((part) => allowsType(part.value, reading));
  const isListed = (reading: Json): boolean =>
    parts.some(({ value: schema }) => [schema.const, schema.enum].flat().includes(reading));
  return readings.find((reading) => fits(reading) && isListed(reading)) ?? readings.find(fits) ?? value;
}
