/** Reads a user's JavaScript or TypeScript without running it. */
import { parse, type ParserPlugin } from '@babel/parser';
import type { Node, Program } from '@babel/types';

/** Undefined if it cannot be read. */
export function parseProgram(file: string, text: string): Program | undefined {
  // In a `.ts` file, `<T>value` is a cast.
  const dialects: ParserPlugin[][] = /\.[cm]?ts$/.test(file)
    ? [['typescript']]
    : [
        ['typescript', 'jsx'],
        ['flow', 'jsx'],
      ];
  for (const dialect of dialects) {
    try {
      const plugins: ParserPlugin[] = [...dialect, 'decorators-legacy'];
      return parse(text, { sourceType: 'module', errorRecovery: true, attachComment: false, plugins }).program;
    } catch {
      continue;
    }
  }
  return undefined;
}

export function nameOf(node: Node | null | undefined): string | undefined {
  return node?.type === 'Identifier' ? node.name : textOf(node);
}

export function textOf(node: Node | null | undefined): string | undefined {
  if (node?.type === 'TSAsExpression') return textOf(node.expression);
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0) return node.quasis[0]?.value.cooked;
  return node?.type === 'StringLiteral' ? node.value : undefined;
}

export function childrenOf(node: Node): Node[] {
  return (Object.values(node) as unknown[])
    .flat()
    .filter((value): value is Node => typeof value === 'object' && value !== null && 'type' in value);
}
