/** Pact's date and time expressions, such as `next monday + 2 weeks @ noon`. All arithmetic is on a clock's UTC fields. */
import { MONTHS, WEEKDAYS } from '../match/dates/letters';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const MILLISECONDS: Record<string, number> = {
  millisecond: 1,
  second: 1000,
  minute: 60_000,
  hour: HOUR,
  day: DAY,
  week: 7 * DAY,
  fortnight: 14 * DAY,
};

const STEP =
  /\s*(?:([+-])\s*(\d+)\s*([a-z]+?)s?\b|(next|last)\s+([a-z]+)|(\d+)\s*o'clock(?:\s+(am|pm))?|([a-z]+)|@)\s*/y;

/** Throws a SyntaxError for what it cannot read. */
export function evaluateDateExpression(expression: string, start: Date): Date {
  const text = expression.toLowerCase().trim();
  let clock = start;
  for (STEP.lastIndex = 0; STEP.lastIndex < text.length;) {
    const [step, sign, count, unit = '', direction, target = '', hour, half, word] = STEP.exec(text) ?? [];
    if (step === undefined) throw new SyntaxError(`"${expression}" is no date expression`);
    if (sign !== undefined) clock = moved(clock, Number(sign + count), unit);
    else if (direction !== undefined) clock = toNext(clock, direction === 'next' ? 1 : -1, target);
    else if (hour !== undefined) clock = atHour(clock, Number(hour), half);
    else if (word !== undefined) clock = atWord(clock, word);
  }
  if (Number.isNaN(clock.getTime())) throw new SyntaxError(`"${expression}" is too far away`);
  return clock;
}

function moved(clock: Date, count: number, unit: string): Date {
  if (Object.hasOwn(MILLISECONDS, unit)) return new Date(clock.getTime() + count * (MILLISECONDS[unit] ?? 0));
  if (unit !== 'month' && unit !== 'year') throw new SyntaxError(`a date expression has no unit "${unit}"`);
  const next = new Date(clock);
  next.setUTCMonth(next.getUTCMonth() + count * (unit === 'year' ? 12 : 1));
  // A month after 31 January is the end of February.
  if (next.getUTCDate() !== clock.getUTCDate()) next.setUTCDate(0);
  return next;
}

function toNext(clock: Date, direction: number, target: string): Date {
  const indexIn = (names: string[]): number =>
    names.findIndex((name) => target.length >= 3 && name.toLowerCase().startsWith(target));
  const distance = (from: number, to: number, size: number): number =>
    direction * (((((to - from) * direction) % size) + size) % size || size);
  const [weekday, month] = [indexIn(WEEKDAYS), indexIn(MONTHS)];
  if (weekday !== -1) return moved(clock, distance(clock.getUTCDay(), weekday + 1, 7), 'day');
  if (month === -1) return moved(clock, direction, target);
  return moved(moved(clock, 1 - clock.getUTCDate(), 'day'), distance(clock.getUTCMonth(), month, 12), 'month');
}

const midnightOf = (clock: Date): number => Math.floor(clock.getTime() / DAY) * DAY;

/** With no half of the day named, it is the next time that the clock shows this hour. */
function atHour(clock: Date, hour: number, half: string | undefined): Date {
  if (hour < 1 || hour > 12) throw new SyntaxError(`a clock has no hour ${hour}`);
  const morning = midnightOf(clock) + hour * HOUR;
  const isLater = half === undefined ? morning < clock.getTime() : half === 'pm';
  return new Date(morning + (isLater ? 12 * HOUR : 0));
}

function atWord(clock: Date, word: string): Date {
  if (word === 'now' || word === 'today') return clock;
  if (word === 'yesterday' || word === 'tomorrow') return moved(clock, word === 'tomorrow' ? 1 : -1, 'day');
  if (word === 'midnight' || word === 'noon') return new Date(midnightOf(clock) + (word === 'noon' ? 12 * HOUR : 0));
  throw new SyntaxError(`a date expression has no word "${word}"`);
}
