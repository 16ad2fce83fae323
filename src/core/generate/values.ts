/** The values that Pact's generators make. */
import type RandExp from 'randexp';
import { asText, ExactNumber, type Json, type JsonObject } from '../../support/json';
import type { Moment } from '../match/dates/field';
import { DatePattern } from '../match/dates/pattern';
import { RulePattern } from '../match/patterns/rule-pattern';
import { evaluateDateExpression } from './date-expression';

/** What the core may not take for itself. */
export interface Chance {
  /** From 0 up to 1, as `Math.random` gives it. */
  random(): number;
  now(): Moment;
}

const MAX_LENGTH = 100_000;
const HEX = '0123456789abcdef';
const ALPHANUMERIC = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

const FORMATS: Record<string, string> = {
  Date: 'yyyy-MM-dd',
  Time: 'HH:mm:ss',
  DateTime: "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
};

/** Undefined for a type that makes no random value or date. A SyntaxError's message says what is wrong with it. */
export function generate(generator: JsonObject, chance: Chance): Json | undefined {
  const between = (min: number, max: number): number => min + Math.floor(chance.random() * (max - min + 1));
  const textOf = (alphabet: string, length: number): string =>
    Array.from({ length }, () => alphabet[between(0, alphabet.length - 1)]).join('');
  const numberAt = (key: string, usual: number): number => {
    const number = Number(asText(generator[key] ?? usual));
    if (!Number.isInteger(number)) throw new SyntaxError(`its ${key} is no whole number`);
    return number;
  };
  const lengthAt = (key: string): number => {
    if (numberAt(key, 10) < 0 || numberAt(key, 10) > MAX_LENGTH)
      throw new SyntaxError(`its ${key} must be from 0 to ${MAX_LENGTH}`);
    return numberAt(key, 10);
  };
  const type = asText(generator.type ?? null);
  switch (type) {
    case 'RandomInt':
      return between(numberAt('min', 0), numberAt('max', 10));
    case 'RandomDecimal': {
      const length = Math.max(lengthAt('digits'), 2);
      const digits = textOf('123456789', 1) + textOf('0123456789', length - 2) + textOf('123456789', 1);
      const point = between(1, length - 1);
      return new ExactNumber(`${digits.slice(0, point)}.${digits.slice(point)}`);
    }
    case 'RandomHexadecimal':
      return textOf(HEX, lengthAt('digits'));
    case 'RandomString':
      return textOf(ALPHANUMERIC, lengthAt('size'));
    case 'RandomBoolean':
      return chance.random() < 0.5;
    case 'Uuid':
      return inUuidFormat(
        `${textOf(HEX, 8)}-${textOf(HEX, 4)}-4${textOf(HEX, 3)}-${textOf('89ab', 1)}${textOf(HEX, 3)}-${textOf(HEX, 12)}`,
        generator.format,
      );
    case 'Regex':
      return fromPattern(asText(generator.regex ?? ''), between);
    case 'Date':
    case 'Time':
    case 'DateTime': {
      const now = chance.now();
      const clock = evaluateDateExpression(asText(generator.expression ?? ''), now.clock);
      return DatePattern.of(asText(generator.format ?? '') || (FORMATS[type] ?? '')).write({ ...now, clock });
    }
    default:
      return undefined;
  }
}

function inUuidFormat(uuid: string, format: Json | undefined): string {
  if (format === 'simple') return uuid.replaceAll('-', '');
  if (format === 'upper-case-hyphenated') return uuid.toUpperCase();
  return format === 'URN' ? `urn:uuid:${uuid}` : uuid;
}

const MAX_ATTEMPTS = 50;

/** The library knows nothing of lookarounds and other dialects, so each text that it makes is tried on the pattern. */
function fromPattern(source: string, between: (min: number, max: number) => number): string {
  const pattern = RulePattern.of(source);
  const counts = [...source.matchAll(/\{(\d+)(?:,(\d*))?\}/g)].map(([, min, max]) => Math.max(Number(max || min), 1));
  if (counts.some((count) => count > MAX_LENGTH))
    throw new SyntaxError(`its pattern repeats more than ${MAX_LENGTH} times`);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- few pacts need it
  const Maker = require('randexp') as typeof RandExp;
  const plain = pattern.translated
    .replace(/\\u\{([\da-f]{1,4})\}/g, (_, hex: string) => `\\u${hex.padStart(4, '0').toUpperCase()}`)
    .replace(/\(\?<!\[\\s\\S\]\)/g, '')
    .replace(/\(\?<group\d+>/g, '(')
    .replace(/\\k<group(\d+)>/g, '\\$1');
  let choices = 0;
  const randInt = (min: number, max: number): number => {
    if ((choices += 1) > 10 * MAX_LENGTH) throw new SyntaxError('its pattern makes too long a text');
    return between(min, max);
  };
  const maker = Object.assign(new Maker(plain), { max: 10, randInt });
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt += 1) {
    const text = maker.gen();
    if (pattern.matchesWhole(text)) return text;
  }
  throw new SyntaxError('no text was found that its pattern matches');
}
