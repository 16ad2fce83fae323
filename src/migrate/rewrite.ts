/** Points one file's imports at Handfast. No other character changes. */
import type { Node } from '@babel/types';
import { childrenOf, nameOf, parseProgram, textOf } from '../support/syntax-tree';
import { exportsOf, PACT_PACKAGES, replacementOf, V2_NAMES, WITH_V2_NAMES } from './modules';

export interface Leftover {
  line: number;
  reason: string;
}

export interface Rewritten {
  text: string;
  left: Leftover[];
}

interface Edit {
  start: number;
  end: number;
  text: string;
}

/** A name that is taken from a module. `joiner` binds another name to it, unless the code has one already. */
interface ImportedName {
  node: Node;
  joiner?: string;
}

/** `isBefore16` is asked only where it matters. */
export function rewriteImports(file: string, text: string, isBefore16: () => boolean): Rewritten {
  const program = parseProgram(file, text);
  if (program === undefined) return { text, left: [{ line: 1, reason: 'names a Pact package, but cannot be parsed' }] };
  const edits: Edit[] = [];
  const left: Leftover[] = [];
  const plugins: Leftover[] = [];

  const visit = (node: Node, above: Node[]): void => {
    const line = node.loc?.start.line ?? 1;
    if (node.type === 'MemberExpression' && nameOf(node.property) === 'usingPlugin')
      plugins.push({
        line: node.property.loc?.start.line ?? line,
        reason: 'uses a plugin, so this file stays on pact-js',
      });
    const specifier = textOf(node);
    if (specifier !== undefined && PACT_PACKAGES.test(specifier)) {
      const outcome = move(node, specifier, above, isBefore16);
      if (typeof outcome === 'string') left.push({ line, reason: outcome });
      else edits.push(...outcome);
    } else for (const child of childrenOf(node)) visit(child, [node, ...above]);
  };
  visit(program, []);
  if (plugins.length > 0) return { text, left: plugins };

  const fromTheEnd = edits.sort((a, b) => b.start - a.start);
  return {
    text: fromTheEnd.reduce((all, edit) => all.slice(0, edit.start) + edit.text + all.slice(edit.end), text),
    left,
  };
}

/** The edits, or why there are none. */
function move(literal: Node, specifier: string, above: Node[], isBefore16: () => boolean): Edit[] | string {
  if (!isImport(literal, above)) return `names ${specifier} outside an import`;
  const replacement = replacementOf(specifier);
  if (replacement === undefined) return `imports ${specifier}, which Handfast does not replace`;
  const { module, meansV2 } = replacement;
  const isV2 = (): boolean => (meansV2 === 'before 16' ? isBefore16() : meansV2);
  const pointAt = (text: string): Edit => ({ start: (literal.start ?? 0) + 1, end: (literal.end ?? 0) - 1, text });

  const taken = importedNames(above);
  if (taken === undefined) return [pointAt(isV2() ? WITH_V2_NAMES : module)];
  const lacking = taken.map(({ node }) => nameOf(node) ?? '').filter((name) => !exportsOf(module).has(name));
  if (lacking.length > 0) return `imports ${lacking.join(', ')}, which ${module} does not have`;
  const renames = taken.flatMap(({ node, joiner }): Edit[] => {
    const name = nameOf(node) ?? '';
    const v2 = V2_NAMES.get(name);
    if (v2 === undefined || !isV2()) return [];
    return [{ start: node.start ?? 0, end: node.end ?? 0, text: joiner ? v2 + joiner + name : v2 }];
  });
  return [pointAt(module), ...renames];
}

const LOADERS = /^(require|resolve|mock|doMock|unmock|requireActual|requireMock|importActual|importMock)$/;

function isImport(literal: Node, [parent, grandparent]: Node[]): boolean {
  if (parent?.type !== 'CallExpression')
    return (
      /^(Import|Export(All|Named))Declaration$|^TS(Import|ExternalModule)/.test(parent?.type ?? '') ||
      grandparent?.type === 'TSImportType'
    );
  const { callee } = parent;
  const name = nameOf(callee.type === 'MemberExpression' ? callee.property : callee);
  return parent.arguments[0] === literal && (callee.type === 'Import' || LOADERS.test(name ?? ''));
}

/** Undefined if the module is taken whole. */
function importedNames([parent, ...above]: Node[]): ImportedName[] | undefined {
  const pair = (node: Node, alias: Node, joiner: string): ImportedName => ({
    node,
    ...(node.start === alias.start && { joiner }),
  });
  if (parent?.type === 'ImportDeclaration' || parent?.type === 'ExportNamedDeclaration') {
    return allOrNone(parent.specifiers, (one) => {
      if (one.type === 'ImportSpecifier') return pair(one.imported, one.local, ' as ');
      return one.type === 'ExportSpecifier' ? pair(one.local, one.exported, ' as ') : undefined;
    });
  }
  const isAwaited = above[0]?.type === 'AwaitExpression';
  const user = above[isAwaited ? 1 : 0];
  const isPromise = parent?.type === 'CallExpression' && parent.callee.type === 'Import' && !isAwaited;
  if (user?.type === 'MemberExpression' && !user.computed && !isPromise) return [{ node: user.property }];
  if (user?.type !== 'VariableDeclarator' || user.id.type !== 'ObjectPattern') return undefined;
  return allOrNone(user.id.properties, (one) =>
    one.type === 'ObjectProperty' && !one.computed ? pair(one.key, one.value, ': ') : undefined,
  );
}

function allOrNone(nodes: Node[], take: (node: Node) => ImportedName | undefined): ImportedName[] | undefined {
  const taken = nodes.map(take);
  return taken.every((one) => one !== undefined) ? taken : undefined;
}
