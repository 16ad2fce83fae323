import { closest } from 'fastest-levenshtein';

/** A sentence to append to an error about an unknown name. */
export function suggestion(name: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  // An abbreviation such as "prod" is many edits away from what it stands for.
  const completions = known.filter((candidate) => candidate.startsWith(name));
  return ` The nearest is "${closest(name, completions.length > 0 ? completions : known)}".`;
}
