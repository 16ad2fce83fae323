import { RegExpParser, type AST } from '@eslint-community/regexpp';
import { Cache } from '../../support/cache';
import { escapeRegex } from '../pact/rules';
import type { Pattern } from './json-schema';

const PRINTABLE = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
const ANYTHING = '[\\s\\S]*';
const BEYOND_PRINTABLE = `${ANYTHING}[^ -~]${ANYTHING}`;
/** Other regex engines refuse or choke on large counts. */
export const MAX_REPEAT = 1000;

export interface PortableRegex {
  source: string;
  allowsComma: boolean;
}

class NotPortable extends Error {}

const translated = new Cache<PortableRegex | undefined>();

/**
 * A JavaScript pattern as a Pact regex, which must match the whole value in whichever dialect the verifier speaks.
 *
 * Dialects agree on a small syntax over printable ASCII, and differ on line breaks, case folding and surrogates.
 * So each character class is spelt out over printable ASCII, and any other text is let through unless the pattern
 * could not match it. The result accepts all that the original does. Undefined if no such pattern is known.
 */
export function portableRegex(pattern: Pattern): PortableRegex | undefined {
  return translated.get(`${pattern.flags}/${pattern.source}`, () => translate(pattern));
}

function translate({ source, flags }: Pattern): PortableRegex | undefined {
  try {
    if (flags.includes('v')) return undefined;
    const options = { unicode: flags.includes('u') };
    const { alternatives } = new RegExpParser().parsePattern(source, 0, source.length, options);
    const printer = new Printer(flags.replace(/[my]/g, ''));
    const body = printer.alternatives(alternatives);
    const isAnchored = alternatives.every(({ elements }) => elements[0]?.raw === '^' && elements.at(-1)?.raw === '$');
    const whole = isAnchored ? body : `${flags.includes('y') ? '' : `${ANYTHING}?`}(?:${body})${ANYTHING}`;
    const foldsUnicode = flags.includes('i') && flags.includes('u');
    const isConfined = isAnchored && printer.isConfined && !flags.includes('m') && !foldsUnicode;
    return {
      source: isConfined ? whole : `${BEYOND_PRINTABLE}|${whole}`,
      allowsComma: !isConfined || printer.allowsComma,
    };
  } catch (error) {
    // The parser runs out of stack on thousands of nested groups.
    if (error instanceof NotPortable || error instanceof SyntaxError || error instanceof RangeError) return undefined;
    throw error;
  }
}

type Atom = AST.Character | AST.CharacterClass | AST.CharacterSet | AST.ExpressionCharacterClass;

class Printer {
  /** Whether all that the pattern consumes is printable ASCII. */
  isConfined = true;
  allowsComma = false;
  private assertions = 0;

  constructor(private readonly flags: string) {}

  alternatives(alternatives: AST.Alternative[]): string {
    return alternatives.map(({ elements }) => elements.map((element) => this.element(element)).join('')).join('|');
  }

  private element(node: AST.Element): string {
    switch (node.type) {
      case 'Group':
      case 'CapturingGroup':
        if (node.type === 'Group' && node.modifiers) throw new NotPortable();
        return `(?:${this.alternatives(node.alternatives)})`;
      case 'Quantifier':
        return this.quantifier(node);
      case 'Assertion':
        return this.assertion(node);
      case 'Backreference':
        throw new NotPortable();
      default:
        return this.atom(node);
    }
  }

  private assertion(node: AST.Assertion): string {
    this.assertions += 1;
    if (node.kind === 'lookbehind') throw new NotPortable();
    if (node.kind !== 'lookahead') return node.raw;
    // A look-ahead consumes nothing, so it widens no alphabet.
    const { isConfined, allowsComma } = this;
    const body = this.alternatives(node.alternatives);
    Object.assign(this, { isConfined, allowsComma });
    return `(?${node.negate ? '!' : '='}${body})`;
  }

  /** Laziness is dropped: it changes which match is found, not whether there is one. */
  private quantifier({ element, min, max }: AST.Quantifier): string {
    const before = this.assertions;
    const body = this.element(element);
    if (this.assertions > before || min > MAX_REPEAT || (max > MAX_REPEAT && max < Infinity)) throw new NotPortable();
    if (max === Infinity) return body + (min === 0 ? '*' : min === 1 ? '+' : `{${min},}`);
    return body + (min === max ? `{${min}}` : min === 0 && max === 1 ? '?' : `{${min},${max}}`);
  }

  private atom(node: Atom): string {
    const source = node.type === 'Character' ? this.escaped(node.value) : node.raw;
    const regex = new RegExp(`^(?:${source})$`, this.flags);
    const members = PRINTABLE.filter((character) => regex.test(character));
    this.isConfined &&= isPrintable(node);
    this.allowsComma ||= members.includes(',');
    return printClass(members);
  }

  private escaped(code: number): string {
    return this.flags.includes('u') ? `\\u{${code.toString(16)}}` : `\\u${code.toString(16).padStart(4, '0')}`;
  }
}

function isPrintable(node: AST.Node): boolean {
  switch (node.type) {
    case 'Character':
      return node.value >= 32 && node.value <= 126;
    case 'CharacterClassRange':
      return isPrintable(node.min) && isPrintable(node.max);
    case 'CharacterClass':
      return !node.negate && node.elements.every(isPrintable);
    case 'CharacterSet':
      return (node.kind === 'digit' || node.kind === 'word') && !node.negate;
    default:
      return false;
  }
}

function printClass(members: string[]): string {
  const all = members.join('');
  if (members.length === 0) return '[^ -~]';
  if (members.length === 1) return escapeRegex(all);
  if (all === '0123456789') return '\\d';
  const runs: string[][] = [];
  for (const member of members) {
    const run = runs.at(-1);
    if (run?.at(-1)?.charCodeAt(0) === member.charCodeAt(0) - 1) run.push(member);
    else runs.push([member]);
  }
  const escape = (character = ''): string => character.replace(/[\\[\]^&-]/, '\\$&');
  const printRun = (run: string[]): string =>
    run.length > 2 ? `${escape(run[0])}-${escape(run.at(-1))}` : run.map(escape).join('');
  return `[${runs.map(printRun).join('')}]`;
}
