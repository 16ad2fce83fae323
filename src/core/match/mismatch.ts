import { ExactNumber, own, stringifyJson, type Json } from '../../support/json';
import { formatPath, type Segment } from '../../support/json-path';

export type MismatchCode =
  | 'missing'
  | 'unexpected'
  | 'wrong-type'
  | 'wrong-value'
  | 'wrong-format'
  | 'wrong-length'
  | 'no-such-item'
  | 'unreadable-body'
  | 'breaks-schema'
  | 'wrong-shape';

/** One way in which a request or response differs from its contract. */
export interface Mismatch {
  /** The kind of difference. Unlike the message, it does not change. */
  code: MismatchCode;
  /** `status`, `path`, `header.NAME`, `query.NAME`, `metadata.KEY`, or a path into the body such as `$.items[0].price`. */
  path: string;
  expected: Json;
  /** Null also where nothing was there, which the message then says. */
  actual: Json;
  message: string;
}

const MAX_SHOWN = 120;
const MAX_KEY = 200;

/** Roughly in characters. A mismatch is kept to the end of a run, and a body may have 32 MB. */
const MAX_VALUE = 4000;

const MAX_MISMATCHES = 100;

export function cut(text: string, max = MAX_SHOWN): string {
  // A slice would keep the whole text in memory. Joining characters makes a text of its own.
  return text.length > max ? `${text.slice(0, max).split('').join('')}…` : text;
}

/** The value, or its start with `…` where the rest was. */
function abridged(value: Json, room: { left: number }): Json {
  room.left -= 2;
  if (typeof value === 'string') {
    const text = cut(value, Math.max(room.left, MAX_SHOWN));
    room.left -= text.length;
    return text;
  }
  if (value instanceof ExactNumber) return value.text.length > MAX_VALUE ? cut(value.text) : value;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    const items: Json[] = [];
    for (const item of value) {
      if (room.left <= 0) return [...items, '…'];
      items.push(abridged(item, room));
    }
    return items;
  }
  const fields: [string, Json][] = [];
  for (const key of Object.keys(value)) {
    if (room.left <= 0) return Object.fromEntries([...fields, ['…', '…']]);
    room.left -= Math.min(key.length, MAX_KEY);
    fields.push([cut(key, MAX_KEY), abridged(value[key] ?? null, room)]);
  }
  return Object.fromEntries(fields);
}

/** A value for a message: as JSON, and cut if it is long. */
export function show(value: Json | undefined): string {
  if (value === undefined) return 'nothing';
  return cut(stringifyJson(abridged(value, { left: 4 * MAX_SHOWN })));
}

/** A path for people to read. `root` is `$`, or a word such as `metadata`. */
export function showPath(at: readonly Segment[], root = '$'): string {
  const steps = at.map((step) => (typeof step === 'string' ? cut(step, MAX_KEY) : step));
  const [first, ...rest] = steps;
  if (root.endsWith('$') || typeof first !== 'string') return formatPath(steps, root);
  return formatPath(rest, `${root}.${first}`);
}

/** `wanted` is in words, such as "a string". It stands as `expected` too, unless there is an example to give. */
export function mismatch(
  code: MismatchCode,
  path: string,
  wanted: string,
  actual: Json | undefined,
  example: Json = wanted,
): Mismatch {
  return {
    code: actual === undefined ? 'missing' : code,
    path,
    expected: abridged(example, { left: MAX_VALUE }),
    actual: abridged(actual ?? null, { left: MAX_VALUE }),
    message: `Expected ${cut(wanted, MAX_VALUE)}, but ${actual === undefined ? 'it is missing' : `got ${show(actual)}`}`,
  };
}

export function unreadableBody(path: string, format: string, cause = `The body is not valid ${format}`): Mismatch {
  return { code: 'unreadable-body', path, expected: format, actual: null, message: cause.replace(/\.$/, '') };
}

/** The mismatches of one interaction. Past the limit they are only counted. */
export class MismatchReport {
  mismatches: Mismatch[] = [];
  more = 0;

  /** Gives false, so that a comparison can end with it. */
  add(describe: () => Mismatch): false {
    if (this.mismatches.length < MAX_MISMATCHES) this.mismatches.push(describe());
    else this.more += 1;
    return false;
  }

  /**
   * The rules and a schema often find the same mismatch, and the schema describes it better. So one that the rules
   * found is dropped if the schema has one at its path, above it or below it.
   */
  mergeWith(bySchema: MismatchReport): void {
    if (bySchema.mismatches.length === 0) return;
    const isWithin = (inner: string, outer: string): boolean =>
      inner.startsWith(outer) && /^$|^[.[]/.test(inner.slice(outer.length));
    const isCovered = ({ path }: Mismatch): boolean =>
      bySchema.mismatches.some((other) => isWithin(other.path, path) || isWithin(path, other.path));
    const isAboutBody = ({ path }: Mismatch): boolean => path.startsWith('$');
    const others = this.mismatches.filter((found) => !isCovered(found));
    const all = [...others.filter((one) => !isAboutBody(one)), ...bySchema.mismatches, ...others.filter(isAboutBody)];
    this.mismatches = all.slice(0, MAX_MISMATCHES);
    this.more = Math.max(this.more, bySchema.more, all.length - this.mismatches.length);
  }
}

const WEIGHTS: Record<string, number> = { path: 10_000, method: 1000 };

/** Orders the requests that one nearly matched: the path counts most, then the method, then the number of differences. */
export function nearestFirst(a: { mismatches: Mismatch[] }, b: { mismatches: Mismatch[] }): number {
  const distanceOf = ({ mismatches }: typeof a): number =>
    mismatches.reduce((sum, { path }) => sum + (own(WEIGHTS, path) ?? 1), 0);
  return distanceOf(a) - distanceOf(b);
}

/** The expected and the actual value, each as JSON text or in a few words. Not every verifier gives them. */
export interface Sides {
  expected?: string;
  actual?: string;
}

export type ShownMismatch = Pick<Mismatch, 'path' | 'message'> & Sides;

export const MISSING = '(missing)';

const MAX_SIDE = 1000;

/** The two values of a mismatch as text. The caller must have hidden its credentials. */
export function sidesOf({ message, expected, actual }: Mismatch): Sides {
  const textOf = (value: Json): string => stringifyJson(value, { indent: '  ' });
  const isInWords = typeof expected === 'string' && message.startsWith(`Expected ${expected}, but`);
  const isMissing = actual === null && message.endsWith('it is missing');
  return {
    expected: cut(isInWords ? expected : textOf(expected), MAX_SIDE),
    actual: isMissing ? MISSING : cut(textOf(actual), MAX_SIDE),
  };
}
