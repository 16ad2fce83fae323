import { closest } from 'fastest-levenshtein';

/** A sentence to append to an error about an unknown name. */
export function suggestion(name: string, known: readonly string[]): string {
  return known.length === 0 ? '' : ` The nearest is "${closest(name, known)}".`;
}
