/** How many of the consumer's schemas a pact carries. */
import { isObject, own, type Json, type JsonObject } from '../../support/json';
import { LAYER_KEY } from '../schema/layer';
import { declaredSpecification, recordingNoteOf } from './metadata';
import type { Pact } from './model';

/** How much of the consumer's schemas a pact holds for the provider's answers. */
export interface SchemaCoverage {
  /** `lost`: it was recorded as V3, which has no place for them. */
  schemas: 'none' | 'carried' | 'lost';
  /** How many parts of them are the consumer's code. */
  unchecked: number;
}

export function schemaCoverageOf(pact: JsonObject): SchemaCoverage {
  const interactions = [own(pact, 'interactions')].flat().filter((one) => isObject(one));
  const { schemas, unchecked } = countSchemas(interactions.map(({ comments }) => comments));
  if (schemas > 0) return { schemas: 'carried', unchecked };
  const note = recordingNoteOf(pact);
  // A V3 recording of an earlier release does not say whether its tests had schemas.
  const isOlderV3 = isObject(pact.metadata) && 'handfast' in pact.metadata && declaredSpecification(pact) === '3.0.0';
  return { schemas: (note ? note.lostSchemas : isOlderV3) ? 'lost' : 'none', unchecked: 0 };
}

/** What a pact does not say of the fields that its consumer reads. A pact that was joined from parts may have both. */
export function schemaGapsOf(pact: JsonObject): Pick<Pact, 'lostSchemas' | 'hidesLooseObjects'> {
  if (!isObject(pact.metadata) || !('handfast' in pact.metadata)) return {};
  const [{ schemas }, note] = [schemaCoverageOf(pact), recordingNoteOf(pact)];
  return {
    ...((schemas === 'lost' || note?.lostSchemas) && { lostSchemas: true }),
    ...(schemas === 'carried' && note === undefined && { hidesLooseObjects: true }),
  };
}

export interface SchemaCount {
  schemas: number;
  /** Parts of them that are the consumer's code, such as a `refine`. */
  unchecked: number;
}

/** The schemas that these interactions' `comments` hold for the provider's answers. A layer may be in any state. */
export function countSchemas(comments: readonly (Json | undefined)[]): SchemaCount {
  const count = { schemas: 0, unchecked: 0 };
  const add = (checks: Json | undefined): void => {
    for (const check of Array.isArray(checks) ? checks : []) {
      if (!isObject(check)) continue;
      if (check.schema !== undefined) count.schemas += 1;
      if (Array.isArray(check.unchecked)) count.unchecked += check.unchecked.length;
      add(check.some);
      if (isObject(check.inside)) add(check.inside.checks);
    }
  };
  for (const comment of comments) {
    const layer = isObject(comment) ? own(comment, LAYER_KEY) : undefined;
    if (isObject(layer)) add(layer.response);
  }
  return count;
}
