import { show } from '../../../core/match/mismatch';
import type { Json } from '../../../support/json';
import type { Segment } from '../../../support/json-path';
import type { Located } from '../document';
import type { Finding } from '../finding';
import { PastLimit } from '../past-limit';
import { SOME_TEXT } from './allows';
import type { Arm } from './arm';
import type { Budget } from './limits';
import type { Schema } from './schema';

/** A way in which the document allows, or may allow, more than the consumer takes. */
export interface Gap {
  severity: Finding['severity'];
  code: string;
  message: string;
  at: Segment[];
  source?: Located;
  /** The whole value that shows an error. */
  witness?: Json;
  /** The consumer rejects no value, and loses data all the same. So this error needs no witness. */
  isLoss?: boolean;
}

export interface Search {
  budget: Budget;
  gaps(offered: Schema[], wanted: Schema[]): Gap[];
}

/** An arm of the document against an arm of the consumer. */
export interface Pair {
  offered: Arm;
  wanted: Arm;
  search: Search;
}

export function error(code: string, message: string, witness: Json | undefined): Gap {
  return { severity: 'error', code, message, at: [], witness };
}

export function undecided(message: string): Gap {
  return { severity: 'undecided', code: 'schema-undecided', message, at: [] };
}

export function deprecated(): Gap {
  return { severity: 'warning', code: 'deprecated-field', message: 'It is deprecated.', at: [] };
}

export function unsettled(constraint: string): Gap {
  return undecided(`The consumer needs ${constraint}, which the document does not promise.`);
}

/** Throws any cause but a limit or a pattern that JavaScript cannot read. */
export function givenUp(cause: unknown): Gap {
  if (cause instanceof PastLimit) return { severity: 'unchecked', code: cause.code, message: cause.message, at: [] };
  if (cause instanceof SyntaxError) return undecided(`A pattern cannot be read. ${cause.message}.`);
  throw cause;
}

/** An error that could not be shown. */
export function doubted(gap: Gap, reason: string): Gap {
  if (gap.severity !== 'error') return gap;
  return { ...undecided(`${gap.message} This is not certain: ${reason}.`), at: gap.at, source: gap.source };
}

/** A member's gaps as those of its container, which `around` builds around each witness. */
export function within(segment: Segment, gaps: Gap[], around: (witness: Json) => Json | undefined): Gap[] {
  return gaps.map((gap) => ({
    ...gap,
    at: [segment, ...gap.at],
    witness: gap.witness === undefined ? undefined : around(gap.witness),
  }));
}

export function shown(witness: Json): string {
  return show(witness).replaceAll(SOME_TEXT, '…');
}
