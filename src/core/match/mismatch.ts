import { own, stringifyJson, type Json } from '../../support/json';

/** One way in which a request or response differs from its contract. */
export interface Mismatch {
  /** `status`, `path`, `header.NAME`, `query.NAME`, `metadata.KEY`, or a path into the body such as `$.items[0].price`. */
  path: string;
  expected: Json;
  /** Null also where nothing was there, which the message then says. */
  actual: Json;
  message: string;
}

const MAX_SHOWN = 120;

export function cut(text: string, max = MAX_SHOWN): string {
  return text.length > max ? `${text.slice(0, max)}…` : text;
}

/** A value for a message: as JSON, and cut if it is long. */
export function show(value: Json | undefined): string {
  if (value === undefined) return 'nothing';
  return cut(stringifyJson(value));
}

/** `expected` is in words, such as "a string". */
export function mismatch(path: string, expected: string, actual: Json | undefined): Mismatch {
  const found = actual === undefined ? 'it is missing' : `got ${show(actual)}`;
  return { path, expected, actual: actual ?? null, message: `Expected ${expected}, but ${found}` };
}

/**
 * Both layers often find the same fault. The second says it more exactly,
 * so the first adds only what lies neither in nor around a place that the second speaks of.
 */
export function mergeMismatches(second: readonly Mismatch[], first: readonly Mismatch[]): Mismatch[] {
  const isWithin = (inner: string, outer: string): boolean =>
    inner.startsWith(outer) && /^$|^[.[]/.test(inner.slice(outer.length));
  const isCovered = ({ path }: Mismatch): boolean =>
    second.some((other) => isWithin(other.path, path) || isWithin(path, other.path));
  const isAboutBody = ({ path }: Mismatch): boolean => path.startsWith('$');
  const others = first.filter((found) => !isCovered(found));
  return [...others.filter((found) => !isAboutBody(found)), ...second, ...others.filter(isAboutBody)];
}

const WEIGHTS: Record<string, number> = { path: 10_000, method: 1000 };

/** Orders the requests that one nearly matched: the path counts most, then the method, then the number of differences. */
export function nearestFirst(a: { mismatches: Mismatch[] }, b: { mismatches: Mismatch[] }): number {
  const distanceOf = ({ mismatches }: typeof a): number =>
    mismatches.reduce((sum, { path }) => sum + (own(WEIGHTS, path) ?? 1), 0);
  return distanceOf(a) - distanceOf(b);
}
