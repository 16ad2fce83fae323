/** The names that a source file declares, and the tests that it has. Scopes are not told apart. */
import type { CallExpression, Node } from '@babel/types';
import { childrenOf, nameOf, parseProgram, textOf } from '../../support/syntax-tree';
import { codeOf, referenceOf, type Code, type Reference } from './code';

export interface Position {
  line: number;
  /** From 0. */
  column: number;
}

/** A test, a suite or a hook. */
export interface Block {
  title?: string;
  start: Position;
  end: Position;
  code: Code;
  /** How it and the suites around it are declared: their functions and options, without their bodies. */
  heads: Code[];
  /** One declaration makes several tests. */
  isRepeated: boolean;
}

export interface Outline {
  /** By `name` or `name.member`. What the file exports are the members of `exports`. */
  declarations: Map<string, Code[]>;
  /** In the order of the file. */
  blocks: Block[];
}

export const EXPORTS = 'exports';

const NOWHERE: Position = { line: 0, column: 0 };

const DECLARES_TESTS =
  /^[fx]?(test|it|specify|describe|suite|context|pactWith|messagePactWith|(before|after)(All|Each)?)$/;

/** With `isTestFile`, any call with a title counts as a block, since teams wrap their runner's functions. */
export function outlineOf(file: string, text: string, isTestFile: boolean): Outline {
  const outline: Outline = { declarations: new Map(), blocks: [] };
  const declare: Declare = (name, code) =>
    void outline.declarations.set(name, [...(outline.declarations.get(name) ?? []), code]);
  const visit = (node: Node, around: Pick<Block, 'heads' | 'isRepeated'> | undefined): void => {
    noteDeclarations(node, declare);
    // What a helper function declares runs only if a test file calls it, and that call is the block.
    let inner = /Declaration$|^AssignmentExpression$/.test(node.type) ? undefined : around;
    const call = statementCallOf(node);
    if (inner && call && isBlock(call, isTestFile)) {
      const block = blockOf(call, inner);
      outline.blocks.push(block);
      inner = block;
    } else if (inner && isLoop(node)) inner = { ...inner, isRepeated: true };
    for (const child of childrenOf(node)) visit(child, inner);
  };
  const program = parseProgram(file, text);
  if (program !== undefined) visit(program, { heads: [], isRepeated: false });
  return outline;
}

function statementCallOf(node: Node): CallExpression | undefined {
  // As in `cases.forEach((one) => test(…))`.
  const value =
    node.type === 'ExpressionStatement'
      ? node.expression
      : node.type === 'ArrowFunctionExpression'
        ? node.body
        : undefined;
  const call = value?.type === 'AwaitExpression' ? value.argument : value;
  return call?.type === 'CallExpression' ? call : undefined;
}

function isBlock({ callee, arguments: [first] }: CallExpression, isTestFile: boolean): boolean {
  const { uses, builds } = codeOf(callee);
  if (builds) return false;
  if (uses.some(({ name }) => DECLARES_TESTS.test(name ?? ''))) return true;
  return isTestFile && (first?.type === 'StringLiteral' || first?.type === 'TemplateLiteral');
}

function blockOf(call: CallExpression, around: Pick<Block, 'heads' | 'isRepeated'>): Block {
  const head = codeOf(call.callee, ...call.arguments.filter(({ type }) => type === 'ObjectExpression'));
  return {
    title: textOf(call.arguments[0]),
    start: call.loc?.start ?? NOWHERE,
    end: call.loc?.end ?? NOWHERE,
    code: codeOf(call),
    heads: [...around.heads, head],
    isRepeated: around.isRepeated || head.uses.some(({ member }) => member === 'each' || member === 'for'),
  };
}

function isLoop(node: Node): boolean {
  const method = node.type === 'CallExpression' && node.callee.type === 'MemberExpression' && node.callee.property;
  return /^(For|While)/.test(node.type) || (method !== false && /^(forEach|map)$/.test(nameOf(method) ?? ''));
}

type Declare = (name: string, code: Code) => void;

function aliasOf(reference: Reference): Code {
  return { ...codeOf(), uses: [reference], equals: reference };
}

function noteDeclarations(node: Node, declare: Declare): void {
  switch (node.type) {
    case 'VariableDeclarator':
      return void (node.init && bind(node.id, node.init, declare));
    case 'AssignmentExpression':
      return bind(node.left, node.right, declare);
    case 'ForOfStatement':
      return void (
        node.left.type === 'VariableDeclaration' &&
        node.left.declarations.forEach(({ id }) => bind(id, node.right, declare))
      );
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return declare(nameOf(node.id) ?? '', codeOf(node));
    default:
      return noteImportsAndExports(node, declare);
  }
}

function noteImportsAndExports(node: Node, declare: Declare): void {
  const module = 'source' in node ? textOf(node.source) : undefined;
  if (node.type === 'ImportDeclaration') {
    for (const one of node.specifiers) {
      const member = one.type === 'ImportSpecifier' ? nameOf(one.imported) : undefined;
      declare(one.local.name, aliasOf({ module, member }));
    }
  } else if (node.type === 'ExportAllDeclaration') declare(EXPORTS, aliasOf({ module }));
  else if (node.type === 'ExportDefaultDeclaration') bindName(EXPORTS, node.declaration, declare);
  else if (node.type === 'ExportNamedDeclaration') {
    const { declaration, specifiers } = node;
    const declared = declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
    for (const name of declared.map((one) => (one && 'id' in one ? nameOf(one.id) : undefined)))
      if (name !== undefined) declare(`${EXPORTS}.${name}`, aliasOf({ name }));
    for (const one of specifiers) {
      const local = one.type === 'ExportSpecifier' ? one.local.name : undefined;
      declare(`${EXPORTS}.${nameOf(one.exported)}`, aliasOf(module ? { module, member: local } : { name: local }));
    }
  }
}

function bind(target: Node, value: Node, declare: Declare): void {
  if (target.type !== 'ObjectPattern') {
    const name = pathOf(target)?.replace(/^module\./, '');
    return void (name && bindName(name, value, declare));
  }
  const whole = referenceOf(value);
  for (const field of target.properties) {
    if (field.type !== 'ObjectProperty') continue;
    const code = whole ? aliasOf({ ...whole, member: whole.member ?? nameOf(field.key) }) : codeOf(value);
    declare(nameOf(field.value) ?? '', code);
  }
}

/** An object's members are declared one by one, so that using one of them does not count as using all. */
function bindName(name: string, value: Node, declare: Declare): void {
  declare(name, codeOf(value));
  for (const member of value.type === 'ObjectExpression' ? value.properties : []) {
    if (member.type !== 'SpreadElement')
      declare(`${name}.${nameOf(member.key)}`, codeOf(member.type === 'ObjectProperty' ? member.value : member));
  }
}

function pathOf(node: Node): string | undefined {
  return node.type === 'MemberExpression' ? `${pathOf(node.object)}.${nameOf(node.property)}` : nameOf(node);
}
