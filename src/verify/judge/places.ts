/** Follows a matching rule's path through a JSON body. */
import { isObject, own, type Json } from '../../support/json';
import type { Segment } from '../../support/json-path';

interface Place {
  at: Segment[];
  example: Json | undefined;
  actual: Json;
}

export function membersAt(segment: Segment, value: Json | undefined): [string | number, Json][] {
  if (typeof segment !== 'object') {
    const member = memberOf(value, segment);
    return member === undefined ? [] : [[segment, member]];
  }
  if (Array.isArray(value)) return [...value.entries()];
  return isObject(value) && segment.any === 'key' ? Object.entries(value) : [];
}

export function memberOf(value: Json | undefined, key: string | number): Json | undefined {
  if (Array.isArray(value)) return value[Number(key)];
  return isObject(value) ? own(value, String(key)) : undefined;
}

/** The values of the response that a path names, each with its example. Further items have the first as theirs. */
export function placesAt(
  [segment, ...rest]: Segment[],
  example: Json | undefined,
  actual: Json,
  at: Segment[],
): Place[] {
  if (segment === undefined) return [{ at, example, actual }];
  return membersAt(segment, actual).flatMap(([key, member]) => {
    const twin = memberOf(example, key);
    return placesAt(rest, twin === undefined && Array.isArray(example) ? example[0] : twin, member, [...at, key]);
  });
}

export function reaches([segment, ...rest]: Segment[], value: Json): boolean {
  return segment === undefined || membersAt(segment, value).some(([, member]) => reaches(rest, member));
}

/** Whether a rule's path names this place or, unless `exactly`, one around it. */
export function covers(path: Segment[], at: Segment[], exactly = false): boolean {
  const fits = (segment: Segment, index: number): boolean => {
    const step = at[index];
    return typeof segment === 'object' || (typeof step !== 'object' && String(segment) === String(step));
  };
  return (exactly ? path.length === at.length : path.length <= at.length) && path.every(fits);
}
