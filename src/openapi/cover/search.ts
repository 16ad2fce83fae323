import { createContext, Script } from 'node:vm';
import type { JsonSchema } from '../../schema/json-schema';
import { Comparison } from './compare';
import { givenUp, type Gap } from './gap';
import { PastLimit } from './limits';
import { plainSchema, type Schema } from './schema';

const MAX_MILLISECONDS = 5000;

const call = new Script('work()');
const context = createContext({});
const remembered = new WeakMap<object, Map<string, Gap[]>>();

/** Interactions share schemas, so each pair is compared once for a document. */
export function gapsOnce(document: object, key: string, find: () => Gap[]): Gap[] {
  const known = remembered.get(document) ?? new Map<string, Gap[]>();
  remembered.set(document, known);
  const gaps = known.get(key) ?? guarded(find);
  known.set(key, gaps);
  return gaps;
}

export function gapsBetween(offered: Schema[], wanted: JsonSchema): Gap[] {
  return new Comparison().gaps(offered, [plainSchema(wanted)]);
}

/** Steps are counted, but only a timer can stop a pattern that backtracks without end. */
export function guarded(work: () => Gap[], timeout = MAX_MILLISECONDS): Gap[] {
  context.work = work;
  try {
    return call.runInContext(context, { timeout }) as Gap[];
  } catch (cause) {
    const isLate = (cause as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    return [givenUp(isLate ? new PastLimit(`taken more than ${timeout / 1000} s`) : cause)];
  } finally {
    context.work = undefined;
  }
}
