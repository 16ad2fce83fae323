/** A tag is a field whose values are listed. Tags tell the arms of a union of objects apart. */
import type { Json } from '../../../support/json';
import { groupBy } from '../../../support/lists';
import { identityOf, type Draft } from '../finding';
import { MAX_ARMS, type Budget } from '../limits';
import { Arm, type Kind } from '../schema/arm';
import { armsOf } from '../schema/arms';
import { madeSchema } from '../schema/schema';

/** The values that a field may have, by their JSON text, if they are listed. */
export function listedValues(arm: Arm, key: string, budget: Budget): Map<string, Json> | undefined {
  const arms = arm.declared.has(key) ? armsOf(arm.field(key), budget) : [];
  if (arms.length === 0 || arms.some(({ values }) => values === undefined)) return undefined;
  return new Map(arms.flatMap(({ values }) => [...(values ?? [])]));
}

const knownTags = new WeakMap<Arm, Map<string, Map<string, Json>>>();

export function tagsOf(arm: Arm, budget: Budget): Map<string, Map<string, Json>> {
  const find = (key: string): [string, Map<string, Json>][] => {
    const values = listedValues(arm, key, budget);
    return values ? [[key, values]] : [];
  };
  const tags = knownTags.get(arm) ?? new Map([...arm.declared].flatMap(find));
  knownTags.set(arm, tags);
  return tags;
}

/** False only if no value of this kind fits both. */
export function mayOverlap(first: Arm, second: Arm, kind: Kind, budget: Budget): boolean {
  budget.spend(1);
  if (!first.kinds.includes(kind) || !second.kinds.includes(kind)) return false;
  if (kind !== 'object') return true;
  return [...tagsOf(second, budget)].every(([key, values]) => {
    const theirs = tagsOf(first, budget).get(key);
    return (
      theirs === undefined ||
      [...values.keys()].some((text) => theirs.has(text)) ||
      !(first.requires(key) || second.requires(key))
    );
  });
}

/** One object with a tag of several values, as an arm for each, where the other side's arms differ in that tag. */
export function splitByTag(sent: Arm, accepted: Arm[], budget: Budget): Arm[] | undefined {
  for (const [key, values] of tagsOf(sent, budget)) {
    if (values.size < 2 || values.size > MAX_ARMS || !sent.requires(key)) continue;
    const lists = accepted.map((arm) => [...(tagsOf(arm, budget).get(key)?.keys() ?? [])].join());
    if (new Set(lists).size < 2) continue;
    return [...values.values()].map((value) =>
      sent.with(new Arm([madeSchema({ properties: { [key]: madeSchema({ const: value }) } }, { isTag: true })])),
    );
  }
  return undefined;
}

/** Each gap once. One inside an object or a list notes the arms that give it, since it is new if another one does. */
export function joinArms(found: { arm: Arm; gaps: Draft[] }[]): Draft[] {
  if (found.length === 1) return found[0]?.gaps ?? [];
  const arms = found.map(({ arm }) => arm).filter(({ isContainer }) => isContainer);
  const all = found.flatMap(({ arm, gaps }) => gaps.map((gap) => ({ arm, gap })));
  return [...groupBy(all, ({ gap }) => identityOf(gap)).values()].map((group) => {
    const [{ gap }] = group;
    if (gap.at.length === 0 || arms.length < 2) return gap;
    const giving = new Map(group.map((one) => [one.arm, one.gap.union]));
    return { ...gap, union: { arms, giving, depth: gap.at.length } };
  });
}

/** The arms of an earlier union that this one may have come from: by their tags, and then by their fields. */
export function forerunnersOf(arm: Arm, earlier: Arm[], budget: Budget): Arm[] {
  const overlap = (a: Arm, b: Arm): boolean =>
    a.kinds.some((kind) => kind !== 'null' && mayOverlap(a, b, kind, budget));
  const distance = ({ declared }: Arm): number =>
    declared.size + arm.declared.size - 2 * [...declared].filter((key) => arm.declared.has(key)).length;
  const candidates = earlier.filter((other) => overlap(arm, other)).sort((a, b) => distance(a) - distance(b));
  const [nearest] = candidates;
  return candidates.filter((other) => nearest && (distance(other) === distance(nearest) || !overlap(other, nearest)));
}
