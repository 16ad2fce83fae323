/**
 * Pacts hold patterns from Java, Ruby, Rust and JavaScript. This rewrites them all as one JavaScript pattern for the
 * `u` flag. Node 20 has no inline flags, possessive repeats or atomic groups, so those are spelt out.
 */

interface Flags {
  ignoresCase: boolean;
  dotTakesNewline: boolean;
  anchorsTakeLines: boolean;
  ignoresSpace: boolean;
}

const NAMED_CLASSES = new Map(
  Object.entries({
    alpha: 'a-zA-Z',
    digit: '0-9',
    alnum: 'a-zA-Z0-9',
    upper: 'A-Z',
    lower: 'a-z',
    xdigit: '0-9a-fA-F',
    word: '\\w',
    space: '\\t-\\r ',
    blank: '\\t ',
    punct: '!-\\/:-@\\[-`\\{-~',
    print: ' -~',
    graph: '!-~',
    cntrl: '\\x00-\\x1f\\x7f',
    ascii: '\\x00-\\x7f',
  }),
);

const ANCHORS: Record<string, string> = {
  A: '(?<![\\s\\S])',
  z: '(?![\\s\\S])',
  Z: '(?=\\n?(?![\\s\\S]))',
  b: '\\b',
  B: '\\B',
  R: '(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])',
};

const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t', f: '\f', v: '\v', a: '\x07', e: '\x1b', b: '\b' };

const MAX_NESTING = 100;

/** Throws a SyntaxError for what it cannot read. Groups keep no numbers, so only the whole match is of use. */
export function toJavaScript(source: string): string {
  try {
    return new Translation(source, true).whole();
  } catch {
    // In JavaScript a class cannot hold a class, so `[^[]` is whole as it stands.
    return new Translation(source, false).whole();
  }
}

function literal(character: string): string {
  return /^[\w ]$/.test(character) ? character : `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

/** One character, or the members of a class such as `\d`. */
type Member = { character: string } | { members: string };

class Translation {
  private at = 0;
  private groups = 0;
  private helpers = 0;
  private readonly names = new Map<string, number>();

  constructor(
    private readonly source: string,
    private readonly classesNest: boolean,
  ) {}

  whole(): string {
    const flags = { ignoresCase: false, dotTakesNewline: false, anchorsTakeLines: false, ignoresSpace: false };
    const text = this.choice(flags, 0);
    if (this.at < this.source.length) throw new SyntaxError('it has a ")" that closes nothing');
    return text;
  }

  private take(token: RegExp): string[] | undefined {
    token.lastIndex = this.at;
    const found = token.exec(this.source) ?? undefined;
    if (found !== undefined) this.at = token.lastIndex;
    return found;
  }

  private choice(outer: Flags, depth: number): string {
    if (depth > MAX_NESTING) throw new SyntaxError(`it is nested more than ${MAX_NESTING} levels deep`);
    let [text, flags] = ['', outer];
    while (this.at < this.source.length && this.source[this.at] !== ')') {
      const switches = this.take(/\(\?([a-zA-Z-]+)\)/y)?.[1];
      if (switches !== undefined) flags = switched(flags, switches);
      else if (this.take(/\|/y)) text += '|';
      else if (!(flags.ignoresSpace && this.take(/\s+|#.*/y))) text += this.repeated(this.atom(flags, depth));
    }
    return text;
  }

  private repeated(atom: string): string {
    const [, count, mode = ''] = this.take(/([*+?]|\{\d+(?:,\d*)?\}|\{,\d+\})([?+]?)/y) ?? [];
    if (count === undefined) return atom;
    const repeat = atom + count.replace('{,', '{0,');
    return mode === '+' ? this.atomic(repeat) : repeat + mode;
  }

  /** A lookahead never gives back what it has matched. */
  private atomic(text: string): string {
    const name = `atomic${(this.helpers += 1)}`;
    return `(?:(?=(?<${name}>${text}))\\k<${name}>)`;
  }

  private atom(flags: Flags, depth: number): string {
    if (this.take(/\(\?#[^)]*\)/y)) return '';
    if (this.take(/\(/y)) return this.group(flags, depth + 1);
    if (this.take(/\[/y)) return this.characterClass(flags, depth + 1);
    if (this.take(/\./y)) return flags.dotTakesNewline ? '[\\s\\S]' : '[^\\n]';
    if (this.take(/\^/y)) return flags.anchorsTakeLines ? '(?<![^\\n])' : '^';
    if (this.take(/\$/y)) return flags.anchorsTakeLines ? '(?![^\\n])' : '$';
    if (this.take(/[*+?]/y)) throw new SyntaxError('it has a repeat of nothing');

    const anchor = ANCHORS[this.take(/\\([AzZbBR])/y)?.[1] ?? ''];
    if (anchor !== undefined) return anchor;
    const [reference, number, name = ''] = this.take(/\\([1-9])|\\k<(\w+)>/y) ?? [];
    if (reference !== undefined) return `\\k<group${number ?? this.names.get(name)}>`;
    const quoted = this.take(/\\Q([\s\S]*?)(?:\\E|$)/y)?.[1];
    if (quoted !== undefined) return [...quoted].map((character) => single({ character }, flags)).join('');
    return single(this.member(), flags);
  }

  private group(flags: Flags, depth: number): string {
    const closed = (inner = flags): string => {
      const text = this.choice(inner, depth);
      if (!this.take(/\)/y)) throw new SyntaxError('it has a "(" that is never closed');
      return text;
    };
    const look = this.take(/\?<?[=!]/y)?.[0];
    if (look !== undefined) return `(${look}${closed()})`;
    if (this.take(/\?>/y)) return this.atomic(closed());
    const switches = this.take(/\?([a-zA-Z-]*):/y)?.[1];
    if (switches !== undefined) return `(?:${closed(switched(flags, switches))})`;
    const number = (this.groups += 1);
    const name = this.take(/\?P?<(\w+)>/y)?.[1];
    if (name !== undefined) this.names.set(name, number);
    return `(?<group${number}>${closed()})`;
  }

  private characterClass(flags: Flags, depth: number): string {
    if (depth > MAX_NESTING) throw new SyntaxError(`it is nested more than ${MAX_NESTING} levels deep`);
    if (!this.classesNest && this.take(/\^\]/y)) return '[\\s\\S]';
    const isNegated = this.take(/\^/y) !== undefined;
    const start = this.at;
    /** The sides of each `&&`. */
    const sides: string[] = [];
    let [members, nested] = ['', ''];
    while (this.at === start || !this.take(/\]/y)) {
      if (this.at >= this.source.length) throw new SyntaxError('it has a "[" that is never closed');
      const [, not, name] = this.take(/\[:(\^?)(\w+):\]/y) ?? [];
      if (name !== undefined && not) nested += `|[^${namedClass(name)}]`;
      else if (name !== undefined) members += namedClass(name);
      else if (this.classesNest && this.take(/\[/y)) nested += `|${this.characterClass(flags, depth + 1)}`;
      else if (this.classesNest && this.take(/&&/y)) {
        sides.push(`(?=[${members}]${nested})`);
        [members, nested] = ['', ''];
      } else members += this.range(flags);
    }
    if (sides.length === 0 && nested === '') return `[${isNegated ? '^' : ''}${members}]`;
    const one = `${sides.join('')}(?:[${members}]${nested})`;
    return isNegated ? `(?:(?!${one})[\\s\\S])` : `(?:${one})`;
  }

  private range(flags: Flags): string {
    const first = this.member();
    if ('members' in first || !this.take(/-(?=[^\]])/y)) return membersOf(first, flags);
    const last = this.member();
    if ('members' in last) return membersOf(first, flags) + literal('-') + last.members;
    const range = `${literal(first.character)}-${literal(last.character)}`;
    if (!flags.ignoresCase) return range;
    // Each script with two cases lies below this.
    const [from = 0, to = 0] = [first, last].map(({ character }) => Math.min(character.codePointAt(0) ?? 0, 0x2000));
    const inside = Array.from({ length: Math.max(to - from + 1, 0) }, (_, i) => String.fromCodePoint(from + i));
    return range + inside.flatMap(otherCases).map(literal).join('');
  }

  private member(): Member {
    const set = this.take(/\\[dDwWsS]/y)?.[0];
    if (set !== undefined) return { members: set };
    if (this.take(/\\h/y)) return { members: namedClass('xdigit') };
    const [, letter, braced, short] = this.take(/\\([pP])(?:\{([\w=]+)\}|([A-Z]))/y) ?? [];
    if (letter !== undefined) return { members: property(letter, braced ?? short ?? '') };
    const pair = this.take(/\\u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/iy)?.slice(1);
    if (pair !== undefined) return { character: String.fromCharCode(...pair.map((hex) => parseInt(hex, 16))) };
    const hex = this.take(/\\[xu]\{([\da-fA-F]+)\}|\\x([\da-fA-F]{2})|\\u([\da-fA-F]{4})/y)?.slice(1);
    if (hex !== undefined) return { character: String.fromCodePoint(parseInt(hex.join(''), 16)) };
    const octal = this.take(/\\(0[0-7]{0,3})/y)?.[1];
    if (octal !== undefined) return { character: String.fromCharCode(parseInt(octal, 8)) };
    const control = this.take(/\\c([a-zA-Z])/y)?.[1];
    if (control !== undefined) return { character: String.fromCharCode(control.charCodeAt(0) % 32) };

    const [, escaped, plain] = this.take(/\\([\s\S])|([^\\])/uy) ?? [];
    if (plain !== undefined) return { character: plain };
    if (escaped === undefined) throw new SyntaxError('it ends in a backslash');
    if (/[GHKNXgkpPux]/.test(escaped)) throw new SyntaxError(`Handfast does not know its escape \\${escaped}`);
    return { character: CONTROLS[escaped] ?? escaped };
  }
}

function switched(flags: Flags, switches: string): Flags {
  const [on = '', off = ''] = switches.split('-');
  const unknown = /[^imsxu-]/.exec(switches)?.[0];
  if (unknown !== undefined) throw new SyntaxError(`Handfast does not know its flag ${unknown}`);
  const set = (letters: RegExp, before: boolean): boolean => !letters.test(off) && (before || letters.test(on));
  return {
    ignoresCase: set(/i/, flags.ignoresCase),
    // Ruby's `m` is Java's `s`, and Pact's own engine reads it as Ruby does.
    dotTakesNewline: set(/[ms]/, flags.dotTakesNewline),
    anchorsTakeLines: set(/m/, flags.anchorsTakeLines),
    ignoresSpace: set(/x/, flags.ignoresSpace),
  };
}

function namedClass(name: string): string {
  const members = NAMED_CLASSES.get(name);
  if (members === undefined) throw new SyntaxError(`Handfast does not know its class [:${name}:]`);
  return members;
}

/** Java writes `\p{Alpha}` for `[:alpha:]`, and `\p{IsLatin}` for a script. */
function property(letter: string, name: string): string {
  const members = NAMED_CLASSES.get(name.toLowerCase());
  if (members !== undefined && letter === 'p') return members;
  const bare = name.replace(/^Is(?=[A-Z])/, '');
  try {
    return new RegExp(`\\${letter}{${bare}}`, 'u').source;
  } catch {
    return `\\${letter}{Script=${bare}}`;
  }
}

function otherCases(character: string): string[] {
  return [character.toLowerCase(), character.toUpperCase()].filter((one) => one !== character && one.length === 1);
}

function membersOf(member: Member, { ignoresCase }: Flags): string {
  if ('members' in member) return member.members;
  return [member.character, ...(ignoresCase ? otherCases(member.character) : [])].map(literal).join('');
}

function single(member: Member, flags: Flags): string {
  const text = membersOf(member, flags);
  return 'character' in member && text === literal(member.character) ? text : `[${text}]`;
}
