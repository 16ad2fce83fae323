/**
 * Java's date patterns, which are what pacts hold. js-joda reads their digits only: its names of months, days and zones
 * need megabytes of locale data. Names are English, as in Pact's own engine.
 */
import { Cache } from '../../../support/cache';
import { escapeRegex } from '../../pact/rules';
import { UserPattern } from '../patterns/user-pattern';
import type { Field, Moment, Parts } from './field';
import { fieldFor } from './letters';

const TOKEN = /'(?:[^']|'')*'(?!')|([a-zA-Z])\1*|[\s\S]/g;

const MAX_LENGTH = 200;
const patterns = new Cache<DatePattern>();

export class DatePattern {
  private readonly pieces: (string | Field)[] = [];
  private readonly fields: Field[];
  private readonly regex: UserPattern;

  private constructor(readonly format: string) {
    if (format.length > MAX_LENGTH) throw new SyntaxError(`it is longer than ${MAX_LENGTH} characters`);
    let [source, open] = ['', 0];
    for (const [token, letter] of format.matchAll(TOKEN)) {
      if (token === "'") throw new SyntaxError('it has a quote that is never closed');
      if (token === '[' || token === ']') {
        open += token === '[' ? 1 : -1;
        if (open < 0) throw new SyntaxError('it has a "]" that closes nothing');
        source += token === '[' ? '(?:' : ')?';
        continue;
      }
      const piece = letter === undefined ? unquoted(token) : fieldFor(letter, token.length);
      this.pieces.push(piece);
      source += typeof piece === 'string' ? escapeRegex(piece) : `(${piece.source})`;
    }
    this.fields = this.pieces.filter((piece) => typeof piece !== 'string');
    this.regex = Object.assign(new UserPattern(`^${source}${')?'.repeat(open)}$`), { written: format });
  }

  /** Throws a SyntaxError if it cannot be read. */
  static of(format: string): DatePattern {
    return patterns.get(format, () => new DatePattern(format));
  }

  matches(text: string): boolean {
    const found = text.length <= 2 * MAX_LENGTH ? this.regex.exec(text) : null;
    const parts: Parts = {};
    const isValid = (field: Field, index: number): boolean => {
      const written = found?.[index + 1];
      return written === undefined || field.read(written, parts);
    };
    return found !== null && this.fields.every(isValid) && isInCalendar(parts);
  }

  write(moment: Moment): string {
    return this.pieces.map((piece) => (typeof piece === 'string' ? piece : piece.write(moment))).join('');
  }
}

function unquoted(token: string): string {
  if (!token.startsWith("'")) return token;
  return token === "''" ? "'" : token.slice(1, -1).replaceAll("''", "'");
}

function isInCalendar({ year, month, day, weekday }: Parts): boolean {
  if (month === undefined || day === undefined) return true;
  // The calendar repeats every 400 years. With no year, it may be a leap year.
  const date = new Date(Date.UTC(2000 + ((year ?? 0) % 400), month - 1, day));
  const isRightDay = year === undefined || weekday === undefined || date.getUTCDay() === weekday % 7;
  return date.getUTCDate() === day && isRightDay;
}
