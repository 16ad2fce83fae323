/** The values that Pact's generators make. */
import { RegExpParser, type AST } from '@eslint-community/regexpp';
import type RandExp from 'randexp';
import { asText, ExactNumber, type Json, type JsonObject } from '../../support/json';
import type { Moment } from '../match/dates/field';
import { DatePattern } from '../match/dates/pattern';
import { RulePattern } from '../match/patterns/rule-pattern';
import { evaluateDateExpression } from './date-expression';

/** Randomness and the time. The caller supplies them, because the core reads no clock. */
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

/** For a repeat with no upper bound. */
const MAX_REPEATS = 10;

function longestOf(alternatives: AST.Alternative[]): number {
  const lengthOf = (element: AST.Element): number => {
    if (element.type === 'Backreference')
      return Math.max(...[element.resolved].flat().map((group) => (group.end > element.start ? 1 : lengthOf(group))));
    if (element.type !== 'Quantifier') return 'alternatives' in element ? longestOf(element.alternatives) : 1;
    return (
      (element.max === Infinity ? element.min + MAX_REPEATS : element.max) * Math.max(lengthOf(element.element), 1)
    );
  };
  return Math.max(...alternatives.map(({ elements }) => elements.reduce((sum, element) => sum + lengthOf(element), 0)));
}

/** The library knows nothing of lookarounds and other dialects, so each text that it makes is tried on the pattern. */
function fromPattern(source: string, between: (min: number, max: number) => number): string {
  const pattern = RulePattern.of(source);
  const { alternatives } = new RegExpParser().parsePattern(pattern.translated, 0, undefined, { unicode: true });
  if (longestOf(alternatives) > MAX_LENGTH)
    throw new SyntaxError(`its pattern may make more than ${MAX_LENGTH} characters`);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- few pacts need it
  const Maker = require('randexp') as typeof RandExp;
  const plain = pattern.translated
    .replace(/\\u\{([\da-f]{1,4})\}/g, (_, hex: string) => `\\u${hex.padStart(4, '0').toUpperCase()}`)
    .replace(/\(\?<!\[\\s\\S\]\)/g, '')
    .replace(/\(\?<group\d+>/g, '(')
    .replace(/\\k<group(\d+)>/g, '\\$1');
  const maker = Object.assign(new Maker(plain), { max: MAX_REPEATS, randInt: between });
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt += 1) {
    const text = maker.gen();
    if (pattern.matchesWhole(text)) return text;
  }
  throw new SyntaxError('no text was found that its pattern matches');
}
