/** XML bodies. A rule may name an element or an attribute by its prefix, its local name or its namespace. */
import { DOMParser, XMLSerializer, type Attr, type Element } from '@xmldom/xmldom';
import { fromText } from '../../../support/bytes';
import { codedError } from '../../../support/errors';
import { asText } from '../../../support/json';
import type { Segment } from '../../../support/json-path';
import { type ValuePath } from '../../../support/json-path';
import { groupBy } from '../../../support/lists';
import { spend } from '../budget';
import { brokenBound, compare, pathName, type CompareOptions } from '../compare';
import type { Matcher, Rule } from '../matchers';
import { mismatch, unreadableBody, type MismatchCode, type MismatchReport } from '../mismatch';
import type { Branch } from '../rule-paths';
import { handDown, type Compiler, type Node, type RuleScope } from '../tree';
import type { BodyFormat, Change } from './format';

const MAX_NESTING = 100;
const TEXT = '#text';

type Named = Element | Attr;

export interface ElementTree {
  example: Element;
  attributes: [Attr, Node][];
  /** Undefined where a rule for values only passes through on its way to the children. */
  text: Node | undefined;
  /** The children, by name. */
  groups: Group[];
  /** Set where a rule makes the element a list, which may hold nothing but its items. */
  isList: boolean;
}

interface Group {
  items: [ElementTree, ...ElementTree[]];
  /** Set if there may be any number of them, within the bounds of these matchers. */
  repeats?: Matcher[];
}

export const xmlFormat: BodyFormat = {
  fits: () => true,

  compile({ text }, { compiler, scope }) {
    const example = parse(text);
    const { matchers, isNamed } = compiler.ruleAt(scope);
    // A pattern on the whole body is about its text.
    if (example === undefined || (isNamed && matchers.some(({ kind }) => kind === 'regex' || kind === 'include')))
      return undefined;
    const below = { ...handDown(compiler.ruleAt(scope)), branches: branchesToElement(scope.branches, example, 0, []) };
    const root = compileElement(example, below, compiler, false).tree;
    return {
      format: 'xml',
      element: root,
      compare(content, options, report) {
        const actual = parse(content.text);
        const walk = new XmlWalk({ ...options, isText: true }, report);
        if (actual === undefined) report.add(() => unreadableBody(pathName(options), 'XML'));
        else if (!hasName(actual, example))
          walk.fail('wrong-value', [], `the element ${nameOf(example)}`, nameOf(actual));
        else walk.element(root, actual, [example.nodeName]);
      },
    };
  },

  rewrite({ text }, changes) {
    const root = changes.some(({ path }) => path.length === 0) ? undefined : parse(text);
    if (root === undefined) return undefined;
    for (const change of changes) if (isNamedBy(change.path[0], root)) rewriteAt(root, change.path.slice(1), change);
    return fromText(new XMLSerializer().serializeToString(root.ownerDocument ?? root));
  },
};

/** Undefined if it is not well-formed. The parser loads nothing, and knows no entities but XML's own. */
function parse(text: string): Element | undefined {
  spend(text.length * 50);
  let root: Element | null;
  try {
    const onError = (_level: string, message: string): void => {
      if (!message.includes('replacement character')) throw new SyntaxError(message);
    };
    root = new DOMParser({ onError, locator: false }).parseFromString(text.trim(), 'text/xml').documentElement;
  } catch {
    return undefined;
  }
  let level = root ? [root] : [];
  for (let depth = 0; level.length > 0; depth += 1, level = level.flatMap(childrenOf))
    if (depth === MAX_NESTING) throw codedError('too-deep', `The body is nested more than ${MAX_NESTING} levels deep.`);
  return root ?? undefined;
}

function childrenOf(element: Element): Element[] {
  return [...element.childNodes].filter((node): node is Element => node.nodeType === node.ELEMENT_NODE);
}

function attributesOf(element: Element): Attr[] {
  return [...element.attributes].filter(({ name }) => !/^xmlns(:|$)/.test(name));
}

function textOf(element: Element): string {
  const texts = [...element.childNodes].filter(
    (node) => node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE,
  );
  return texts
    .map(({ nodeValue }) => nodeValue)
    .join('')
    .trim();
}

function nameOf({ namespaceURI, localName }: Named): string {
  return namespaceURI ? `${namespaceURI}:${localName}` : (localName ?? '');
}

/** An example with no namespace says nothing about it. */
function hasName(actual: Named, example: Named): boolean {
  return (
    actual.localName === example.localName && (!example.namespaceURI || actual.namespaceURI === example.namespaceURI)
  );
}

function spellingsOf(node: Named): string[] {
  return [...new Set([node.nodeName, node.localName ?? '', nameOf(node)])];
}

type Branches = Branch<Rule>[];

function named(branches: Branches, names: string[]): Branches {
  return branches.flatMap((branch) =>
    [...names.map((name) => branch.child(name)), branch.anyKey].flatMap((one) => one ?? []),
  );
}

/**
 * Tools put an index after an element's name, before it or in its place, or leave it out.
 * `indexes` are those that may stand before the name.
 */
function branchesToElement(branches: Branches, element: Element, index: number, indexes: Branches): Branches {
  const byName = named([...branches, ...indexes], spellingsOf(element));
  const byIndexAlone = branches.flatMap(({ anyItem }) => anyItem ?? []);
  const withIndex = byName.flatMap((branch) =>
    [branch.child(String(index)), branch.anyItem].flatMap((one) => one ?? []),
  );
  return [...new Set([...byName, ...byIndexAlone, ...withIndex])];
}

function compileElement(
  example: Element,
  scope: RuleScope,
  compiler: Compiler,
  hasSiblings: boolean,
): { tree: ElementTree; repeats?: Matcher[] } {
  const rule = compiler.ruleAt(scope);
  const handedDown = handDown(rule);
  const children = [...groupBy(childrenOf(example), nameOf).values()];
  const isByType = rule.matchers.some(({ kind }) => kind === 'type');
  // The specification's bounds count an element's children, and pact-js's count the element itself.
  const isList = isByType && rule.isNamed && !hasSiblings && children.length === 1;

  const groups = children.map((siblings): Group => {
    const compiled = siblings.map((child, index) => {
      const indexes = hasSiblings ? [] : scope.branches.flatMap((branch) => branch.child(String(index)) ?? []);
      const branches = branchesToElement(scope.branches, child, index, indexes);
      return compileElement(child, { ...handedDown, branches }, compiler, siblings.length > 1);
    });
    const repeats = compiled[0]?.repeats;
    return {
      items: compiled.map(({ tree }) => tree) as Group['items'],
      repeats: isList ? [...rule.matchers, ...(repeats ?? [])] : repeats,
    };
  });

  // A rule such as `decimal` on an element is about its text, and not about its attributes.
  const forAttributes = handedDown.inherited && {
    ...handedDown.inherited,
    matchers: handedDown.inherited.matchers.filter(({ kind }) => kind === 'type' || kind === 'equality'),
  };
  const attributes = attributesOf(example).map((attribute): [Attr, Node] => {
    const branches = named(
      scope.branches,
      spellingsOf(attribute).map((name) => `@${name}`),
    );
    return [attribute, compiler.node(attribute.value, { inherited: forAttributes, branches })];
  });
  const textScope = { ...handedDown, branches: scope.branches.flatMap((branch) => branch.child(TEXT) ?? []) };
  const isOnlyContainer =
    textOf(example) === '' && textScope.branches.length === 0 && children.length + attributes.length > 0;
  const text = compiler.node(textOf(example), rule.isOr && textScope.branches.length === 0 ? scope : textScope);
  compiler.excuseWildcards(scope.branches);
  return {
    tree: { example, attributes, text: isOnlyContainer && rule.matchers.length > 0 ? undefined : text, groups, isList },
    repeats: isByType ? (isList ? [] : rule.matchers) : undefined,
  };
}

class XmlWalk {
  constructor(
    private readonly options: CompareOptions,
    private readonly report: MismatchReport,
  ) {}

  fail(code: MismatchCode, at: ValuePath, wanted: string, actual: string | number | undefined): void {
    this.report.add(() => mismatch(code, pathName(this.options, at), wanted, actual));
  }

  element({ attributes, text, groups, isList }: ElementTree, actual: Element, at: ValuePath): void {
    const { isRequest } = this.options;
    const sent = attributesOf(actual);
    for (const [example, node] of attributes)
      this.value(node, sent.find((one) => nameOf(one) === nameOf(example))?.value, [...at, `@${example.name}`]);
    for (const one of isRequest ? sent : []) {
      if (!attributes.some(([example]) => nameOf(one) === nameOf(example)))
        this.fail('unexpected', [...at, `@${one.name}`], 'no such attribute', one.value);
    }
    if (text !== undefined) this.value(text, textOf(actual), [...at, TEXT]);

    const isOf = (child: Element) => (group: Group) => nameOf(child) === nameOf(group.items[0].example);
    const fits = (child: Element) => (group: Group) => hasName(child, group.items[0].example);
    const children = groupBy(childrenOf(actual), (child) => groups.find(isOf(child)) ?? groups.find(fits(child)));
    for (const group of groups) this.group(group, children.get(group) ?? [], at);
    for (const child of isRequest || isList ? (children.get(undefined) ?? []) : [])
      this.fail('unexpected', [...at, child.nodeName], 'no such element', textOf(child));
  }

  private group({ items, repeats }: Group, actual: Element[], parent: ValuePath): void {
    const at = [...parent, items[0].example.nodeName];
    if (actual.length === 0) return this.fail('missing', at, 'this element', undefined);
    const isRightCount = this.options.isRequest ? actual.length === items.length : actual.length >= items.length;
    const wanted = repeats
      ? brokenBound(repeats, actual.length, 'such element')
      : !isRightCount && `${items.length} of these elements`;
    if (wanted) this.fail('wrong-length', at, wanted, actual.length);
    for (const [index, element] of actual.entries()) {
      const item = items[index] ?? (repeats && items[0]);
      if (item !== undefined) this.element(item, element, actual.length > 1 ? [...at, index] : at);
    }
  }

  private value(node: Node, actual: string | undefined, at: ValuePath): void {
    compare(node, actual, { ...this.options, nameOf: () => pathName(this.options, at) }, this.report);
  }
}

function isNamedBy(step: Segment | undefined, node: Named, prefix = ''): boolean {
  return typeof step === 'object' || spellingsOf(node).some((name) => prefix + name === step);
}

function rewriteAt(element: Element, [step, ...rest]: Segment[], change: Change): void {
  if (step === undefined || step === TEXT) {
    const text = asText(change.valueFor(textOf(element)));
    for (const node of [...element.childNodes]) if (node.nodeType !== node.ELEMENT_NODE) element.removeChild(node);
    if (element.ownerDocument) element.insertBefore(element.ownerDocument.createTextNode(text), element.firstChild);
  } else if (typeof step === 'string' && step.startsWith('@')) {
    for (const attribute of attributesOf(element).filter((one) => isNamedBy(step, one, '@')))
      element.setAttribute(attribute.name, asText(change.valueFor(attribute.value)));
  } else {
    const siblings = childrenOf(element).filter((child) => isNamedBy(step, child));
    const [index] = rest;
    if (typeof index !== 'number') for (const child of siblings) rewriteAt(child, rest, change);
    else if (siblings[index] !== undefined) rewriteAt(siblings[index], rest.slice(1), change);
  }
}
