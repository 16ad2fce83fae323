import { cut, mismatch, show, type Mismatch } from '../core/match/mismatch';
import { isObject, own, type Json } from '../support/json';
import { formatPath, parsePath, type Segment } from '../support/json-path';

/** A mismatch as the engine reports it. Which fields it has depends on its type. */
export interface EngineMismatch {
  type: string;
  expected?: Json;
  actual?: Json;
  mismatch?: string;
  path?: string;
  key?: string;
  parameter?: string;
}

/** The engine's own texts of a body's values lose their types, so the values are looked up in the bodies. */
export interface Bodies {
  expected: Json | undefined;
  actual: Json | undefined;
}

const MAX_MESSAGE = 300;

export function toMismatches(found: EngineMismatch, bodies: Bodies): Mismatch[] {
  const { expected = null, actual = null } = found;
  const text = found.mismatch ?? `Expected ${show(expected)}, but got ${show(actual)}`;
  const message = cut(text, MAX_MESSAGE);
  const at = (path: string): Mismatch[] => [{ path, expected, actual, message }];
  switch (found.type) {
    case 'StatusMismatch':
      return [
        {
          path: 'status',
          expected,
          actual,
          message: message.replace(/^expected (.*) but was/, 'Expected $1, but got'),
        },
      ];
    case 'HeaderMismatch':
      return at(`header.${found.key}`).map((entry) => ({
        ...entry,
        message: message.replace(/^Mismatch with header '.*?': /, ''),
      }));
    case 'BodyTypeMismatch':
      return at('header.Content-Type');
    case 'QueryMismatch':
      return at(`query.${found.parameter}`);
    case 'PathMismatch':
      return at('path');
    case 'MethodMismatch':
      return at('method');
    default:
      return bodyMismatches(
        { path: found.path?.startsWith('$') ? found.path : '$', expected, actual, message },
        bodies,
      );
  }
}

function bodyMismatches(found: Mismatch, bodies: Bodies): Mismatch[] {
  const path = parsePath(found.path);
  if (path === undefined || bodies.expected === undefined || bodies.actual === undefined) return [found];
  const [expected, actual] = [valueAt(bodies.expected, path), valueAt(bodies.actual, path)];

  // The engine names the object that lacks or has a key. People look for the key.
  if (
    isObject(expected) &&
    isObject(actual) &&
    /^Actual map is missing|^Expected an? (empty )?Map/.test(found.message)
  ) {
    const place = (key: string): string => formatPath([key], found.path);
    const missing = Object.entries(expected).filter(([key]) => !Object.hasOwn(actual, key));
    const extra = found.message.startsWith('Actual')
      ? []
      : Object.keys(actual).filter((key) => !Object.hasOwn(expected, key));
    const byKey = [
      ...missing.map(([key, value]) => ({
        ...mismatch(place(key), `a field like ${show(value)}`, undefined),
        expected: value,
      })),
      ...extra.map((key) => mismatch(place(key), 'no such field', own(actual, key))),
    ];
    if (byKey.length > 0) return byKey;
  }
  return [{ ...found, expected: expected ?? found.expected, actual: actual === undefined ? found.actual : actual }];
}

function valueAt(root: Json, path: readonly Segment[]): Json | undefined {
  return path.reduce<Json | undefined>((value, segment) => {
    // Further items of a list are compared with the example's first.
    if (Array.isArray(value)) return typeof segment === 'number' && segment < value.length ? value[segment] : value[0];
    return isObject(value) && typeof segment !== 'object' ? own(value, String(segment)) : undefined;
  }, root);
}
