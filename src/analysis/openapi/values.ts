import { ExactNumber, isObject, own, type Json, type JsonObject } from '../../support/json';
import type { Key } from './place';

export function valueAt(root: Json | undefined, keys: readonly Key[]): Json | undefined {
  return keys.reduce<Json | undefined>(
    (value, key) => (Array.isArray(value) ? value[Number(key)] : isObject(value) ? own(value, String(key)) : undefined),
    root,
  );
}

export function numberAt(schema: JsonObject, keyword: string): number | undefined {
  const value = schema[keyword];
  return value instanceof ExactNumber ? value.toJSON() : typeof value === 'number' ? value : undefined;
}

/** Such as the names in `required`. */
export function textsIn(list: Json | undefined): string[] {
  return Array.isArray(list) ? list.filter((name) => typeof name === 'string') : [];
}
