import { stringifyJson, type Json } from '../../support/json';
import { cut, type Mismatch } from './mismatch';

/** Each is JSON text or a few words, for people to read. Not every verifier gives them. */
export interface Sides {
  expected?: string;
  actual?: string;
}

export type ShownMismatch = Pick<Mismatch, 'path' | 'message'> & Sides;

const MAX_SIDE = 1000;

/** Hide its credentials first. */
export function sidesOf({ message, expected, actual }: Mismatch): Sides {
  const textOf = (value: Json): string => stringifyJson(value, { indent: '  ' });
  const isInWords = typeof expected === 'string' && message.startsWith(`Expected ${expected}, but`);
  const isMissing = actual === null && message.endsWith('it is missing');
  return {
    expected: cut(isInWords ? expected : textOf(expected), MAX_SIDE),
    actual: isMissing ? '(missing)' : cut(textOf(actual), MAX_SIDE),
  };
}
