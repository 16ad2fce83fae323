/** Names that are nearly right. */
import { closest, distance } from 'fastest-levenshtein';
import { type JsonObject } from './json';

/** A sentence to append to an error about an unknown name. */
export function suggestion(name: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  // An abbreviation such as "prod" is many edits away from what it stands for.
  const completions = known.filter((candidate) => candidate.startsWith(name));
  return ` The nearest is "${closest(name, completions.length > 0 ? completions : known)}".`;
}

const letters = (name: string): string => name.toLowerCase().replaceAll('_', '');

/** The first key that is not known, but is within a letter or two of one that is. */
export function misspeltKey(
  object: JsonObject,
  known: readonly string[],
  otherSpellings: readonly string[] = [],
): { key: string; meant: string } | undefined {
  for (const key of Object.keys(object)) {
    if (known.includes(key) || otherSpellings.includes(key)) continue;
    const meant = known.find((name) => distance(letters(name), letters(key)) <= (name.length > 5 ? 2 : 1));
    if (meant !== undefined) return { key, meant };
  }
  return undefined;
}
