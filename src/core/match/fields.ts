/** Query values, headers and the fields of a form: names, each with a list of texts. */
import { asText, own, type Json } from '../../support/json';
import { toMultiMap, type MultiMap } from '../pact/model';
import type { Change } from './body/format';
import { compare, placeOf, type Place, type Reading } from './compare';
import type { Rule } from './matchers';
import { mismatch, show, type Findings } from './mismatch';
import type { KeyedRule } from './rule-paths';
import type { Node } from './tree';

/** A key that is a field's name is that name, whatever dots or brackets it has. */
export function withPlainNames<T>(
  rules: readonly KeyedRule<T>[],
  names: readonly string[],
  fold = (name: string): string => name,
): KeyedRule<T>[] {
  const find = (name: unknown): string | undefined =>
    typeof name === 'string' ? names.find((known) => fold(known) === fold(name)) : undefined;
  return rules.map((keyed) => {
    const [first, ...rest] = keyed.path;
    const [whole, start] = [find(keyed.key), find(first)];
    return { ...keyed, path: whole !== undefined ? [whole] : start === undefined ? keyed.path : [start, ...rest] };
  });
}

export type FieldRules = KeyedRule<Rule>[];

/** A field's place is its name. People do not think of `?page=2` as a list. */
function inFields(reading: Reading): Reading {
  return { ...reading, isText: true, nameOf: (at: Place) => placeOf(reading, at.slice(0, 1)) };
}

/** `root` was compiled from the example's fields. */
export function compareFields(root: Node, actual: MultiMap, reading: Reading, findings: Findings): void {
  if (root.isOpen || root.alternatives) return void compare(root, actual, inFields(reading), findings);
  for (const [name, field] of root.members ?? [])
    compareField(field, own(actual, String(name)), { ...reading, nameOf: () => placeOf(reading, [name]) }, findings);
  for (const [name, values] of reading.isRequest ? Object.entries(actual) : []) {
    if (!root.members?.has(name))
      findings.add(() => mismatch('unexpected', placeOf(reading, [name]), 'no such field', asOne(values)));
  }
}

/** `field` was compiled from a list of texts. */
export function compareField(
  field: Node,
  actual: string[] | undefined,
  reading: Reading,
  findings?: Findings,
): boolean {
  if (actual !== undefined) return compare(field, actual, { ...reading, isText: true }, findings);
  const example = asOne(field.example);
  return findings?.add(() => mismatch('missing', placeOf(reading), show(example), undefined, example)) ?? false;
}

export function asOne(values: Json): Json {
  return Array.isArray(values) && values.length === 1 ? (values[0] ?? null) : values;
}

export function formFields(text: string): MultiMap {
  return toMultiMap(new URLSearchParams(text));
}

/** A change's path is a name, or a name and an index. */
export function changedFields(fields: MultiMap, changes: readonly Change[]): MultiMap {
  const result = new Map(Object.entries(fields));
  for (const { path, valueFor } of changes) {
    const [step, index] = path;
    for (const [name, old] of result) {
      if (typeof step !== 'object' && String(step) !== name) continue;
      const values = old.map((text, i) => (typeof index !== 'number' || index === i ? valueFor(text) : text));
      result.set(name, (values.find((value) => Array.isArray(value)) ?? values).map(asText));
    }
  }
  return Object.fromEntries(result);
}
