import { UserPattern } from '../match/patterns/user-pattern';
import type { MultiMap } from './model';
import { escapeRegex } from './rules';

const PLACEHOLDER = /\{([^{}/]+)\}/;

export function placeholdersOf(template: string): string[] {
  return template.split(PLACEHOLDER).filter((_, index) => index % 2 === 1);
}

/** Builds a text from a path such as `/orders/{id}`. */
export function fillTemplate(
  template: string,
  literal: (text: string) => string,
  param: (name: string) => string,
): string {
  return template
    .split(PLACEHOLDER)
    .map((piece, index) => (index % 2 === 0 ? literal(piece) : param(piece)))
    .join('');
}

/** The decoded value of each placeholder. Empty if the path does not fit. */
export function paramsOf(template: string, path: string): MultiMap {
  const values = new UserPattern(`^${fillTemplate(template, escapeRegex, () => '([^/]*)')}$`).exec(path)?.slice(1);
  if (values === undefined) return {};
  try {
    return Object.fromEntries(placeholdersOf(template).map((name, i) => [name, [decodeURIComponent(values[i] ?? '')]]));
  } catch {
    return {};
  }
}
