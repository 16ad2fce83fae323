import { ANY_ITEM, ANY_KEY, formatPath } from '../../../support/json-path';
import type { Part } from '../report';
import type { Unknown } from '../unknowns';

export type Step = string | typeof ANY_ITEM | typeof ANY_KEY;

/** The fields of a value, without their types. That of a recursive schema has cycles. */
export interface Outline {
  readonly members: Member[];
  /** Why more may be read here than the members show. */
  unknown?: Unknown;
  /** A schema, a GraphQL selection or an example other than null says what is here. A rule alone does not. */
  isDescribed?: boolean;
  /** Its keys are data, so those of an example are only samples. */
  isRecord?: boolean;
  /** Its schema takes any string. */
  isFreeText?: boolean;
}

export interface Member {
  step: Step;
  outline: Outline;
  /** Only a schema can say. */
  optional?: boolean;
  /** The schema that declares it, which several places may share. */
  owner?: string;
  /** For any key: those that have a schema of their own. */
  except?: string[];
  /** It is a parameter that collects those which have no name of their own in the document. */
  takesAnyName?: boolean;
  /** It is `readOnly` in a request, or `writeOnly` in a response. */
  isNeverSent?: boolean;
  /** Another spelling of a member that is listed, as `filter.colour` is of `filter[colour]`. */
  isAlias?: boolean;
}

export interface PartOutlines {
  part: Part;
  outlines: Outline[];
}

/** The same wherever a document refers to the schema that declares the member. */
export function declarationOf({ owner, step }: Member): string[] {
  return owner === undefined ? [] : [formatPath([step], owner)];
}

export function outlineOfNames(names: readonly string[]): Outline {
  return { members: names.map((step) => ({ step, outline: { members: [] } })) };
}

/** The member's outline in a tree that is being built. It is added if need be. */
export function grow(tree: Outline, step: Step): Outline {
  const known = tree.members.find((member) => member.step === step && !member.isAlias);
  const outline = known?.outline ?? { members: [] };
  if (known === undefined) tree.members.push({ step, outline });
  return outline;
}

/** Pact's paths and a layer's have indexes, and wildcards that are equal but not identical. */
export function toStep(segment: string | number | { any: 'item' | 'key' }): Step {
  if (typeof segment === 'string') return segment;
  return typeof segment === 'number' || segment.any === 'item' ? ANY_ITEM : ANY_KEY;
}

/** The outlines that hold one step further down. */
export function below(outlines: readonly Outline[], step: Step): Outline[] {
  const holds = (member: Member): boolean =>
    member.step === step || (member.step === ANY_KEY && typeof step === 'string' && !member.except?.includes(step));
  return [...new Set(outlines.flatMap(({ members }) => members.filter(holds).map(({ outline }) => outline)))];
}

export function outlinesOf(parts: readonly PartOutlines[], wanted: Part): Outline[] {
  return parts.flatMap(({ part, outlines }) => (part === wanted ? outlines : []));
}

const BY_NAME: Part[] = ['query', 'request header', 'response header', 'status', 'metadata', 'request metadata'];

export function formatField(part: Part, at: readonly Step[]): string {
  const [name, ...rest] = at;
  return BY_NAME.includes(part) && typeof name === 'string' ? formatPath(rest, name) : formatPath(at);
}
