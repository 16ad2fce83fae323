import { distance } from 'fastest-levenshtein';
import { listUpTo } from '../../../support/text';
import type { Finding } from '../finding';
import type { Place } from '../place';

/** A finding that may yet be dropped, and so has not paid for its line number. */
export interface Issue extends Pick<Finding, 'severity' | 'code' | 'message' | 'pactPlace'> {
  place: Place;
}

export function issue(
  severity: Issue['severity'],
  code: string,
  pactPlace: string,
  place: Place,
  message: string,
): Issue {
  return { severity, code, message, pactPlace, place };
}

export function isError({ severity }: Issue): boolean {
  return severity === 'error';
}

const MAX_LISTED = 8;

export function listed(names: readonly string[]): string {
  return names.length === 0 ? 'none' : listUpTo(MAX_LISTED, names);
}

export function undocumentedBody(severity: Issue['severity'], place: Place): Issue {
  const message = 'The document does not say what this body holds. Describe it there, or replay the pact.';
  return issue(severity, 'body-undocumented', 'response.body', place, message);
}

/** In another case or with other separators, inside the other, or a letter in four apart. */
export function isMuchLike(first: string, second: string): boolean {
  const [short = '', long = ''] = [first, second]
    .map((name) => name.toLowerCase().replace(/[\s_-]/g, ''))
    .sort((a, b) => a.length - b.length);
  return (short.length >= 4 && long.includes(short)) || distance(short, long) <= long.length / 4;
}

/** A sentence about what a name may have been changed to, if one is much like it. */
export function renamingHint(name: string, known: readonly string[]): string {
  const [nearest] = known
    .filter((other) => isMuchLike(name, other))
    .sort((a, b) => distance(name, a) - distance(name, b));
  return nearest === undefined ? '' : ` Was it renamed to "${nearest}"?`;
}
