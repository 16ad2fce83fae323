/** What each matcher asks of a single value. */
import { fromText } from '../../support/bytes';
import { asText, ExactNumber, isObject, type Json } from '../../support/json';
import { isOfType } from './file-types';
import type { Matcher } from './matchers';
import { cut, show, type MismatchCode } from './mismatch';

export type JsonType = 'null' | 'boolean' | 'number' | 'string' | 'list' | 'object';

export function typeOf(value: Json): JsonType {
  if (typeof value !== 'object') return typeof value as 'boolean' | 'number' | 'string';
  if (value === null) return 'null';
  return value instanceof ExactNumber ? 'number' : Array.isArray(value) ? 'list' : 'object';
}

export function typeInWords(value: Json): string {
  const type = typeOf(value);
  return type === 'null' ? type : type === 'object' ? 'an object' : `a ${type}`;
}

const NUMBER = /^[+-]?\d+(\.\d+)?([eE][+-]?\d+)?$/;
const INTEGER = /^[+-]?\d+$/;
const NUMERIC_ID = /^(0|[1-9]\d*)$/;

/** One text for each exact value, at any length: `1.50` and `15e-1` both give `15e-1`. */
export function exactValue(number: string): string {
  const [, sign = '', whole = '', fraction = '', exponent = '0'] =
    /^(-?)(\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/.exec(number) ?? [];
  const digits = (whole + fraction).replace(/^0+/, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end -= 1;
  if (end === 0) return '0';
  // An exponent too long for a number to hold stays as it is, so it is equal only to itself.
  const shift = digits.length - end - fraction.length;
  return `${sign}${digits.slice(0, end)}e${exponent.length > 15 ? `${exponent}+${shift}` : Number(exponent) + shift}`;
}

function isSameValue(a: Json, b: Json): boolean {
  if (a === b) return true;
  const hasText = a instanceof ExactNumber || b instanceof ExactNumber;
  return hasText && typeOf(a) === typeOf(b) && exactValue(asText(a)) === exactValue(asText(b));
}

/** `isText`: the value travels as text, as in a header or in XML, so a number is a text that reads as one. */
export function holds(matcher: Matcher, example: Json, actual: Json, isText: boolean): boolean {
  const spelling = (): string => (isText || typeOf(actual) === 'number' ? asText(actual) : '');
  switch (matcher.kind) {
    case 'type':
    case 'values':
      return typeOf(actual) === typeOf(example);
    case 'equality':
      return isSameValue(example, actual);
    case 'notEmpty':
      return typeOf(actual) === typeOf(example) && actual !== '' && actual !== null;
    case 'null':
      return actual === (isText ? '' : null);
    case 'boolean':
      return typeof actual === 'boolean' || (isBooleanText(actual) && (isText || isBooleanText(example)));
    case 'number':
      return NUMBER.test(spelling());
    case 'integer':
      return INTEGER.test(spelling());
    case 'decimal':
      return NUMBER.test(spelling()) && !INTEGER.test(spelling());
    case 'regex':
      return textsOf(example, actual).some((text) =>
        matcher.pattern.matches(text, matcher.isWhole ? undefined : textsOf(example, example)[0]),
      );
    case 'include':
      return textsOf(example, actual).some((text) => text.includes(matcher.text));
    case 'date':
    case 'time':
    case 'datetime':
      return textsOf(example, actual).some((text) => matcher.pattern.matches(text));
    case 'semver':
      return typeof actual === 'string' && isSemver(actual);
    case 'contentType':
      return typeof actual === 'string' && isOfType(matcher.type, fromText(actual));
    case 'statusCode':
      return matcher.ranges.some(([from, to]) => Number(spelling()) >= from && Number(spelling()) <= to);
    case 'anything':
    case 'unread':
      return true;
    case 'eachKey':
    case 'eachValue':
    case 'arrayContains':
      return false;
  }
}

function isBooleanText(value: Json): boolean {
  return value === 'true' || value === 'false';
}

/**
 * The texts that a pattern may see. A number or a boolean has one only where the example is of its type.
 * `1.0` is 1, so a number has its plain spelling as well as its own.
 */
function textsOf(example: Json, actual: Json): string[] {
  if (typeof actual === 'string') return [actual];
  if (actual === null || Array.isArray(actual) || isObject(actual) || typeOf(actual) !== typeOf(example)) return [];
  if (!(actual instanceof ExactNumber)) return [String(actual)];
  const plain = Number(actual.text);
  return Number.isFinite(plain) && isSameValue(plain, actual) ? [actual.text, String(plain)] : [actual.text];
}

function isSemver(text: string): boolean {
  const [, version, prerelease, build] = /^([\d.]+)(?:-([\w.-]+))?(?:\+([\w.-]+))?$/.exec(text) ?? [];
  const numbers = version?.split('.') ?? [];
  const labels = prerelease?.split('.') ?? [];
  return (
    numbers.length === 3 &&
    [...numbers, ...labels.filter((label) => INTEGER.test(label) && !label.startsWith('-'))].every((id) =>
      NUMERIC_ID.test(id),
    ) &&
    [...labels, ...(build?.split('.') ?? [])].every((label) => label !== '' && !label.includes('_'))
  );
}

/** What a matcher wants, in words that follow "Expected". */
export function wantedBy(matcher: Matcher, example: Json, actual: Json): [MismatchCode, string] {
  const ofText = (words: string): [MismatchCode, string] =>
    textsOf(example, actual).length > 0
      ? ['wrong-format', words]
      : [
          'wrong-type',
          typeOf(example) === 'number' || typeof example === 'boolean' ? typeInWords(example) : 'a string',
        ];
  switch (matcher.kind) {
    case 'equality':
      return [typeOf(actual) === typeOf(example) ? 'wrong-value' : 'wrong-type', show(example)];
    case 'notEmpty':
      return [
        typeOf(actual) === typeOf(example) ? 'wrong-length' : 'wrong-type',
        `${typeInWords(example)} that is not empty`,
      ];
    case 'null':
      return ['wrong-type', 'null'];
    case 'boolean':
    case 'number':
      return ['wrong-type', `a ${matcher.kind}`];
    case 'integer':
      return ['wrong-type', 'an integer'];
    case 'decimal':
      return ['wrong-type', 'a decimal number'];
    case 'regex':
      return ofText(`a match for /${cut(matcher.pattern.source, 200)}/`);
    case 'include':
      return ofText(`text that contains ${show(matcher.text)}`);
    case 'date':
    case 'time':
    case 'datetime':
      return ofText(`a ${matcher.kind === 'datetime' ? 'date and time' : matcher.kind} as ${matcher.pattern.format}`);
    case 'semver':
      return ofText('a semantic version');
    case 'contentType':
      return ofText(`content of the type ${matcher.type}`);
    case 'statusCode':
      return [
        'wrong-value',
        `a status in ${matcher.ranges.map((range) => [...new Set(range)].join(' to ')).join(', ')}`,
      ];
    default:
      return ['wrong-type', typeInWords(example)];
  }
}
