/** What each letter of a Java date pattern reads and writes. */
import type { Field, Moment, Parts } from './field';
import { offsetField, zoneField } from './zones';

export const MONTHS = [
  ...['January', 'February', 'March', 'April', 'May', 'June'],
  ...['July', 'August', 'September', 'October', 'November', 'December'],
];
export const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

const DAY_MS = 86_400_000;

type Getter = (clock: Date) => number;

const month: Getter = (clock) => clock.getUTCMonth() + 1;
const hour: Getter = (clock) => clock.getUTCHours();
const weekday: Getter = (clock) => clock.getUTCDay() || 7;
const quarter: Getter = (clock) => Math.ceil(month(clock) / 3);
const millisOfDay: Getter = (clock) => ((clock.getTime() % DAY_MS) + DAY_MS) % DAY_MS;
const dayOfYear: Getter = (clock) => Math.floor((clock.getTime() - Date.UTC(clock.getUTCFullYear(), 0)) / DAY_MS) + 1;
const weekOfMonth: Getter = (clock) => Math.ceil(clock.getUTCDate() / 7);

/** An ISO week belongs to the year that its Thursday is in. */
const thursdayOf = (clock: Date): Date => new Date(clock.getTime() + (4 - weekday(clock)) * DAY_MS);

const NUMBERS: Record<string, [min: number, max: number, get: Getter, part?: keyof Parts]> = {
  M: [1, 12, month, 'month'],
  L: [1, 12, month, 'month'],
  d: [1, 31, (clock) => clock.getUTCDate(), 'day'],
  D: [1, 366, dayOfYear],
  Q: [1, 4, quarter],
  q: [1, 4, quarter],
  w: [1, 53, (clock) => Math.ceil(dayOfYear(thursdayOf(clock)) / 7)],
  W: [0, 6, weekOfMonth],
  F: [1, 7, weekOfMonth],
  e: [1, 7, weekday],
  c: [1, 7, weekday],
  H: [0, 23, hour],
  k: [1, 24, (clock) => hour(clock) || 24],
  K: [0, 11, (clock) => hour(clock) % 12],
  h: [1, 12, (clock) => hour(clock) % 12 || 12],
  m: [0, 59, (clock) => clock.getUTCMinutes()],
  s: [0, 59, (clock) => clock.getUTCSeconds()],
  A: [0, DAY_MS - 1, millisOfDay],
  n: [0, 999_999_999, (clock) => clock.getUTCMilliseconds() * 1e6],
  N: [0, DAY_MS * 1e6 - 1, (clock) => millisOfDay(clock) * 1e6],
};

/** `count` is how often the letter stands in a row. Throws a SyntaxError for a letter that Java does not have. */
export function fieldFor(letter: string, count: number): Field {
  if ('yuY'.includes(letter)) return yearField(letter, count);
  if ('XxZO'.includes(letter)) return offsetField(letter, count);
  if ('Vvz'.includes(letter)) return zoneField(letter, count);
  if (letter === 'S') return fractionField(count);
  const named = nameField(letter, count);
  if (named !== undefined) return named;

  const number = NUMBERS[letter];
  if (number === undefined) throw new SyntaxError(`Java's patterns have no letter ${letter}`);
  const [min, max, get, part] = number;
  const widest = Math.max(String(max).length, count);
  return {
    source: `\\d{${count},${widest}}`,
    read(text, parts) {
      if (part !== undefined) parts[part] = Number(text);
      return Number(text) >= min && Number(text) <= max;
    },
    write: ({ clock }) => String(get(clock)).padStart(count, '0'),
  };
}

function yearField(letter: string, count: number): Field {
  const yearOf = ({ clock }: Moment): number => (letter === 'Y' ? thursdayOf(clock) : clock).getUTCFullYear();
  return {
    // A year with more digits than the pattern's four or more needs a sign.
    source: count === 2 ? '\\d\\d' : count < 4 ? `\\d{${count},9}` : `\\d{${count}}|\\+\\d{${count + 1},${count + 5}}`,
    read(text, parts) {
      if (letter !== 'Y') parts.year = Number(text) + (count === 2 ? 2000 : 0);
      return letter !== 'y' || parts.year !== 0;
    },
    write: (moment) => String(count === 2 ? yearOf(moment) % 100 : yearOf(moment)).padStart(count, '0'),
  };
}

function fractionField(count: number): Field {
  return {
    source: `\\d{${count}}`,
    read: () => true,
    write: ({ clock }) => String(clock.getUTCMilliseconds()).padStart(3, '0').padEnd(count, '0').slice(0, count),
  };
}

function nameField(letter: string, count: number): Field | undefined {
  const oneOf = (names: string[], get: Getter, part?: keyof Parts): Field => ({
    source: names.join('|'),
    read(text, parts) {
      if (part !== undefined) parts[part] = names.indexOf(text) + 1;
      return true;
    },
    write: ({ clock }) => names[get(clock) - 1] ?? '',
  });
  // Four letters give the whole name, and five its initial, which does not say which month or day it is.
  const sized = (names: string[]): string[] => names.map((name) => name.slice(0, count < 4 ? 3 : count > 4 ? 1 : 99));
  if (letter === 'a') return oneOf(['AM', 'PM'], (clock) => (hour(clock) < 12 ? 1 : 2));
  if (letter === 'G') return oneOf(count === 4 ? ['Anno Domini', 'Before Christ'] : sized(['AD', 'BC']), () => 1);
  if (letter !== 'E' && count < 3) return undefined;
  if ('Eec'.includes(letter)) return oneOf(sized(WEEKDAYS), weekday, count > 4 ? undefined : 'weekday');
  if ('ML'.includes(letter)) return oneOf(sized(MONTHS), month, count > 4 ? undefined : 'month');
  if (!'Qq'.includes(letter)) return undefined;
  const quarters = ['1st', '2nd', '3rd', '4th'].map((nth) => (count === 4 ? `${nth} quarter` : `Q${nth.charAt(0)}`));
  return oneOf(quarters, quarter);
}
