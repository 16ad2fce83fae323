/** Query values, headers and the fields of a form: names, each with a list of texts. */
import { asText, own, type Json } from '../../support/json';
import { type ValuePath } from '../../support/json-path';
import { toMultiMap, type MultiMap } from '../pact/model';
import type { Change } from './body/format';
import { compare, pathName, type CompareOptions } from './compare';
import type { Rule } from './matchers';
import { mismatch, show, type MismatchReport } from './mismatch';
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

/** A mismatch names the field, and no index. People do not think of `?page=2` as a list. */
function inFields(options: CompareOptions): CompareOptions {
  return { ...options, isText: true, nameOf: (at: ValuePath) => pathName(options, at.slice(0, 1)) };
}

/** `root` was compiled from the example's fields. */
export function compareFields(root: Node, actual: MultiMap, options: CompareOptions, report: MismatchReport): void {
  if (root.isOpen || root.alternatives) return void compare(root, actual, inFields(options), report);
  for (const [name, field] of root.members ?? [])
    compareField(field, own(actual, String(name)), { ...options, nameOf: () => pathName(options, [name]) }, report);
  for (const [name, values] of options.isRequest ? Object.entries(actual) : []) {
    if (!root.members?.has(name))
      report.add(() => mismatch('unexpected', pathName(options, [name]), 'no such field', asOne(values)));
  }
}

/** `field` was compiled from a list of texts. */
export function compareField(
  field: Node,
  actual: string[] | undefined,
  options: CompareOptions,
  report?: MismatchReport,
): boolean {
  if (actual !== undefined) return compare(field, actual, { ...options, isText: true }, report);
  const example = asOne(field.example);
  return report?.add(() => mismatch('missing', pathName(options), show(example), undefined, example)) ?? false;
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
