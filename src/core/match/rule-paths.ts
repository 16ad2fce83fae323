/** Which rule holds at which path. */
import { cached } from '../../support/cache';
import { ANY_ITEM, ANY_KEY, type Segment } from '../../support/json-path';
import { Unsupported } from '../pact/model';
import { cut } from './mismatch';

export interface KeyedRule<Rule> {
  /** As the pact has it. */
  key: string;
  path: Segment[];
  rule: Rule;
}

/** Tools write a name after a dot as it is, with spaces, bars and even brackets such as those of `tags[]` or `sort[0][by]`. */
const STEP = /\.?\[(?:(\*)|(\d+)|'(.*?)'|"(.*?)")\](?=$|[.[])|(?:\.|(?<=\d\])(?=\[))((?:[^.[]|\[(?![*'"]|\d+\]))+)/sy;

/** Some tools leave out the `$`. */
export const parseRulePath = cached((key): Segment[] => {
  const isRooted = /^\$($|[.[])/.test(key);
  const text = isRooted ? key.slice(1) : key === '' || key.startsWith('[') ? key : `.${key}`;
  const path: Segment[] = [];
  for (STEP.lastIndex = 0; STEP.lastIndex < text.length;) {
    const [step, star, index, single, double, name] = STEP.exec(text) ?? [];
    if (step === undefined) throw new Unsupported(`It has a matching rule for ${cut(key)}, which is no path.`);
    const quoted = single ?? double;
    if (star !== undefined || name === '*' || quoted === '*') path.push(star === undefined ? ANY_KEY : ANY_ITEM);
    else path.push(index === undefined ? (quoted ?? name ?? '') : Number(index));
  }
  return path;
});

const trees = new WeakMap<object, unknown>();

/** The rules whose paths start alike, as a tree. */
export class Branch<Rule> {
  rules: KeyedRule<Rule>[] = [];
  named: Map<string, Branch<Rule>> | undefined;
  anyKey: Branch<Rule> | undefined;
  anyItem: Branch<Rule> | undefined;

  /** As the specification weighs a path: a step that is spelt out counts twice as much as a wildcard. */
  private constructor(
    private readonly weight: number,
    private readonly length: number,
  ) {}

  static of<Rule>(rules: readonly KeyedRule<Rule>[]): Branch<Rule> {
    const known = trees.get(rules) as Branch<Rule> | undefined;
    if (known !== undefined) return known;
    const root = new Branch<Rule>(2, 1);
    trees.set(rules, root);
    for (const rule of rules) rule.path.reduce((branch, step) => branch.grow(step), root).rules.push(rule);
    return root;
  }

  /** Of several rules that reach a path, the one of the highest rank holds. */
  get rank(): number {
    return this.weight * this.length;
  }

  private grow(step: Segment): Branch<Rule> {
    if (step === ANY_KEY) return (this.anyKey ??= new Branch(this.weight, this.length + 1));
    if (typeof step === 'object') return (this.anyItem ??= new Branch(this.weight, this.length + 1));
    const branch = this.named?.get(String(step)) ?? new Branch<Rule>(this.weight * 2, this.length + 1);
    (this.named ??= new Map()).set(String(step), branch);
    return branch;
  }

  /** V2's tools write the key `geo.zip` as if it were two. */
  child(key: string): Branch<Rule> | undefined {
    const whole = this.named?.get(key);
    if (whole !== undefined || !key.includes('.')) return whole;
    return key.split('.').reduce<Branch<Rule> | undefined>((branch, part) => branch?.named?.get(part), this);
  }
}

/** The branches that go on to a member. With no key, to one that no rule names. */
export function branchesTo<Rule>(
  branches: readonly Branch<Rule>[],
  key: string | number | undefined,
  isItem: boolean,
): Branch<Rule>[] {
  const next: Branch<Rule>[] = [];
  for (const branch of branches) {
    const named = key === undefined ? undefined : branch.child(String(key));
    if (named !== undefined) next.push(named);
    if (branch.anyKey !== undefined) next.push(branch.anyKey);
    if (branch.anyItem !== undefined && isItem) next.push(branch.anyItem);
  }
  return next;
}
