/** An example and its rules, compiled into the tree that everything else reads. */
import { codedError, type HandfastError } from '../../support/errors';
import { isObject, type Json, type JsonObject } from '../../support/json';
import type { Segment } from '../../support/json-path';
import { Unsupported } from '../pact/model';
import { spend } from './budget';
import type { Matcher, Rule } from './matchers';
import { Branch, branchesTo, type KeyedRule } from './rule-paths';

/** What is asked of one value. */
export interface Node {
  example: Json;
  /** All of them must hold. With none, the value must equal the example. */
  matchers: Matcher[];
  /** A rule names this very value. Otherwise its matchers are inherited from a value around it. */
  isNamed: boolean;
  /** Under OR: one of these must hold as a whole. The node's other fields are then those of the first that has members. */
  alternatives?: Node[];
  /** The fields or items. Those that the example lacks are here if a rule names them, and need not be sent. */
  members?: Map<string | number, Node>;
  /** The object may have any keys, or the list any length. */
  isOpen?: boolean;
  /** For the further members of an open object or list. */
  others?: Node;
  /** Under `arrayContains`: each must match some item. */
  variants?: { index: number; node: Node }[];
}

/** The rules that apply to one value, or may apply to those inside it. */
export interface RuleScope {
  branches: Branch<Rule>[];
  /** From the nearest rule above. */
  inherited?: { matchers: Matcher[]; rank: number };
  /** From an `eachValue` just above. These hold beside any rule that names the path. */
  forEach?: Matcher[];
}

/** A rule that names nothing in the example. */
export interface IdleRule {
  part: 'body' | 'header' | 'query' | 'metadata';
  path: Segment[];
  /** Undefined inside `arrayContains`, where the path does not say which item is meant. */
  rule?: Rule;
}

/** The rule that holds at a path. */
export interface AppliedRule extends Rule {
  rank: number;
  isNamed: boolean;
  /** Where several rules hold, each way of keeping them all. */
  ways?: Matcher[][];
}

const TYPE: Matcher = { kind: 'type' };
const UNREAD: Matcher = { kind: 'unread' };
const NO_RULE: AppliedRule = { isOr: false, matchers: [], rank: 0, isNamed: false };
const NODE_STEPS = 200;

/** Compiles the examples of one request, response or message, and notes which of its rules are idle. */
export class Compiler {
  private readonly idle = new Map<KeyedRule<Rule>, IdleRule>();
  private isStatus = false;
  private part: IdleRule['part'] = 'body';

  /** Begins a part, whose example is compiled next. */
  scopeOf(part: IdleRule['part'], rules: readonly KeyedRule<Rule>[], root: Segment[] = []): RuleScope {
    this.part = part;
    for (const keyed of rules)
      this.idle.set(keyed, root.length === 0 ? { part, ...keyed } : { part, path: [...root, ...keyed.path] });
    return { branches: [Branch.of(rules)] };
  }

  get idleRules(): IdleRule[] {
    return [...this.idle.values()];
  }

  ruleAt({ branches, inherited, forEach = [] }: RuleScope): AppliedRule {
    let found: AppliedRule = inherited === undefined ? NO_RULE : { isOr: false, isNamed: false, ...inherited };
    for (const { rules, rank } of branches) {
      for (const keyed of rules) {
        this.idle.delete(keyed);
        if (rank > found.rank || (rank === found.rank && !found.isNamed))
          found = { ...keyed.rule, rank, isNamed: true };
        // Two keys of one rank, such as `$.id` and `$['id']`, both hold.
        else if (rank === found.rank) found = both(found, keyed.rule);
      }
    }
    if (forEach.length === 0 || found.isOr) return found;
    return { ...found, matchers: [...found.matchers, ...forEach], isNamed: true };
  }

  node(example: Json, scope: RuleScope): Node {
    const rule = this.ruleAt(scope);
    if (!rule.isOr) return this.build(example, rule, scope.branches);
    const alternatives = waysOf(rule).map((way) =>
      this.build(example, { ...rule, matchers: [...way, ...(scope.forEach ?? [])] }, scope.branches),
    );
    const fullest = alternatives.find(({ members }) => members !== undefined);
    return { ...fullest, example, matchers: rule.matchers, isNamed: true, alternatives };
  }

  /** For the path and the status, which have one rule and no members. */
  static single(example: string | number, rule: Rule | undefined): Node {
    const compiler = new Compiler();
    compiler.isStatus = typeof example === 'number';
    return compiler.node(example, { branches: rule === undefined ? [] : [Branch.of([{ key: '$', path: [], rule }])] });
  }

  /** Ruby's tools add `.*` below a list whatever its items are, and that is no mistake of the user's. */
  excuseWildcards(branches: readonly Branch<Rule>[]): void {
    const below = branchesTo(branches, undefined, true);
    for (const { rules } of below) for (const rule of rules) this.idle.delete(rule);
    if (below.length > 0) this.excuseWildcards(below);
  }

  private build(example: Json, rule: AppliedRule, branches: Branch<Rule>[]): Node {
    spend(NODE_STEPS);
    const { matchers, isNamed } = rule;
    const node: Node = { example, matchers, isNamed };
    if (!Array.isArray(example) && !isObject(example)) {
      const misplaced = matchers.find(
        ({ kind }) => FOR_CONTAINERS.includes(kind) || (kind === 'statusCode' && !this.isStatus),
      );
      if (misplaced !== undefined) throw doesNotFit(misplaced);
      this.excuseWildcards(branches);
    } else if (!matchers.some(({ kind }) => kind === 'null' && isNamed)) {
      if (Array.isArray(example)) this.addItems(node, example, rule, branches);
      else this.addFields(node, example, rule, branches);
    }
    return node;
  }

  private addFields(node: Node, example: JsonObject, rule: AppliedRule, branches: Branch<Rule>[]): void {
    const misplaced = rule.matchers.find(({ kind }) => kind === 'arrayContains');
    if (misplaced !== undefined) throw doesNotFit(misplaced);
    node.isOpen = rule.matchers.some(({ kind }) => FREEING_KEYS.includes(kind));
    this.addMembers(node, Object.entries(example), rule, branches);
  }

  private addItems(node: Node, example: Json[], rule: AppliedRule, branches: Branch<Rule>[]): void {
    node.isOpen = rule.matchers.some(({ kind }) => kind !== 'equality');
    const variants = rule.matchers.flatMap((matcher) => ('variants' in matcher ? matcher.variants : []));
    if (variants.length > 0) {
      node.variants = variants.map(({ index, rules }) => {
        const item = example[index];
        if (item === undefined)
          throw new Unsupported(`Its arrayContains has a variant ${index}, which the example lacks.`);
        return {
          index,
          node: this.node(
            item,
            this.scopeOf(this.part, rules, [
              ...(branches.find((branch) => branch.rules.length > 0)?.rules[0]?.path ?? []),
              index,
            ]),
          ),
        };
      });
      // The other items may be anything, unless another matcher or a rule below speaks of them.
      const isAlone = rule.matchers.every(({ kind }) => kind === 'arrayContains');
      if (isAlone) return;
    }
    this.addMembers(node, [...example.entries()], rule, branches);
  }

  private addMembers(
    node: Node,
    entries: [string | number, Json][],
    rule: AppliedRule,
    branches: Branch<Rule>[],
  ): void {
    const isList = Array.isArray(node.example);
    const handedDown = handDown(rule);
    const scopeOfMember = (key?: string | number): RuleScope => ({
      ...handedDown,
      branches: branchesTo(branches, key, isList),
    });
    const members = (node.members = new Map(
      entries.map(([key, value]) => [key, this.node(value, scopeOfMember(key))]),
    ));
    const [firstKey, first] = entries[0] ?? [];
    if (firstKey === undefined || first === undefined) {
      this.excuseWildcards(branches);
      if (node.isOpen) node.others = withoutExample(this.ruleAt(scopeOfMember()));
      return;
    }
    if (!node.isOpen) return;
    // A member that the example lacks is compared with the first that it has.
    const isFirstNamed = branches.some((branch) => branch.child(String(firstKey)) !== undefined);
    node.others = isFirstNamed ? this.node(first, scopeOfMember()) : members.get(firstKey);
    for (const name of branches.flatMap(({ named }) => [...(named?.keys() ?? [])])) {
      const key = isList ? Number(name) : name;
      if (!members.has(key) && !Number.isNaN(key)) members.set(key, this.node(first, scopeOfMember(key)));
    }
  }
}

const FREEING_KEYS: Matcher['kind'][] = ['values', 'eachKey', 'eachValue'];
const FOR_CONTAINERS: Matcher['kind'][] = ['arrayContains', 'eachKey', 'eachValue'];
const NEED_NO_EXAMPLE: Matcher['kind'][] = [
  ...(['regex', 'include', 'date', 'time', 'datetime', 'semver'] as const),
  ...(['null', 'boolean', 'number', 'integer', 'decimal'] as const),
];

/** What a rule can ask of a value that has no example. Undefined if that is nothing. */
export function withoutExample(rule: Rule, example: Json = ''): Node | undefined {
  const nodeOf = (matchers: Matcher[]): Node => ({ example, matchers, isNamed: true });
  const ways = waysOf(rule).map((way) => way.filter(({ kind }) => NEED_NO_EXAMPLE.includes(kind)));
  if (ways.some((way) => way.length === 0)) return undefined;
  return { ...nodeOf(ways.flat()), alternatives: rule.isOr ? ways.map(nodeOf) : undefined };
}

const MAX_WAYS = 1000;

/** The sets of matchers of which one must hold. An example may keep any of them, so it cannot show that a pattern is a search. */
function waysOf({ isOr, matchers, ways }: Rule & Pick<AppliedRule, 'ways'>): Matcher[][] {
  if (!isOr) return [matchers];
  return ways ?? matchers.map((matcher) => [matcher.kind === 'regex' ? { ...matcher, isWhole: true } : matcher]);
}

function both(first: AppliedRule, second: Rule): AppliedRule {
  const [some, others] = [waysOf(first), waysOf(second)];
  if (some.length * others.length > MAX_WAYS)
    throw new Unsupported(`Its rules for one place have more than ${MAX_WAYS} combinations.`);
  return {
    ...first,
    isOr: first.isOr || second.isOr,
    matchers: [...first.matchers, ...second.matchers],
    ways: some.flatMap((way) => others.map((other) => [...way, ...other])),
  };
}

function doesNotFit({ kind }: Matcher): HandfastError {
  return codedError(
    'not-judged',
    `It has a rule "${kind}" that does not fit its example. Correct the consumer's test.`,
  );
}

/** What a container's rule means for its members. Bounds, and the matchers about the container itself, stay with it. */
export function handDown({ matchers, rank }: AppliedRule): Omit<RuleScope, 'branches'> {
  if (matchers.length === 0) return {};
  const inherited: Matcher[] = [];
  const forEach: Matcher[] = [];
  for (const matcher of matchers) {
    if (matcher.kind === 'eachValue') forEach.push(...matcher.matchers);
    else if (matcher.kind === 'type') inherited.push(TYPE);
    else if (matcher.kind === 'values') inherited.push({ kind: 'equality' });
    else if (matcher.kind !== 'eachKey' && matcher.kind !== 'arrayContains') inherited.push(matcher);
  }
  const isSilent = inherited.length + forEach.length === 0;
  return { inherited: { matchers: isSilent ? [UNREAD] : inherited, rank }, forEach };
}

/** The node for a path below this one, as the example has that path. */
export function nodeAt(node: Node | undefined, at: readonly (string | number)[]): Node | undefined {
  return at.reduce(
    (parent, key) =>
      parent?.variants?.find(({ index }) => index === key)?.node ?? parent?.members?.get(key) ?? parent?.others,
    node,
  );
}

/** Whether nothing but the example will do for a single value. */
export function isExact({ matchers }: Node): boolean {
  return matchers.every(({ kind }) => kind === 'equality');
}
