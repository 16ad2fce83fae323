/** What a request, a response and a message all ask of a body. */
import { isObject, type Json } from '../../support/json';
import type { Segment } from '../../support/json-path';
import { jsonBody } from '../pact/body';
import { kindOf } from '../pact/body/media-type';
import { decodeMultipart } from '../pact/body/multipart';
import { schemaChecks, type Check } from '../schema/layer';
import { ANY_VALUE } from '../schema/scalar-matchers';
import { compileBody } from './body';
import { Content } from './body/content';
import type { BodyTree } from './body/format';
import type { CompareOptions } from './compare';
import { formFields } from './fields';
import { readKeyedRules, type Matcher, type Rule } from './matchers';
import { mismatch, type MismatchReport } from './mismatch';
import type { KeyedRule } from './rule-paths';
import type { Compiler } from './tree';

export interface ExpectedBody {
  example: Content;
  /** Undefined if there must be no body. */
  tree?: BodyTree;
}

/** What the matcher has to know of an interaction beside the part that it compiles. */
export interface MatchContext {
  /** The second layer's checks for this side. */
  checks?: Check[];
  /** The specification in which Handfast wrote the pact, if it did. */
  recordedAs?: 3 | 4;
}

/** Undefined if the body is not looked at. */
export function compileExpectedBody(
  written: Content | undefined,
  rules: Json | undefined,
  context: MatchContext,
  compiler: Compiler,
): ExpectedBody | undefined {
  const example = written?.bytes.length ? written : (fromLayer(written, context.checks) ?? written);
  const scope = compiler.scopeOf('body', withAnyValues(readKeyedRules(rules), 'body', context));
  if (example === undefined) return undefined;
  const hasSchema = context.recordedAs === 3 || context.checks?.some(({ at }) => at[0] === 'body');
  // With an empty example, a rule on the whole text says what else will do.
  const hasRule = (): boolean => example.type.startsWith('text/') && compiler.ruleAt(scope).isNamed;
  return {
    example,
    tree: example.bytes.length > 0 || hasRule() ? compileBody(example, compiler, scope, hasSchema) : undefined,
  };
}

/** The official publisher rewrites the JSON bodies `null` and `""` as no body. The second layer still has them. */
function fromLayer(written: Content | undefined, checks: Check[] = []): Content | undefined {
  const whole = checks.find(({ at }) => at.length === 1 && at[0] === 'body');
  const isJson = written?.contentType === undefined || kindOf(written.contentType) === 'json';
  if (whole === undefined || !('example' in whole) || !isJson) return undefined;
  return new Content(jsonBody(whole.example).bytes, written?.contentType ?? 'application/json');
}

/**
 * Pact has no matcher for any value, so under `schema()` Handfast writes a pattern that other verifiers try on the text
 * of any value. Here a pattern takes only text, so that one is read back as what it stood for.
 */
export function withAnyValues(
  rules: KeyedRule<Rule>[],
  part: string,
  { checks, recordedAs }: MatchContext,
): KeyedRule<Rule>[] {
  const isAny = (matcher: Matcher): boolean => matcher.kind === 'regex' && matcher.pattern.source === ANY_VALUE.regex;
  const isUnderSchema = (path: Segment[]): boolean =>
    recordedAs === 3 ||
    schemaChecks(checks).some(({ at }) =>
      at.every((step, index) => {
        const other = index === 0 ? part : path[index - 1];
        return other !== undefined && (isObject(step) || isObject(other) || String(step) === String(other));
      }),
    );
  const visit = (matcher: Matcher, path: Segment[]): Matcher => {
    if (isAny(matcher)) return isUnderSchema(path) ? { kind: 'anything' } : matcher;
    if ('matchers' in matcher)
      return { ...matcher, matchers: matcher.matchers.map((one) => visit(one, [...path, { any: 'key' }])) };
    if (!('variants' in matcher)) return matcher;
    return {
      ...matcher,
      variants: matcher.variants.map(({ index, rules: inner }) => ({
        index,
        rules: visitAll(inner, [...path, index]),
      })),
    };
  };
  const visitAll = (all: KeyedRule<Rule>[], root: Segment[]): KeyedRule<Rule>[] =>
    all.map((keyed) => {
      if (!keyed.rule.matchers.some((matcher) => isAny(matcher) || 'matchers' in matcher || 'variants' in matcher))
        return keyed;
      const matchers = keyed.rule.matchers.map((matcher) => visit(matcher, [...root, ...keyed.path]));
      return { ...keyed, rule: { ...keyed.rule, matchers } };
    });
  return visitAll(rules, []);
}

export function compareBody(
  { tree, example }: ExpectedBody,
  actual: Content | undefined,
  options: CompareOptions,
  report: MismatchReport,
): void {
  const isEmpty = actual === undefined || actual.bytes.length === 0;
  if (tree === undefined) {
    // As JSON where it is, so that a report can tell which of its fields are credentials.
    if (!isEmpty) report.add(() => mismatch('unexpected', '$', 'no body', actual.json?.exact ?? actual.text));
  } else if (!isEmpty) tree.compare(actual, options, report);
  else if (example.bytes.length === 0) tree.compare(example, options, report);
  else report.add(() => mismatch('missing', '$', 'a body', undefined));
}

/** The texts of a field, in a form or a multipart body. */
export function fieldIn(content: Content | undefined, name: string): string[] {
  if (content === undefined) return [];
  if (!content.type.startsWith('multipart/')) {
    const fields = formFields(content.text);
    return Object.hasOwn(fields, name) ? (fields[name] ?? []) : [];
  }
  const parts = decodeMultipart(content.bytes, content.contentType) ?? [];
  return parts.flatMap((part) =>
    part.name === name && part.filename === undefined ? [new Content(part.content, part.contentType).text] : [],
  );
}
