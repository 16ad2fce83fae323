/** What a piece of a source file does by itself, and which names it uses. */
import type { CallExpression, Node } from '@babel/types';
import { childrenOf, nameOf, textOf } from '../../support/syntax-tree';

/** A name of the file, or else a module that it imports. `member` is what is taken from it, if that is known. */
export interface Reference {
  name?: string;
  module?: string;
  member?: string;
}

export interface Code {
  /** It calls `.interaction()`. */
  builds: boolean;
  /** It calls a `.run()` that may be Handfast's. */
  runs: boolean;
  /** It adds or executes an interaction in pact-js's style, where either leaves a trace in a recording. */
  callsPactJs: boolean;
  /** It has a word by which runners skip tests. */
  skips: boolean;
  /** What it gives as a `consumer`. */
  consumers: (string | Reference)[];
  uses: Reference[];
  /** It is nothing but this text, or another name for this. */
  equals?: string | Reference;
}

const PACT_JS_METHODS = ['addInteraction', 'executeTest', 'expectsToReceive'];

const SKIPPING = /^(skip|skipIf|runIf|todo|fixme|x(it|test|describe|context|specify|pactWith|messagePactWith))$/;

export function codeOf(...roots: Node[]): Code {
  const code: Code = { builds: false, runs: false, callsPactJs: false, skips: false, consumers: [], uses: [] };
  const ownNames = new Set<string | undefined>();
  const visit = (node: Node): void => {
    if (node.type === 'Identifier' && SKIPPING.test(node.name)) code.skips = true;
    if (node.type === 'VariableDeclarator') ownNames.add(nameOf(node.id));
    if (node.type === 'CallExpression') noteCall(node, code);
    code.consumers.push(...consumerIn(node));

    const reference = referenceOf(node);
    if (reference !== undefined) code.uses.push(reference);
    const key = keyOf(node);
    if (SKIPPING.test(nameOf(key) ?? '')) code.skips = true;
    if (reference === undefined) for (const child of childrenOf(node)) if (child !== key) visit(child);
  };
  roots.forEach(visit);
  code.uses = code.uses.filter(({ name }) => name === undefined || !ownNames.has(name));
  return { ...code, equals: roots.length === 1 ? valueOf(roots[0]) : undefined };
}

function noteCall({ callee, arguments: given }: CallExpression, code: Code): void {
  const method = callee.type === 'MemberExpression' ? nameOf(callee.property) : undefined;
  if (method === 'interaction') code.builds = true;
  // Without an argument, `addInteraction` only starts one.
  if (given.length > 0 && PACT_JS_METHODS.includes(method ?? '')) code.callsPactJs = true;
  // jest-pact's own, which declares a test for the interaction of a hook.
  if (nameOf(callee) === 'execute' && textOf(given[0]) !== undefined && given.length === 2) code.callsPactJs = true;
  // The last argument of ours is the test. That of a database's is most often text or a list.
  if (method === 'run' && /Function|Identifier|Call|Member/.test(given.at(-1)?.type ?? '')) code.runs = true;
}

function consumerIn(node: Node): (string | Reference)[] {
  const isField = node.type === 'ObjectProperty' && nameOf(node.key) === 'consumer';
  if (!isField) return [];
  const value = valueOf(node.value.type === 'AssignmentPattern' ? node.value.right : node.value);
  return value === undefined ? [] : [value];
}

function valueOf(node: Node | undefined): string | Reference | undefined {
  return node && (textOf(node) ?? referenceOf(node));
}

/** For a name, a required or imported module, and a member of either. */
export function referenceOf(node: Node): Reference | undefined {
  if (node.type === 'Identifier') return { name: node.name };
  if (node.type === 'AwaitExpression') return referenceOf(node.argument);
  if (node.type === 'MemberExpression' && !node.computed) {
    const whole = referenceOf(node.object);
    return whole && whole.member === undefined ? { ...whole, member: nameOf(node.property) } : undefined;
  }
  const isImport =
    node.type === 'CallExpression' && (node.callee.type === 'Import' || nameOf(node.callee) === 'require');
  const module = isImport ? textOf(node.arguments[0]) : undefined;
  return module === undefined ? undefined : { module };
}

/** The child that names a field, and so refers to nothing. */
function keyOf(node: Node): Node | undefined {
  if (!('computed' in node) || node.computed) return undefined;
  return 'key' in node ? node.key : 'property' in node ? node.property : undefined;
}
