import { distance } from 'fastest-levenshtein';
import type { Json } from '../../support/json';
import type { Segment } from '../../support/json-path';
import { listUpTo } from '../../support/text';
import type { Place } from './place';
import type { Arm } from './schema/arm';
import type { Schema } from './schema/schema';

export interface Finding {
  /**
   * `error`: the consumer breaks. `unchecked`: the interaction could not be compared, which is never a pass.
   * `undecided`: one expectation that the document does not settle.
   */
  severity: 'error' | 'warning' | 'undecided' | 'unchecked';
  code: string;
  message: string;
  consumer: string;
  interaction: string;
  /** Its position in the pact, from 0, since descriptions may repeat. */
  interactionIndex?: number;
  /** Inside the interaction, such as `response.body.items[0].price`. */
  pactPlace: string;
  /** Such as `openapi.yaml:12 #/components/schemas/Product`. */
  documentPlace: string;
  /** Whether the earlier document did not give it. Absent if there was no earlier document. */
  isNew?: boolean;
}

export const GRAVEST_FIRST: Finding['severity'][] = ['error', 'unchecked', 'undecided', 'warning'];

type Weighed = Pick<Finding, 'severity' | 'isNew'>;

/** An error breaks the consumer, new or not. A new undecided finding may, and the change is what brings the doubt. */
export function fails({ severity, isNew }: Weighed): boolean {
  return severity === 'error' || (severity === 'undecided' && isNew === true);
}

export function gravestFirst(a: Weighed, b: Weighed): number {
  return (
    Number(fails(b)) - Number(fails(a)) ||
    GRAVEST_FIRST.indexOf(a.severity) - GRAVEST_FIRST.indexOf(b.severity) ||
    Number(b.isNew === true) - Number(a.isNew === true)
  );
}

/** A finding while it is worked out. It may yet be dropped, so its line number has not been looked up. */
export interface Draft extends Pick<Finding, 'severity' | 'code' | 'message' | 'isNew'> {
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
  /** A warning that is undecided if the earlier document did not give it. */
  isDoubtIfNew?: boolean;
  /** What the document says of the value here. It tells whether a later document is any worse. */
  documented?: Schema[];
  /** The places below that value on which it depends. Without this, there are none. */
  dependsOn?: (at: Segment[]) => boolean;
  /** The outermost union of objects or lists on the way to it. */
  union?: GivingArms;
  /** Tells it from an earlier finding with the same message. */
  detail?: string;
}

/** Which arms of a union give a finding. */
export interface GivingArms {
  arms: Arm[];
  /** Each that does, with the next union inside it. */
  giving: Map<Arm, GivingArms | undefined>;
  /** How many steps lead from the union to the finding. */
  depth: number;
}

export function finding(
  severity: Draft['severity'],
  code: string,
  at: Segment[],
  place: Place | undefined,
  message: string,
): Draft {
  // Findings are copied at each level, which is several times faster if all have the same fields.
  return { severity, code, message, at, place, counterExample: undefined, isFromExample: undefined, isNew: undefined };
}

export function isError({ severity }: Draft): boolean {
  return severity === 'error';
}

export function identityOf({ at, message, detail }: Draft): string {
  return JSON.stringify([at, message, detail]);
}

/** The same findings, seen from further out. */
export function below(steps: Segment[], findings: Draft[], place?: Place): Draft[] {
  if (findings.every((one) => steps.length === 0 && one.place !== undefined)) return findings;
  return findings.map((one) => ({ ...one, at: [...steps, ...one.at], place: one.place ?? place }));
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

export function undocumentedBody(severity: Draft['severity'], place: Place | undefined): Draft {
  const message = 'The document does not say what this body holds. Describe it there, or replay the pact.';
  return finding(severity, 'body-undocumented', [], place, message);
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
