import { closest, distance } from 'fastest-levenshtein';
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
  const more = names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : '';
  return names.length === 0 ? 'none' : names.slice(0, MAX_LISTED).join(', ') + more;
}

/** A sentence about what a name may have been changed to, if one is much like it. */
export function renamingHint(name: string, known: readonly string[]): string {
  const nearest = known.length === 0 ? undefined : closest(name, known);
  if (nearest === undefined || distance(name, nearest) > Math.max(name.length, nearest.length) / 2) return '';
  return ` Was it renamed to "${nearest}"?`;
}
