import { isObject, own, type Json } from '../../support/json';
import type { Key } from './place';

export function memberOf(value: Json | undefined, key: Key): Json | undefined {
  return Array.isArray(value) ? value[Number(key)] : isObject(value) ? own(value, String(key)) : undefined;
}

export function valueAt(root: Json | undefined, keys: readonly Key[]): Json | undefined {
  return keys.reduce(memberOf, root);
}

/** Such as the names in `required`. */
export function textsIn(list: Json | undefined): string[] {
  return Array.isArray(list) ? list.filter((name) => typeof name === 'string') : [];
}

/** The same for `payState`, `pay_state` and `pay-state`. */
export function bareName(name: string): string {
  return name.toLowerCase().replace(/[_-]/g, '');
}
