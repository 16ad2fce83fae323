import { Cache } from '../../../support/cache';
import { toJavaScript } from './dialect';
import { UserPattern } from './user-pattern';

const patterns = new Cache<RulePattern>();

/** A last group of `(;|$)` says that parameters may follow, as in `^application/json(;|$)`. */
const OPEN_END = /(?<!\\)\((?:\?:)?(?:;\|\$|\$\|;)\)$/;

/** The pattern of a `regex` rule. */
export class RulePattern {
  /** In JavaScript's dialect, for the `u` flag. */
  readonly translated: string;
  private readonly whole: UserPattern;
  private readonly withParameters: UserPattern | undefined;
  private anywhere: UserPattern | undefined;

  private constructor(readonly source: string) {
    this.translated = toJavaScript(source);
    this.whole = this.compile(`^(?:${this.translated})$`);
    if (OPEN_END.test(source))
      this.withParameters = this.compile(`^(?:${toJavaScript(source.replace(OPEN_END, ';.*'))})$`);
  }

  /** Throws a SyntaxError if it cannot be read. */
  static of(source: string): RulePattern {
    return patterns.get(source, () => new RulePattern(source));
  }

  matchesWhole(text: string): boolean {
    return this.whole.exec(text) !== null;
  }

  /** Ruby's tools write patterns that are meant as a search, and only the pact's own example shows that. */
  isSearchIn(example: string): boolean {
    return !this.matchesWhole(example) && Boolean(this.find(example));
  }

  matches(text: string, example: string | undefined): boolean {
    if (this.matchesWhole(text) || this.withParameters?.exec(text)) return true;
    return example !== undefined && this.isSearchIn(example) && Boolean(this.find(text));
  }

  private find(text: string): string | undefined {
    return (this.anywhere ??= this.compile(this.translated)).exec(text)?.[0];
  }

  private compile(source: string): UserPattern {
    return Object.assign(new UserPattern(source, 'u'), { written: this.source });
  }
}
