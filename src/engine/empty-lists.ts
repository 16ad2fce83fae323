import { mismatch, type Mismatch } from '../core/match/mismatch';
import { bodyKind, jsonOf } from '../core/pact/body';
import type { Expectations, HttpMessage } from '../core/pact/model';
import { isObject, own, type Json } from '../support/json';
import { formatPath, keyAsPath, parsePath, type Segment } from '../support/json-path';

/** The engine skips an equality rule on an empty list, and so lets that list have any items. */
export function filledEmptyLists(expected: HttpMessage & Expectations, actual: HttpMessage): Mismatch[] {
  const paths = Object.entries(expected.rules.body ?? {}).flatMap(([key, rule]) => {
    const path = demandsEquality(rule) ? parsePath(keyAsPath(key)) : undefined;
    return path === undefined ? [] : [path];
  });
  if (paths.length === 0 || !/\[\s*\]/.test(String(expected.body?.bytes)) || bodyKind(expected) !== 'json') return [];
  const [example, body] = [jsonOf(expected.body), jsonOf(actual.body)];
  return paths.flatMap((path) => search(path, example, body, []));
}

function demandsEquality(rule: Json): boolean {
  if (!isObject(rule) || !Array.isArray(rule.matchers)) return false;
  const isRequired = rule.combine !== 'OR' || rule.matchers.length === 1;
  return isRequired && rule.matchers.some((matcher) => isObject(matcher) && matcher.match === 'equality');
}

function search(
  [step, ...rest]: Segment[],
  example: Json | undefined,
  actual: Json | undefined,
  at: Segment[],
): Mismatch[] {
  if (step === undefined) {
    const isFilled = Array.isArray(example) && example.length === 0 && Array.isArray(actual) && actual.length > 0;
    return isFilled ? [mismatch(formatPath(at), 'an empty list', actual)] : [];
  }
  return membersOf(actual)
    .filter(([key]) => typeof step === 'object' || String(step) === String(key))
    .flatMap(([key, member]) => search(rest, exampleAt(example, key), member, [...at, key]));
}

function membersOf(value: Json | undefined): [string | number, Json][] {
  if (Array.isArray(value)) return [...value.entries()];
  return isObject(value) ? Object.entries(value) : [];
}

/** Further items of a list are compared with the example's first. */
function exampleAt(example: Json | undefined, key: string | number): Json | undefined {
  if (Array.isArray(example)) return example[Number(key) < example.length ? Number(key) : 0];
  return isObject(example) ? own(example, String(key)) : undefined;
}
