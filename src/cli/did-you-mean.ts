import { distance } from 'fastest-levenshtein';

const MAX_EDITS = 2;
const MAX_SUGGESTIONS = 3;

/** For a wrong command or flag: the known ones that it shortens, misspells or lengthens, in that order. */
export function didYouMean(typed: string, known: string[]): string | undefined {
  const edits = (name: string): number => distance(wordsOf(typed).join(''), wordsOf(name).join(''));
  const nearestFirst = known.toSorted((a, b) => edits(a) - edits(b));
  const allowedEdits = Math.min(MAX_EDITS, Math.floor(wordsOf(typed).join('').length / 2));
  const names = [
    nearestFirst.filter((name) => edits(name) === 0),
    nearestFirst.filter((name) => shortens(typed, name)),
    nearestFirst.slice(0, 1).filter((name) => edits(name) <= allowedEdits),
    nearestFirst.filter((name) => shortens(name, typed)),
  ].find(({ length }) => length > 0);
  return names && `Did you mean ${names.slice(0, MAX_SUGGESTIONS).join(' or ')}?`;
}

/** As `--to-env` does `--to-environment`, and `--broker-url` does `--broker-base-url`. */
function shortens(short: string, long: string): boolean {
  const words = wordsOf(short);
  return words.join('').length > 1 && words.every((word) => wordsOf(long).some((other) => other.startsWith(word)));
}

function wordsOf(name: string): string[] {
  return name.toLowerCase().split(/[-_]/).filter(Boolean);
}
