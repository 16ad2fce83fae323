import type { JsonSchema } from '../../../core/schema/json-schema';
import { givenUp, type Gap } from './gap';
import { GapSearch } from './gap-search';
import { plainSchema, type Schema } from './schema';

const remembered = new WeakMap<object, Map<string, Gap[]>>();

/** Interactions share schemas, so each pair is compared once for a document. */
export function gapsOnce(document: object, key: string, find: () => Gap[]): Gap[] {
  const known = remembered.get(document) ?? new Map<string, Gap[]>();
  remembered.set(document, known);
  let gaps: Gap[];
  try {
    gaps = known.get(key) ?? find();
  } catch (cause) {
    gaps = [givenUp(cause)];
  }
  known.set(key, gaps);
  return gaps;
}

export function gapsBetween(offered: Schema[], wanted: JsonSchema): Gap[] {
  return new GapSearch().gaps(offered, [plainSchema(wanted)]);
}
