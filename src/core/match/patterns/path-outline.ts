import { RegExpParser, type AST } from '@eslint-community/regexpp';
import type { RulePattern } from './rule-pattern';

/** What all paths that match a regex have in common. */
export interface PathOutline {
  /** Whole segments, such as `orders` for `/orders/\d+`. */
  segments: string[];
  /** The number of slashes, if it is fixed. */
  depth?: number;
}

const parser = new RegExpParser({ ecmaVersion: 2024 });

/** Stands for any part of a pattern that is not one fixed character. */
const OPEN = '\0';

export function outlineOf({ translated }: RulePattern): PathOutline {
  const [only, ...others] = parser.parsePattern(translated, 0, translated.length, { unicode: true }).alternatives;
  if (only === undefined || others.length > 0) return { segments: [] };
  // A pattern matches the whole path, so the pattern's ends are the ends of segments too.
  const pieces = only.elements.map(textOf).join('').split('/');
  const isDepthFixed = only.elements.every((element) => element.type === 'Character' || !mayTakeSlash(element));
  return {
    segments: pieces.filter((piece) => piece !== '' && !piece.includes(OPEN)),
    ...(isDepthFixed && { depth: pieces.length - 1 }),
  };
}

function textOf(element: AST.Element): string {
  if (element.type === 'Character') return String.fromCodePoint(element.value);
  return element.type === 'Assertion' && (element.kind === 'start' || element.kind === 'end') ? '' : OPEN;
}

function mayTakeSlash(element: AST.Element): boolean {
  switch (element.type) {
    case 'Assertion':
      return false;
    case 'Quantifier':
      return mayTakeSlash(element.element);
    case 'Group':
    case 'CapturingGroup':
      return element.alternatives.some(({ elements }) => elements.some(mayTakeSlash));
    default:
      return element.type === 'Backreference' || new RegExp(element.raw, 'u').test('/');
  }
}
