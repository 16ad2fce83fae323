/** Which of a request's values its matching rules reach. Where the engine's reading is in doubt, the answer is "unknown". */
import { matchersIn } from '../core/pact/read/rules';
import { isObject, own, type Json, type JsonObject } from '../support/json';
import { keyAsPath, parsePath, type Segment } from '../support/json-path';

/** `exact`: only the example will do. `free`: the example gives at most a type. */
export type Hold = 'exact' | 'free' | 'unknown';

export type Place = (string | number)[];

const BLIND_TO_THE_EXAMPLE: Json[] = [
  ...['type', 'regex', 'include', 'null', 'boolean', 'number', 'integer', 'decimal'],
  ...['date', 'time', 'datetime', 'semver', 'notEmpty'],
];

function namesIn(rule: Json | undefined): Json[] {
  return matchersIn(rule).map(({ match = null }) => match);
}

export function holdOf(rule: Json | undefined): Hold {
  const names = namesIn(rule);
  if (names.every((name) => name === 'equality')) return 'exact';
  return names.every((name) => BLIND_TO_THE_EXAMPLE.includes(name)) ? 'free' : 'unknown';
}

/** For a header, a query parameter or a form's field, whose rule may also be keyed as `$.name` or `name[0]`. */
export function holdOnName(rules: JsonObject | undefined, name: string): Hold {
  const mayReach = (key: string): boolean => {
    const [first] = parsePath(keyAsPath(key)) ?? [];
    const names = [key, typeof first === 'string' ? first : name].map((text) => text.toLowerCase());
    return names.includes(name.toLowerCase()) || key.includes(`${name}[`);
  };
  const hasOthers = Object.keys(rules ?? {}).some((key) => key !== name && mayReach(key));
  return hasOthers || (!/^[\w-]+$/.test(name) && own(rules, name)) ? 'unknown' : holdOf(own(rules, name));
}

interface BodyRule {
  /** Undefined if it cannot be read, so that it may reach anything. */
  path: Segment[] | undefined;
  rule: Json;
}

export class BodyRules {
  private readonly rules: BodyRule[];

  constructor(rules: JsonObject = {}) {
    this.rules = Object.entries(rules).map(([key, rule]) => ({ path: parsePath(key), rule }));
  }

  holdOn(at: Place): Hold {
    const reaching = this.mayReach(at);
    const certain = reaching.filter(({ path }) => path !== undefined && surelyReaches(path, at));
    const all = (rules: BodyRule[], hold: Hold): boolean => rules.every(({ rule }) => holdOf(rule) === hold);
    if (all(reaching, 'exact')) return 'exact';
    if (certain.length > 0 && all(reaching, 'free')) return 'free';
    // A rule that spells out the whole place outweighs those that cascade to it.
    const isSpeltOut = certain.some(({ path }) => path?.length === at.length && !path.some((step) => isObject(step)));
    const deepest = reaching.filter(({ path = at }) => path.length === at.length);
    return isSpeltOut && all(deepest, 'exact') ? 'exact' : 'unknown';
  }

  /** Whether each member of the example's object or list must be there, under the same key or index. */
  keepsMembers(at: Place, container: Json[] | JsonObject): boolean {
    if (Array.isArray(container)) return this.mayReach([...at, 0]).length === 0;
    const hasAnyKey = this.mayReach([...at, '']).some(({ path }) => path === undefined || path.length > at.length);
    return !hasAnyKey && this.mayReach(at).every(({ rule }) => namesIn(rule).every((name) => name === 'type'));
  }

  /** An item may be compared with another index's example, so one index stands for all. */
  private mayReach(at: Place): BodyRule[] {
    const mayFit = (step: Segment, index: number): boolean =>
      typeof step !== 'string' || typeof at[index] === 'number' || step === at[index];
    return this.rules.filter(({ path }) => path === undefined || (path.length <= at.length && path.every(mayFit)));
  }
}

function surelyReaches(path: Segment[], at: Place): boolean {
  return path.every((step, index) =>
    typeof step === 'object' ? step.any === 'key' || typeof at[index] === 'number' : step === at[index],
  );
}
