import { ANY_ITEM, ANY_KEY, formatPath } from '../../support/json-path';
import type { Part } from './report';

export type Step = string | typeof ANY_ITEM | typeof ANY_KEY;

/** The fields of a value, without their types. That of a recursive schema has cycles. */
export interface Outline {
  readonly members: Member[];
  /** Why more may be read here than the members show. */
  opaque?: string;
  /** Its keys are data, so those of an example are only samples. */
  isRecord?: boolean;
}

export interface Member {
  step: Step;
  outline: Outline;
  /** Only a schema can say. */
  optional?: boolean;
  /** The schema that declares it, which several places may share. */
  owner?: unknown;
  /** Another spelling of a member that is listed, as `filter.colour` is of `filter[colour]`. */
  isAlias?: boolean;
}

/** The same wherever a document refers to the schema that declares the member. */
export function declarationOf({ owner, step }: Member): string[] {
  return typeof owner === 'string' ? [formatPath([step], owner)] : [];
}

export interface PartOutlines {
  part: Part;
  outlines: Outline[];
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

export function below(outlines: readonly Outline[], step: Step): Outline[] {
  const members = outlines.flatMap((outline) => outline.members.filter((member) => member.step === step));
  return [...new Set(members.map(({ outline }) => outline))];
}
