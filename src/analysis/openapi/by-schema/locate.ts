import { isObject, type Json } from '../../../support/json';
import type { Segment } from '../../../support/json-path';
import { valueAt } from '../values';
import { fits } from './allows';
import type { Arm } from './arm';
import { armsOf } from './arms';
import type { Budget } from './limits';
import { keyOf, type Schema } from './schema';

/** What the document says of the place where a consumer's schema stands. */
export interface Spot {
  schemas: Schema[];
  /** The object that need not have this field. */
  optionalIn?: Arm;
}

/**
 * Steps down to a schema that stands inside a body. On the way the consumer has only its example, which picks the arms.
 * So a parent that may be absent or null is no finding.
 */
export function spotsAt(schemas: Schema[], path: Segment[], examples: Json[], budget: Budget): Spot[] {
  const [segment, ...rest] = path;
  if (segment === undefined) return [{ schemas }];
  const isList = typeof segment === 'number' || (typeof segment === 'object' && segment.any === 'item');
  const ofKind = armsOf(schemas, budget).filter(({ kinds }) => kinds.includes(isList ? 'array' : 'object'));
  const shown = ofKind.length > 1 ? ofKind.filter((arm) => examples.some((value) => fits(arm, value, budget))) : [];
  const members = examples.flatMap((value) => membersAt(value, segment));

  const spots = (shown.length > 0 ? shown : ofKind).flatMap((arm): Spot[] => {
    if (typeof segment === 'string' && rest.length === 0) {
      return [{ schemas: arm.field(segment), ...(arm.isTyped && !arm.required.has(segment) && { optionalIn: arm }) }];
    }
    return schemasAt(arm, segment).flatMap((inner) => spotsAt(inner, rest, members, budget));
  });
  return [...new Map(spots.map((spot) => [`${keyOf(spot.schemas)} ${!spot.optionalIn}`, spot])).values()];
}

function membersAt(value: Json, segment: Segment): Json[] {
  if (typeof segment === 'object') return Array.isArray(value) ? value : isObject(value) ? Object.values(value) : [];
  return [valueAt(value, [segment])].filter((member) => member !== undefined);
}

function schemasAt(arm: Arm, segment: Segment): Schema[][] {
  if (typeof segment === 'string') return [arm.field(segment)];
  if (typeof segment === 'number') return [arm.item(segment)];
  if (segment.any === 'item') return Array.from({ length: arm.positions + 1 }, (_, index) => arm.item(index));
  const patterned = arm.parts.flatMap((part) =>
    part.names('patternProperties').flatMap((pattern) => part.sub('patternProperties', pattern) ?? []),
  );
  const named = [...arm.declared].map((key) => arm.field(key));
  return [...named, ...patterned.map((schema) => [schema]), arm.subs('additionalProperties')];
}
