import { printParseErrorCode, parse as scanForErrors, type ParseError } from 'jsonc-parser';
import { codedError } from './errors';

/** A number whose text a JavaScript number would change, such as `1.0` or an integer above 2^53. */
export class ExactNumber {
  constructor(readonly text: string) {}

  toJSON(): number {
    return Number(this.text);
  }
}

export type Json = null | boolean | number | string | ExactNumber | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

const MAX_NESTING = 100;

export function isObject(value: Json | undefined): value is JsonObject;
export function isObject(value: unknown): value is Record<string, unknown>;
export function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber);
}

/** A field that the object itself has. Keys come from users, and may be `constructor` or `__proto__`. */
export function own<T>(object: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return object !== undefined && Object.hasOwn(object, key) ? object[key] : undefined;
}

export function mapValues<T, U>(object: Record<string, T>, change: (value: T, key: string) => U): Record<string, U> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

/** Parses JSON and keeps each number as it was written. `source` names the text in errors. */
export function parseJson(text: string, source: string): Json {
  return parseJsonTwoWays(text, source).exact;
}

/** `plain` is the value as a JavaScript program would read it. Most often the two are one. */
export function parseJsonTwoWays(text: string, source: string): { exact: Json; plain: Json } {
  const fragile = fragileNumbers(text, source);
  let value: Json;
  try {
    value = JSON.parse(text) as Json;
  } catch {
    throw codedError('invalid-json', `${source} is not valid JSON: ${describeSyntaxError(text)}.`);
  }
  if (fragile.length === 0) return { exact: value, plain: value };
  const numbersAsText = [0, ...fragile].map((start, index) => text.slice(start, fragile[index])).join('"');
  return { exact: restoreNumbers(value, JSON.parse(numbersAsText) as Json), plain: value };
}

const NEXT_TOKEN = /["[\]{}\d-]/g;
const NUMBER = /-?\d[\d.eE+-]*/y;

/** Where each number that needs its text starts and ends. One pass, which also holds the text to the nesting limit. */
function fragileNumbers(text: string, source: string): number[] {
  const edges: number[] = [];
  let depth = 0;
  for (NEXT_TOKEN.lastIndex = 0; NEXT_TOKEN.test(text);) {
    const index = NEXT_TOKEN.lastIndex - 1;
    const character = text.charAt(index);
    if (character === '"') NEXT_TOKEN.lastIndex = endOfString(text, index) + 1;
    else if (character === ']' || character === '}') depth -= 1;
    else if (character === '[' || character === '{') {
      if (++depth > MAX_NESTING)
        throw codedError('too-deep', `${source} is nested more than ${MAX_NESTING} levels deep.`);
    } else {
      NUMBER.lastIndex = index;
      const number = NUMBER.exec(text)?.[0] ?? character;
      if (String(Number(number)) !== number) edges.push(index, index + number.length);
      NEXT_TOKEN.lastIndex = index + number.length;
    }
  }
  return edges;
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end !== -1; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text[end - backslashes - 1] === '\\') backslashes += 1;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
}

/** Both trees have one structure, and differ where a number was read as its text. */
function restoreNumbers(value: Json, twin: Json | undefined): Json {
  if (typeof value === 'number' && typeof twin === 'string') return new ExactNumber(twin);
  if (Array.isArray(value) && Array.isArray(twin)) return value.map((item, i) => restoreNumbers(item, twin[i]));
  if (isObject(value) && isObject(twin)) return mapValues(value, (item, key) => restoreNumbers(item, twin[key]));
  return value;
}

/** `JSON.parse` gives no position for most errors on Node 20, and quotes the text, which may hold secrets. */
function describeSyntaxError(text: string): string {
  if (text.trim() === '') return 'it is empty';
  const errors: ParseError[] = [];
  scanForErrors(text, errors, { disallowComments: true });
  const [first] = errors;
  if (first === undefined) return 'it holds a character that JSON does not allow';
  const lines = text.slice(0, first.offset).split('\n');
  const cause = printParseErrorCode(first.error).replace(/\B[A-Z]/g, ' $&');
  return `${cause.toLowerCase()} at line ${lines.length}, column ${(lines.at(-1) ?? '').length + 1}`;
}

export interface JsonStyle {
  sortKeys?: boolean;
  indent?: string;
}

/** Like `JSON.stringify`, it leaves out a member that is undefined. */
export function stringifyJson(value: Json, { sortKeys = false, indent = '' }: JsonStyle = {}): string {
  if (!sortKeys && !hasExactNumber(value)) return JSON.stringify(value, null, indent);
  const colon = indent === '' ? ':' : ': ';
  // Plain loops, because every recorded and every verified interaction passes through here several times.
  const write = (node: Json, margin: string): string => {
    if (typeof node !== 'object' || node === null) return JSON.stringify(node);
    if (node instanceof ExactNumber) return node.text;
    const inner = margin + indent;
    let members = '';
    if (Array.isArray(node)) {
      for (const item of node) members += (members && ',') + inner + write(item, inner);
      return `[${members && members + margin}]`;
    }
    for (const key of sortKeys ? Object.keys(node).sort() : Object.keys(node)) {
      const member = node[key];
      if (member !== undefined)
        members += (members && ',') + inner + JSON.stringify(key) + colon + write(member, inner);
    }
    return `{${members && members + margin}}`;
  };
  return write(value, indent === '' ? '' : '\n');
}

export function hasExactNumber(value: Json): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof ExactNumber) return true;
  if (Array.isArray(value)) return value.some(hasExactNumber);
  for (const key in value) if (hasExactNumber(value[key] ?? null)) return true;
  return false;
}

/** One text for equal values, whatever the order of their keys. */
export function canonicalJson(value: Json): string {
  return stringifyJson(value, { sortKeys: true });
}

/** The value as a JavaScript program would read it. */
export function withPlainNumbers(value: Json): Json {
  return JSON.parse(stringifyJson(value)) as Json;
}

/** An order that is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** A string as it is, and any other value as JSON. */
export function asText(value: Json): string {
  return typeof value === 'string' ? value : stringifyJson(value);
}

/** Unlike `parseJson`, it has no limit on nesting. */
export function isJsonText(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
