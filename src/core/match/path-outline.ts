import { RegExpParser, type AST } from '@eslint-community/regexpp';

/** What all paths that match a regex have in common. */
export interface PathOutline {
  /** Whole segments, such as `orders` for `/orders/\d+`. */
  segments: string[];
  /** The number of slashes, if it is fixed. */
  depth?: number;
}

const parser = new RegExpParser({ ecmaVersion: 2018 });

/** Where the engine's dialect parts from JavaScript's: lettered escapes, nested classes, flags and other groups. */
const OTHER_DIALECT = /\\[^dDwWsS\W]|\[[^\]]*\[|\[\^?\]|&&|\(\?(?![:=!])|\{,/;

/** Stands for any part of a pattern that is not one fixed character. */
const OPEN = '\0';

export function outlineOf(regex: string): PathOutline {
  const [only, ...others] = alternativesOf(regex);
  if (only === undefined || others.length > 0) return { segments: [] };
  // The engine matches the whole path, so the pattern's ends are the ends of segments too.
  const pieces = only.elements.map(textOf).join('').split('/');
  const isDepthFixed = only.elements.every((element) => element.type === 'Character' || !mayTakeSlash(element));
  return {
    segments: pieces.filter((piece) => piece !== '' && !piece.includes(OPEN)),
    ...(isDepthFixed && { depth: pieces.length - 1 }),
  };
}

function alternativesOf(regex: string): AST.Alternative[] {
  try {
    return OTHER_DIALECT.test(regex) ? [] : parser.parsePattern(regex).alternatives;
  } catch {
    return [];
  }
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
      return new RegExp(element.raw).test('/');
  }
}
