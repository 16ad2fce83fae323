import { Cache } from '../../support/cache';
/** Headers. Further ones are always allowed, and media types and cookies are compared as HTTP defines them. */
import { asUtf8, fromLatin1 } from '../../support/bytes';
import { headerValues, type MultiMap } from '../pact/model';
import { compare, type CompareOptions } from './compare';
import { asOne, compareField, withPlainNames, type FieldRules } from './fields';
import type { Matcher } from './matchers';
import { mismatch, show, type MismatchReport } from './mismatch';
import { branchesTo } from './rule-paths';
import { handDown, isExact, type Compiler, type Node, type RuleScope } from './tree';

export interface HeaderTree {
  name: string;
  /** Compiled from a list of texts: the whole header as one, or else its items. */
  field: Node;
  /** `cookies`: each line of the example must be among the lines that were sent. */
  reads: 'whole' | 'items' | 'cookies';
}

const AS_TEXT: CompareOptions = { isRequest: false, isText: true };

export function compileHeaders(headers: MultiMap, rules: FieldRules, compiler: Compiler): HeaderTree[] {
  const spelt = withPlainNames(rules, Object.keys(headers), (name) => name.toLowerCase());
  const scope = compiler.scopeOf('header', spelt);
  const handedDown = handDown(compiler.ruleAt(scope));
  return Object.entries(headers).map(([name, values]) =>
    compileHeader(name, values, { ...handedDown, branches: branchesTo(scope.branches, name, false) }, compiler),
  );
}

function compileHeader(name: string, values: string[], scope: RuleScope, compiler: Compiler): HeaderTree {
  if (/^set-cookie$/i.test(name)) return { name, field: compiler.node(values, scope), reads: 'cookies' };
  const isAboutItems = (matcher: Matcher): boolean =>
    matcher.kind === 'type'
      ? (matcher.max ?? 1) > 1 || (matcher.min ?? 1) > 1
      : 'variants' in matcher || 'matchers' in matcher;
  const namesLaterItem = scope.branches.some(({ named }) =>
    [...(named?.keys() ?? [])].some((index) => Number(index) > 0),
  );
  if (namesLaterItem || compiler.ruleAt(scope).matchers.some(isAboutItems))
    return { name, field: compiler.node(values.length > 1 ? values : itemsOf(values), scope), reads: 'items' };
  // Some tools split a value at its commas, even a date. Only the example shows whether a rule is for each piece.
  const byItem = values.length > 1 ? compiler.node(values, scope) : undefined;
  if (byItem !== undefined && !isPlain(byItem) && compare(byItem, values, AS_TEXT))
    return { name, field: byItem, reads: 'items' };
  return { name, field: compiler.node([joined(name, values)], scope), reads: 'whole' };
}

/** Whether only the example's own values will do. */
export function isPlain(field: Node): boolean {
  return isExact(field) && [...(field.members?.values() ?? [])].every(isExact);
}

/** A client sees a repeated header as one. */
function joined(name: string, values: readonly string[]): string {
  return values.join(/^cookie$/i.test(name) ? '; ' : ', ');
}

/** The pieces between separators that are not inside quotes. */
function split(text: string, separator: string): string[] {
  const pieces = [''];
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"?|[^",;]+|[,;]/g)) {
    if (token === separator) pieces.push('');
    else pieces[pieces.length - 1] += token;
  }
  return pieces.map((piece) => piece.trim());
}

function itemsOf(lines: readonly string[]): string[] {
  return lines.flatMap((line) => split(line, ','));
}

export function compareHeaders(
  trees: readonly HeaderTree[],
  actual: MultiMap,
  report: MismatchReport,
  isRequest = false,
): void {
  for (const tree of trees) {
    const lines = headerValues(actual, tree.name);
    // Node reads a header as Latin-1, and most servers write UTF-8.
    const isEncoded = lines?.some((line) => /[\x80-\xff]/.test(line) && !/[^\0-\xff]/.test(line));
    const decoded = isEncoded ? lines?.map((line) => asUtf8(fromLatin1(line)) ?? line) : lines;
    if (isEncoded && compareHeader(tree, lines)) continue;
    // The compatibility suite lets a request repeat a header, if each line fits the pattern.
    const isByLine = isRequest && decoded && decoded.length > 1 && hasPattern(tree) && !compareHeader(tree, decoded);
    for (const some of isByLine ? decoded.map((line) => [line]) : [decoded]) compareHeader(tree, some, report);
  }
}

function hasPattern({ field, reads }: HeaderTree): boolean {
  return reads === 'whole' && field.others?.matchers.some(({ kind }) => kind === 'regex') === true;
}

function compareHeader(
  { name, field, reads }: HeaderTree,
  lines: string[] | undefined,
  report?: MismatchReport,
): boolean {
  const options = { ...AS_TEXT, nameOf: () => `header.${name}` };
  const fail = (example: string, found: string[]): false =>
    report?.add(() => mismatch('wrong-value', `header.${name}`, show(example), asOne(found), example)) ?? false;
  if (lines === undefined) return compareField(field, undefined, options, report);
  if (reads === 'items') return compareField(field, itemsOf(lines), options, report);
  if (reads === 'cookies') {
    if (field.variants || field.matchers.some(({ kind }) => kind === 'eachValue'))
      return compareField(field, lines, options, report);
    const cookies = examplesOf(field).map((example, index) => ({ example, node: field.members?.get(index) }));
    const unset = cookies.find(({ example, node }) => !lines.some((line) => setsCookie(line, example, node)));
    return unset === undefined || fail(unset.example, lines);
  }
  const [[example = ''], value] = [examplesOf(field), joined(name, lines)];
  if (!isPlain(field)) return compareField(field, [value], options, report);
  const isSame = (): boolean => isSameHeader(name.toLowerCase(), example, value);
  return example === value || verdicts.get(JSON.stringify([name, example, value]), isSame) || fail(example, [value]);
}

/** Nearly every answer repeats one pair of content types. */
const verdicts = new Cache<boolean>();

function examplesOf({ example }: Node): string[] {
  return Array.isArray(example) ? example.filter((value) => typeof value === 'string') : [];
}

function isSameHeader(name: string, example: string, actual: string): boolean {
  if (name === 'cookie') return includesAll(pairsOf(split(actual, ';')), pairsOf(split(example, ';')));
  const [wanted, found] = [itemsOf([example]), itemsOf([actual])];
  const isSame = name === 'content-type' || name === 'accept' ? isSameMediaType : (a: string, b: string) => a === b;
  return wanted.length === found.length && wanted.every((item, index) => isSame(item, found[index] ?? ''));
}

type Pair = [name: string, value: string];

function pairsOf(texts: string[]): Pair[] {
  return texts.flatMap((text) => {
    const [name = '', ...rest] = text.split('=');
    const value = rest.join('=').trim();
    const isQuoted = value.length > 1 && value.startsWith('"') && value.endsWith('"');
    return text === ''
      ? []
      : [[name.trim(), isQuoted ? value.slice(1, -1).replace(/\\(.)/g, '$1') : value] satisfies Pair];
  });
}

function includesAll(found: Pair[], wanted: Pair[]): boolean {
  return wanted.every(([name, value]) => found.some((pair) => pair[0] === name && pair[1] === value));
}

/** Case, quoting, order and further parameters do not matter, and nor does a multipart body's boundary. */
export function isSameMediaType(example: string, actual: string): boolean {
  const read = (text: string): [string, Pair[]] => {
    const [type = '', ...parameters] = split(text, ';');
    const pairs = pairsOf(parameters).map(([name, value]): Pair => [name.toLowerCase(), value.toLowerCase()]);
    // Only what has the form of a media type is known to ignore case.
    return [type.includes('/') ? type.toLowerCase() : type, pairs.filter(([name]) => name !== 'boundary')];
  };
  const [[wantedType, wanted], [foundType, found]] = [read(example), read(actual)];
  return wantedType === foundType && includesAll(found, wanted);
}

function setsCookie(line: string, example: string, node: Node | undefined): boolean {
  const [[cookie, ...attributes], [wanted, ...wantedAttributes]] = [
    pairsOf(split(line, ';')),
    pairsOf(split(example, ';')),
  ];
  if (node !== undefined && !isExact(node)) {
    // A rule that takes any text must not be met by another cookie, such as a load balancer's.
    const looksAtText = node.matchers.some(({ kind }) => kind === 'regex' || kind === 'include');
    return (looksAtText || !example.includes('=') || cookie?.[0] === wanted?.[0]) && compare(node, line, AS_TEXT);
  }
  const folded = (pairs: Pair[]): Pair[] =>
    pairs.map(([name, value]) => [name.toLowerCase(), /^(samesite|domain)$/i.test(name) ? value.toLowerCase() : value]);
  return String(cookie) === String(wanted) && includesAll(folded(attributes), folded(wantedAttributes));
}
