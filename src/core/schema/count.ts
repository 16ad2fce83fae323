import { isObject, own, type Json } from '../../support/json';
import { LAYER_KEY } from './layer';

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
