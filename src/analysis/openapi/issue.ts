import { distance } from 'fastest-levenshtein';
import type { Json } from '../../support/json';
import type { Segment } from '../../support/json-path';
import { listUpTo } from '../../support/text';
import type { Finding } from './finding';
import type { Place } from './place';
import { Schema } from './schema/schema';

/** A finding while it is worked out. It may yet be dropped, so its line number has not been looked up. */
export interface Issue extends Pick<Finding, 'severity' | 'code' | 'message'> {
  /** In the interaction. A comparison starts it at the value, and each caller puts its own steps before. */
  at: Segment[];
  /** In the document. The nearest schema around it stands in if there is none. */
  place?: Place;
  /** The keyword that a value does not meet. */
  keyword?: string;
  /** A value that one side may send and the other rejects, if one can be made. */
  counterExample?: () => Json | undefined;
  /** Nothing is rejected, and data is lost all the same. */
  isLoss?: boolean;
  /** It rests on a pact's example and matchers, which show less than the consumer may handle. */
  isFromExample?: boolean;
  /** Too common to tell, unless the earlier document did not give it. */
  onlyIfNew?: boolean;
  /** What the document says of a single value here. It tells whether a later document is any worse. */
  documented?: Schema[];
  /** Tells it from an earlier issue with the same message. */
  detail?: string;
}

export function issue(
  severity: Issue['severity'],
  code: string,
  at: Segment[],
  place: Place | undefined,
  message: string,
): Issue {
  return { severity, code, message, at, place };
}

export function isError({ severity }: Issue): boolean {
  return severity === 'error';
}

/** The same issues, seen from further out. */
export function below(steps: Segment[], issues: Issue[], place?: Place): Issue[] {
  return issues.map((one) => ({ ...one, at: [...steps, ...one.at], place: one.place ?? place }));
}

/** Whether a place is another one or lies below it. Any item of a list stands for all. */
export function isAtOrBelow(at: readonly Segment[], outer: readonly Segment[]): boolean {
  const isSame = (step: Segment, other: Segment | undefined): boolean =>
    step === other ||
    typeof step === 'object' ||
    typeof other === 'object' ||
    (typeof step === 'number' && typeof other === 'number');
  return outer.length <= at.length && outer.every((step, index) => isSame(step, at[index]));
}

const MAX_LISTED = 8;

export function listed(names: readonly string[]): string {
  return names.length === 0 ? 'none' : listUpTo(MAX_LISTED, names);
}

export function undocumentedBody(severity: Issue['severity'], place: Place | undefined): Issue {
  const message = 'The document does not say what this body holds. Describe it there, or replay the pact.';
  return issue(severity, 'body-undocumented', [], place, message);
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
