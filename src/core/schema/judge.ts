/** How a request, a response or a message breaks the second layer. */
import { fromText } from '../../support/bytes';
import { asText, isObject, own, type Json } from '../../support/json';
import type { Segment } from '../../support/json-path';
import { Content } from '../match/body/content';
import { compare } from '../match/compare';
import { withAnyValues } from '../match/expected-body';
import { readKeyedRules } from '../match/matchers';
import { Findings, mismatch, showPath } from '../match/mismatch';
import { Compiler } from '../match/tree';
import { under } from '../pact/rules';
import { typeProblems } from './kept-types';
import { schemaChecks, type Check, type SchemaCheck, type SomeItemCheck } from './layer';
import { describe, schemaProblems, type Problem } from './problems';
import { problemsOfClosest, shapeOf, shapeProblems, type Shape } from './shape';
import { Validator } from './validator';

/** The parts of what was sent. */
export interface Seen {
  body: Content | undefined;
  /** The contract's body is JSON. Otherwise a check is about its text, or about a field of a form. */
  isJson: boolean;
  path?: string;
  metadata?: Json;
  /** The values of a header, a query parameter, a path's placeholder or a form's field. */
  texts(part: Segment, name: string): string[];
}

export function schemaFindings(checks: readonly Check[], seen: Seen): Findings {
  const findings = new Findings();
  for (const check of checks) {
    const [part = ''] = check.at;
    const root = part === 'body' || typeof part !== 'string' ? '$' : part;
    for (const { at, expected, actual, isShape, more = 0 } of problemsIn(part, check, seen)) {
      findings.add(() => mismatch(isShape ? 'wrong-shape' : 'breaks-schema', showPath(at, root), expected, actual));
      findings.more += more;
    }
  }
  return findings;
}

function problemsIn(part: Segment, check: Check, seen: Seen): Problem[] {
  const [, name, ...inner] = check.at;
  if (part === 'metadata') return problemsAt(check.at.slice(1), check, seen.metadata);
  if (part === 'body' && seen.isJson) {
    const json = seen.body?.json;
    // The rules have said what is wrong with a body that cannot be parsed. A schema would call it missing.
    return json === undefined && seen.body?.bytes.length ? [] : problemsAt(check.at.slice(1), check, json?.plain);
  }
  if (typeof name !== 'string') return problemsAt([], check, part === 'body' ? (seen.body?.text ?? '') : seen.path);
  return under(name, problemsAt(inner, check, readAsExample(seen.texts(part, name), check, inner)));
}

/** Text is read as the type that the example has: a number, a boolean, or a list of values. */
function readAsExample(texts: string[], check: Check, inner: Segment[]): Json | undefined {
  const example = schemaChecks([check])[0]?.example;
  const sample = Array.isArray(example) ? example[0] : example;
  const read = (text: string): Json => {
    if (typeof sample === 'number' && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text)) return Number(text);
    return typeof sample === 'boolean' && /^(true|false)$/.test(text) ? text === 'true' : text;
  };
  if (Array.isArray(example) || inner.length > 0 || 'some' in check) return texts.map(read);
  // Clients see a repeated header as one, joined by commas.
  if (check.at[0] === 'header' && texts.length > 1) return read(texts.join(', '));
  return texts.length > 1 ? texts : texts.map(read)[0];
}

function problemsAt([segment, ...rest]: Segment[], check: Check, value: Json | undefined): Problem[] {
  if (segment === undefined) return 'some' in check ? someItemProblems(check, value) : valueProblems(check, value);
  const wantsList = typeof segment === 'number' || (typeof segment === 'object' && segment.any === 'item');
  const descend = (key: string | number, child: Json | undefined): Problem[] =>
    under(key, problemsAt(rest, check, child));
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

function someItemProblems({ some }: SomeItemCheck, value: Json | undefined): Problem[] {
  if (!Array.isArray(value)) return [{ at: [], expected: 'a list', actual: value }];
  return problemsOfClosest(value, 0, (item) => some.flatMap((check) => problemsAt(check.at, check, item)));
}

function insideProblems(
  { example, rules, checks, isRequest = false }: NonNullable<SchemaCheck['inside']>,
  text: string,
): Problem[] {
  const { json } = new Content(fromText(text), 'application/json');
  if (json === undefined) return [{ at: [], expected: 'JSON in a string', actual: text }];
  const compiler = new Compiler();
  const keyed = withAnyValues(readKeyedRules(rules), 'body', { checks: under('body', checks) });
  const findings = new Findings();
  const places: Segment[][] = [];
  compare(
    compiler.node(example, compiler.reachOf('body', keyed)),
    json.exact,
    { isRequest, nameOf: (at) => String(places.push([...at]) - 1) },
    findings,
  );
  const bySchemas = checks.flatMap((check) => problemsAt(check.at, check, json.plain));
  return bySchemas.length > 0
    ? bySchemas
    : findings.mismatches.map(({ code, path, message, actual }) => ({
        at: places[Number(path)] ?? [],
        expected: message.replace(/^Expected |, but (it is missing|got .*)$/gs, ''),
        actual: code === 'missing' ? undefined : actual,
      }));
}

const shapes = new WeakMap<SchemaCheck, Shape>();

function valueProblems(check: SchemaCheck, value: Json | undefined): Problem[] {
  if (value === undefined) return [{ at: [], expected: describe(check.schema), actual: value }];
  const validator = Validator.of(check.schema);
  const problems = schemaProblems(validator, value);
  if (problems.length > 0) return problems;
  if (check.inside !== undefined) return insideProblems(check.inside, asText(value));
  const shape = shapes.get(check) ?? shapeOf(validator, check.example);
  shapes.set(check, shape);
  const unshown = shapeProblems(validator, shape, value);
  const found = unshown.length > 0 ? unshown : typeProblems(validator, shape, check.unchecked ?? [], value);
  return found.map((problem) => ({ ...problem, isShape: true }));
}
