import { isObject, own, type Json } from '../../support/json';
import type { Segment } from '../../support/json-path';
import { headerValues, queryTextOf, type ActualRequest, type HttpRequest } from '../pact/model';
import { matchSchemas } from '../schema/judge';
import type { Check } from '../schema/layer';
import { Content } from './body/content';
import { withinBudget } from './budget';
import { compare, type CompareOptions } from './compare';
import { compareBody, compileExpectedBody, fieldIn, type ExpectedBody, type MatchContext } from './expected-body';
import { compareFields, withPlainNames } from './fields';
import { graphQLPartOf, respeltBody, respeltQuery } from './graphql';
import { compareHeaders, compileHeaders, type HeaderTree } from './headers';
import { compareIdleRules } from './idle-rules';
import { readAllRules, readKeyedRules, readRule } from './matchers';
import { MismatchReport, mismatch, show, showPath } from './mismatch';
import { comparePath, compilePath, paramIn, type PathTree } from './path';
import { compareBodyType } from './response';
import type { IdleRule } from './tree';
import { Compiler, type Node } from './tree';

export interface RequestTree {
  method: string;
  path: PathTree;
  query: Node;
  /** The example, if the query must be equal as a whole, and so have its parameters in the same order. */
  wholeQuery?: ActualRequest;
  headers: HeaderTree[];
  /** Undefined if the body is not looked at. */
  body?: ExpectedBody;
  checks: Check[];
  idleRules: IdleRule[];
}

/** Throws `Unsupported` for a rule that cannot be read. */
export function requestTree(request: HttpRequest, context: MatchContext & { pathTemplate?: string } = {}): RequestTree {
  const { rules } = request;
  readAllRules(rules, 'a request');
  return withinBudget(request.body?.bytes.length ?? 0, () => {
    const compiler = new Compiler();
    const queryRules = withPlainNames(readKeyedRules(rules.query), Object.keys(request.query));
    const query = compiler.scopeOf('query', queryRules);
    // Ruby's tools put one pattern on the whole query.
    const kinds = compiler.ruleAt(query).matchers.map(({ kind }) => kind);
    const isOneText = kinds.includes('regex');
    return {
      method: request.method,
      path: compilePath(request.path, readRule(rules.path), context.pathTemplate),
      query: compiler.node(isOneText ? queryTextOf(request) : request.query, query),
      ...(!isOneText && kinds.includes('equality') && { wholeQuery: request }),
      headers: compileHeaders(request.headers, readKeyedRules(rules.header), compiler),
      body: compileExpectedBody(Content.of(request), rules.body, context, compiler),
      checks: context.checks ?? [],
      idleRules: compiler.idleRules,
    };
  });
}

/** The values were compared already. Without the query's text, only the order of the names is known. */
function compareOrder(example: ActualRequest, actual: ActualRequest, report: MismatchReport): void {
  const namesIn = ({ query, search = '' }: ActualRequest): string[] =>
    actual.search === undefined
      ? Object.keys(query)
      : search.split('&').map((pair) => [...new URLSearchParams(pair).keys()].join());
  const [wanted, found] = [namesIn(example).join('&'), namesIn(actual).join('&')];
  if (wanted !== found)
    report.add(() => mismatch('wrong-value', 'query', `the names in the order ${show(wanted)}`, found, wanted));
}

/** Give the same `content` to judge one request against many trees, so that its body is parsed once. */
export function matchRequest(tree: RequestTree, actual: ActualRequest, content = Content.of(actual)): MismatchReport {
  const part = graphQLPartOf(tree.checks);
  if (part === 'query')
    return judge(tree, { ...actual, query: respeltQuery(tree.query.example, actual.query) }, content);
  return judge(tree, actual, part === 'body' ? respeltBody(tree.body?.example, content) : content);
}

function judge(tree: RequestTree, actual: ActualRequest, content: Content | undefined): MismatchReport {
  return withinBudget(content?.bytes.length ?? 0, () => {
    const report = new MismatchReport();
    if (actual.method.toUpperCase() !== tree.method)
      report.add(() => mismatch('wrong-value', 'method', show(tree.method), actual.method, tree.method));
    comparePath(tree.path, actual.path, report);
    // With another method or path it is another request, and further mismatches would only be noise.
    if (report.mismatches.length > 0) return report;

    const inQuery: CompareOptions = { isRequest: true, nameOf: (at) => showPath(at, 'query') };
    if (typeof tree.query.example === 'string') compare(tree.query, queryTextOf(actual), inQuery, report);
    else compareFields(tree.query, actual.query, inQuery, report);
    if (tree.wholeQuery && report.mismatches.length === 0) compareOrder(tree.wholeQuery, actual, report);
    compareHeaders(tree.headers, actual.headers, report, true);
    const { body, checks } = tree;
    if (body !== undefined && compareBodyType(tree, content, report))
      compareBody(body, content, { isRequest: true }, report);
    compareIdleRules(tree.idleRules, { headers: actual.headers, body: content }, report);
    if (checks.length === 0) return report;

    const texts = (part: Segment, name: string): string[] => {
      if (part === 'params') return paramIn(tree.path, actual.path, name);
      if (part === 'body') return fieldIn(content, name);
      return (part === 'header' ? headerValues(actual.headers, name) : own(actual.query, name)) ?? [];
    };
    report.mergeWith(
      matchSchemas(checks, { body: content, isJson: body?.tree?.format === 'json', path: actual.path, texts }),
    );
    const root = body?.tree?.format === 'json' ? body.tree.root : undefined;
    if (root && report.mismatches.length === 0 && checks.some(({ at }) => at[0] === 'body'))
      addUnknownFields([root], content?.json?.exact ?? null, [], report);
    return report;
  });
}

/**
 * The provider is verified with the example alone, so it never sees such a field. The rules find them too,
 * except in a list whose items may differ, where one item of each shape is enough for them.
 */
function addUnknownFields(nodes: Node[], value: Json, at: (string | number)[], report: MismatchReport): void {
  if (Array.isArray(value)) {
    const items = nodes.flatMap(({ variants = [], members = new Map<number, Node>(), example }) =>
      Array.isArray(example) ? [...variants.map(({ node }) => node), ...members.values()] : [],
    );
    for (const [index, item] of value.entries()) addUnknownFields(items, item, [...at, index], report);
  }
  const objects = nodes.filter(({ example }) => isObject(example));
  if (!isObject(value) || objects.length === 0) return;
  for (const [key, field] of Object.entries(value)) {
    const known = objects.flatMap(({ members, others }) => members?.get(key) ?? others ?? []);
    if (known.length > 0) addUnknownFields(known, field, [...at, key], report);
    else if (!objects.some(({ isOpen }) => isOpen))
      report.add(() => mismatch('unexpected', showPath([...at, key]), 'no such field', field));
  }
}
