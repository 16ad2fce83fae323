import { RegExpParser, type AST } from '@eslint-community/regexpp';
import { Cache } from '../../../support/cache';

/** A few hundredths of a second at worst. */
export const QUICK_STEPS = 5_000_000;
const MAX_REACH = 2;

/** Upper bounds: the ways in which a part can match at one position, and the steps to try them all. */
interface Cost {
  ways: number;
  steps: number;
}

const UNKNOWN: Cost = { ways: Infinity, steps: Infinity };
const answers = new Cache<number>();

/** Whether the pattern is sure to end soon on any text of this length, and so needs no time limit. */
export function isQuick(pattern: RegExp, length: number): boolean {
  return worstSteps(pattern, length) <= QUICK_STEPS;
}

/** An upper bound for any text of this length. */
export function worstSteps({ source, flags }: RegExp, length: number): number {
  const rounded = 2 ** Math.ceil(Math.log2(Math.max(length, 16)));
  const answer = answers.get(`${rounded}/${flags}/${source}`, () => estimate(source, flags, rounded));
  return Number.isNaN(answer) ? Infinity : answer;
}

function estimate(source: string, flags: string, length: number): number {
  // With this flag a class may match several characters.
  if (flags.includes('v')) return Infinity;
  try {
    const parser = new RegExpParser({ ecmaVersion: 2024 });
    const { alternatives } = parser.parsePattern(source, 0, source.length, { unicode: flags.includes('u') });
    const isAnchored = !flags.includes('m') && alternatives.every(({ elements }) => elements[0]?.raw === '^');
    const { steps } = new Estimate(flags, length).ofChoice(alternatives);
    return isAnchored ? steps + length : steps * (length + 1);
  } catch {
    return Infinity;
  }
}

function isOneCharacter({ type }: AST.Element): boolean {
  return type === 'Character' || type === 'CharacterClass' || type === 'CharacterSet';
}

function isRun(element: AST.Element): element is AST.Quantifier {
  return element.type === 'Quantifier' && isOneCharacter(element.element);
}

/** The `a+` in `(a+)`. */
function unwrapped(element: AST.Element): AST.Element {
  const [only, ...others] = sequenceIn(element) ?? [];
  return only !== undefined && others.length === 0 ? only : element;
}

/** The parts of a group that has no alternatives. */
function sequenceIn(element: AST.Element): AST.Element[] | undefined {
  const [only, other] = element.type === 'Group' || element.type === 'CapturingGroup' ? element.alternatives : [];
  return other === undefined ? only?.elements : undefined;
}

class Estimate {
  constructor(
    private readonly flags: string,
    private readonly length: number,
  ) {}

  ofChoice(alternatives: AST.Alternative[]): Cost {
    return alternatives
      .map(({ elements }) => this.ofSequence(elements))
      .reduce((sum, { ways, steps }) => ({ ways: sum.ways + ways, steps: sum.steps + steps }));
  }

  private ofSequence(elements: AST.Element[]): Cost {
    const total = { ways: 1, steps: 1 };
    for (const [index, element] of elements.entries()) {
      const { ways, steps } = this.of(element);
      const reach = this.reachOf(element, elements.slice(index + 1, index + 1 + MAX_REACH));
      total.steps += total.ways * (steps + ways * (reach ?? 1));
      total.ways *= Math.min(ways, reach ?? ways);
    }
    return total;
  }

  /**
   * How far it is from a run to a character that it cannot take. Only that many of the run's lengths get past it:
   * one in `\d+,` and two in `\d+\w,`.
   */
  private reachOf(element: AST.Element, following: AST.Element[]): number | undefined {
    const run = unwrapped(element);
    if (!isRun(run)) return undefined;
    for (const [index, next] of following.entries()) {
      if (!isOneCharacter(next)) break;
      if (next.type === 'Character' && !new RegExp(run.element.raw, this.flags).test(String.fromCodePoint(next.value)))
        return index + 1;
    }
    return undefined;
  }

  private of(element: AST.Element): Cost {
    switch (element.type) {
      case 'Group':
      case 'CapturingGroup':
        return this.ofChoice(element.alternatives);
      case 'Quantifier':
        return this.ofRepeat(element);
      case 'Backreference':
        return { ways: 1, steps: this.length };
      case 'Assertion':
        // A lookbehind is matched from right to left, where `reachOf` does not hold.
        if (element.kind === 'lookbehind') return UNKNOWN;
        return { ways: 1, steps: element.kind === 'lookahead' ? this.ofChoice(element.alternatives).steps : 1 };
      default:
        return { ways: 1, steps: 1 };
    }
  }

  private ofRepeat({ element, min, max }: AST.Quantifier): Cost {
    const once = this.of(element);
    // Past the minimum, each round must take a character.
    const rounds = Math.min(max, min + this.length);
    const onward = this.waysIntoNextRound(element) ?? once.ways;
    const starts = onward === 1 ? rounds : (onward ** rounds - 1) / (onward - 1);
    const ways = once.ways === 1 ? rounds - min + 1 : starts * once.ways + 1;
    return { ways, steps: starts * (once.steps + once.ways) + 1 };
  }

  /** In `(-\w+)*`, a round can end in many places, but the next can start only at a dash. */
  private waysIntoNextRound(element: AST.Element): number | undefined {
    const parts = sequenceIn(element) ?? [];
    const [first] = parts;
    const isFlat = parts.every((one) => isOneCharacter(one) || isRun(one));
    return isFlat && first?.type === 'Character' ? this.ofSequence([...parts, first]).ways : undefined;
  }
}
