/** How a request, a response or a message breaks the second layer. */
import { fromText } from '../../support/bytes';
import { asText, isObject, own, type Json } from '../../support/json';
import type { Segment } from '../../support/json-path';
import { Content } from '../match/body/content';
import { compare } from '../match/compare';
import { withAnyValues } from '../match/expected-body';
import { readKeyedRules } from '../match/matchers';
import { MismatchReport, mismatch, showPath } from '../match/mismatch';
import { Compiler } from '../match/tree';
import { under } from '../pact/rules';
import { typeMismatches } from './kept-types';
import { schemaChecks, type Check, type SchemaCheck, type SomeItemCheck } from './layer';
import { describe, schemaMismatches, type SchemaMismatch } from './mismatches';
import { mismatchesOfClosest, shapeMismatches, shapeOf, type Shape } from './shape';
import { Validator } from './validator';

/** The parts of what was sent. */
export interface ActualParts {
  body: Content | undefined;
  /** The contract's body is JSON. Otherwise a check is about its text, or about a field of a form. */
  isJson: boolean;
  path?: string;
  metadata?: Json;
  /** The values of a header, a query parameter, a path's placeholder or a form's field. */
  texts(part: Segment, name: string): string[];
}

export function matchSchemas(checks: readonly Check[], parts: ActualParts): MismatchReport {
  const report = new MismatchReport();
  for (const check of checks) {
    const [part = ''] = check.at;
    const root = part === 'body' || typeof part !== 'string' ? '$' : part;
    for (const { at, expected, actual, isShape, more = 0 } of mismatchesIn(part, check, parts)) {
      report.add(() => mismatch(isShape ? 'wrong-shape' : 'breaks-schema', showPath(at, root), expected, actual));
      report.more += more;
    }
  }
  return report;
}

function mismatchesIn(part: Segment, check: Check, parts: ActualParts): SchemaMismatch[] {
  const [, name, ...inner] = check.at;
  if (part === 'metadata') return mismatchesAt(check.at.slice(1), check, parts.metadata);
  if (part === 'body' && parts.isJson) {
    const json = parts.body?.json;
    // The rules have said what is wrong with a body that cannot be parsed. A schema would call it missing.
    return json === undefined && parts.body?.bytes.length ? [] : mismatchesAt(check.at.slice(1), check, json?.plain);
  }
  if (typeof name !== 'string') return mismatchesAt([], check, part === 'body' ? (parts.body?.text ?? '') : parts.path);
  return under(name, mismatchesAt(inner, check, readAsExample(parts.texts(part, name), check, inner)));
}

/** Text is read as the type that the example has: a number, a boolean, or a list of values. */
function readAsExample(texts: string[], check: Check, inner: Segment[]): Json | undefined {
  const example = schemaChecks([check])[0]?.example;
  const firstExample = Array.isArray(example) ? example[0] : example;
  const read = (text: string): Json => {
    if (typeof firstExample === 'number' && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text)) return Number(text);
    return typeof firstExample === 'boolean' && /^(true|false)$/.test(text) ? text === 'true' : text;
  };
  if (Array.isArray(example) || inner.length > 0 || 'some' in check) return texts.map(read);
  // Clients see a repeated header as one, joined by commas.
  if (check.at[0] === 'header' && texts.length > 1) return read(texts.join(', '));
  return texts.length > 1 ? texts : texts.map(read)[0];
}

function mismatchesAt([segment, ...rest]: Segment[], check: Check, value: Json | undefined): SchemaMismatch[] {
  if (segment === undefined) return 'some' in check ? someItemMismatches(check, value) : valueMismatches(check, value);
  const wantsList = typeof segment === 'number' || (typeof segment === 'object' && segment.any === 'item');
  const descend = (key: string | number, child: Json | undefined): SchemaMismatch[] =>
    under(key, mismatchesAt(rest, check, child));
  if (wantsList && Array.isArray(value)) {
    return typeof segment === 'number'
      ? descend(segment, value[segment])
      : value.flatMap((item, i) => descend(i, item));
  }
  if (!wantsList && isObject(value)) {
    if (typeof segment === 'string') return descend(segment, own(value, segment));
    return Object.entries(value).flatMap(([key, child]) => descend(key, child));
  }
  return [{ at: [], expected: wantsList ? 'a list' : 'an object', actual: value }];
}

function someItemMismatches({ some }: SomeItemCheck, value: Json | undefined): SchemaMismatch[] {
  if (!Array.isArray(value)) return [{ at: [], expected: 'a list', actual: value }];
  return mismatchesOfClosest(value, 0, (item) => some.flatMap((check) => mismatchesAt(check.at, check, item)));
}

function insideMismatches(
  { example, rules, checks, isRequest = false }: NonNullable<SchemaCheck['inside']>,
  text: string,
): SchemaMismatch[] {
  const { json } = new Content(fromText(text), 'application/json');
  if (json === undefined) return [{ at: [], expected: 'JSON in a string', actual: text }];
  const compiler = new Compiler();
  const keyed = withAnyValues(readKeyedRules(rules), 'body', { checks: under('body', checks) });
  const report = new MismatchReport();
  const paths: Segment[][] = [];
  compare(
    compiler.node(example, compiler.scopeOf('body', keyed)),
    json.exact,
    { isRequest, nameOf: (at) => String(paths.push([...at]) - 1) },
    report,
  );
  const bySchemas = checks.flatMap((check) => mismatchesAt(check.at, check, json.plain));
  return bySchemas.length > 0
    ? bySchemas
    : report.mismatches.map(({ code, path, message, actual }) => ({
        at: paths[Number(path)] ?? [],
        expected: message.replace(/^Expected |, but (it is missing|got .*)$/gs, ''),
        actual: code === 'missing' ? undefined : actual,
      }));
}

const shapes = new WeakMap<SchemaCheck, Shape>();

function valueMismatches(check: SchemaCheck, value: Json | undefined): SchemaMismatch[] {
  if (value === undefined) return [{ at: [], expected: describe(check.schema), actual: value }];
  const validator = Validator.of(check.schema);
  const mismatches = schemaMismatches(validator, value);
  if (mismatches.length > 0) return mismatches;
  if (check.inside !== undefined) return insideMismatches(check.inside, asText(value));
  const shape = shapes.get(check) ?? shapeOf(validator, check.example);
  shapes.set(check, shape);
  const unshown = shapeMismatches(validator, shape, value);
  const found = unshown.length > 0 ? unshown : typeMismatches(validator, shape, check.unchecked ?? [], value);
  return found.map((one) => ({ ...one, isShape: true }));
}
