import type { Json } from '../../../support/json';
import type { Arm, Kind } from './arm';
import { armsOf } from './arms';
import { MAX_ARMS, type Budget } from './limits';
import { plainSchema } from './schema';

type Tags = Map<string, Map<string, Json>>;

const known = new WeakMap<Arm, Tags>();

/** The fields of an object whose values are listed, which is how arms are told apart. */
function tagsOf(arm: Arm, budget: Budget): Tags {
  let tags = known.get(arm);
  if (tags !== undefined) return tags;
  tags = new Map();
  for (const key of arm.declared) {
    const arms = armsOf(arm.field(key), budget);
    if (arms.length === 0 || arms.some(({ values }) => values === undefined)) continue;
    tags.set(key, new Map(arms.flatMap(({ values }) => [...(values ?? [])])));
  }
  known.set(arm, tags);
  return tags;
}

/** False only if no value of this kind fits both. */
export function mayOverlap(first: Arm, second: Arm, kind: Kind, budget: Budget): boolean {
  budget.spend(1);
  if (!first.kinds.includes(kind) || !second.kinds.includes(kind)) return false;
  if (kind !== 'object') return true;
  const others = tagsOf(second, budget);
  for (const [key, values] of tagsOf(first, budget)) {
    const theirs = others.get(key);
    if (theirs === undefined || !(first.required.has(key) || second.required.has(key))) continue;
    if (![...values.keys()].some((text) => theirs.has(text))) return false;
  }
  return true;
}

/** One object with a tag of several values, as an arm for each, where the consumer's arms differ in that tag. */
export function splitByTag(offered: Arm, wanted: Arm[], budget: Budget): Arm[] | undefined {
  for (const [key, values] of tagsOf(offered, budget)) {
    if (values.size < 2 || values.size > MAX_ARMS || !offered.required.has(key)) continue;
    const lists = wanted.map((arm) => [...(tagsOf(arm, budget).get(key)?.keys() ?? [])].join());
    if (new Set(lists).size < 2) continue;
    return [...values.values()].map((value) => offered.with(plainSchema({ properties: { [key]: { const: value } } })));
  }
  return undefined;
}
