/** Where the two judges differ in a case. It finds the rule for a place by itself, so as not to share the matcher's faults. */
import type { Mismatch } from '../../src/core/match/mismatch';
import { isObject, type Json } from '../../src/support/json';
import type { Case, Matcher, Medium, Rule } from './cases';
import type { EngineMismatch } from './engine';

/** A place at which one judge complains of a value that the other passes. */
export interface Spot {
  medium: Medium;
  isRequest: boolean;
  handfastIs: 'stricter' | 'more lenient';
  complaint: string;
  key: string | undefined;
  example: Json | undefined;
  actual: Json | undefined;
  /** Those of the weightiest rule that reaches the place, and those of an `eachValue` around it. */
  matchers: Matcher[];
  isOr: boolean;
  /** The rule is for this very place, and not for one around it. */
  isNamed: boolean;
  /** A rule names something inside the place. */
  hasRuleBelow: boolean;
  parent: Spot | undefined;
}

export const stepsOf = (path: string): string[] => path.match(/[\w@#*-]+/g) ?? [];

/** None if the verdicts are the same. */
export function spotsOf(one: Case, ours: Mismatch[], engines: EngineMismatch[]): Spot[] {
  if (ours.length > 0 === engines.length > 0) return [];
  const at = (path: string) => {
    if (one.medium === 'header') return [/^header\.(.+)/.exec(path)?.[1] ?? Object.keys(one.example)[0]];
    return stepsOf(path.replace(/^(query|path|status|body)\b/, ''));
  };
  return [
    ...ours.map(({ path, message }) => spotAt(one, at(path), 'stricter', message)),
    ...engines.map(({ parameter, path = '', mismatch = '' }) =>
      spotAt(one, at(parameter ?? path), 'more lenient', mismatch),
    ),
  ];
}

function spotAt(one: Case, steps: string[], handfastIs: Spot['handfastIs'], complaint: string): Spot {
  const parent = steps.length > 0 ? spotAt(one, steps.slice(0, -1), handfastIs, complaint) : undefined;
  const key = steps.at(-1);
  // Rules for repeated elements have no index.
  const { rule, isNamed } = ruleAt(one, one.medium === 'xml' ? steps.filter((step) => !/^\d/.test(step)) : steps);
  const forEach = parent?.matchers.flatMap(({ match, rules }) => (match === 'eachValue' ? (rules as Matcher[]) : []));
  return {
    medium: one.medium,
    isRequest: one.side === 'request',
    handfastIs,
    complaint,
    key,
    example: parent ? (memberOf(parent.example, key) ?? firstOf(parent.example)) : one.example,
    actual: parent ? memberOf(parent.actual, key) : one.actual,
    matchers: [...(rule?.matchers ?? []), ...(forEach ?? [])],
    isOr: rule?.combine === 'OR',
    isNamed,
    hasRuleBelow: Object.keys(one.rules)
      .map(stepsOf)
      .some((path) => path.length > steps.length && steps.every((step, index) => [step, '*'].includes(path[index]))),
    parent,
  };
}

function memberOf(value: Json | undefined, key: string): Json | undefined {
  // A form's field is a list of texts, even if there is only one.
  if (typeof value === 'string') return key === '0' ? value : undefined;
  if (Array.isArray(value)) return /^\d/.test(key) ? value[Number(key)] : memberOf(value[0], key);
  return isObject(value)
    ? Object.entries(value).find(([name]) => name.toLowerCase() === key.toLowerCase())?.[1]
    : undefined;
}

/** A member that the example lacks is compared with the first that it has. */
function firstOf(example: Json | undefined): Json | undefined {
  return isObject(example) || Array.isArray(example) ? Object.values(example)[0] : example;
}

/** As the specification weighs paths: a step that is spelt out counts double, and so does length. */
function ruleAt({ rules }: Case, steps: string[]): { rule?: Rule; isNamed: boolean } {
  const reaching = Object.entries(rules).flatMap(([text, rule]) => {
    const path = stepsOf(text);
    const weights = path.map((step, index) =>
      step === steps[index] ? 2 : step === '*' && index < steps.length ? 1 : 0,
    );
    const rank = weights.reduce((product, weight) => product * weight, path.length + 1);
    return rank === 0 ? [] : [{ rule, rank, isNamed: path.length === steps.length }];
  });
  const best = reaching.filter(({ rank }) => rank === Math.max(...reaching.map((one) => one.rank)));
  if (best.length < 2) return best[0] ?? { isNamed: false };
  return { ...best[0], rule: { ...best[0].rule, matchers: best.flatMap(({ rule }) => rule.matchers) } };
}
