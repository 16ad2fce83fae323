import { matchersIn } from '../../../core/pact/read/rules';
import { schemaChecks, type Check } from '../../../core/schema/layer';
import { isObject, type Json, type JsonObject } from '../../../support/json';
import { parsePath, type Segment } from '../../../support/json-path';
import type { Key } from '../place';

export function matcherNames(rule: Json | undefined): string[] {
  return matchersIn(rule).map(({ match }) => (typeof match === 'string' ? match : ''));
}

/** The matchers of the most specific rule at a place in a body, or above it. */
export function bodyMatchers(rules: JsonObject | undefined, checks: Check[]): (at: readonly Key[]) => string[] {
  const wildcards = (path: Segment[]): number => path.filter((segment) => isObject(segment)).length;
  const sorted = Object.entries(rules ?? {})
    .flatMap(([text, rule]) => {
      const path = parsePath(text);
      return path === undefined ? [] : [{ path, names: matcherNames(rule) }];
    })
    .sort((a, b) => b.path.length - a.path.length || wildcards(a.path) - wildcards(b.path));
  const covers = (path: Segment[], at: readonly Key[]): boolean =>
    path.length <= at.length && path.every((segment, index) => typeof segment === 'object' || segment === at[index]);
  const withSchema = schemaChecks(checks).flatMap(({ at: [part, ...path] }) => (part === 'body' ? [path] : []));
  return (at) => {
    const names = sorted.find(({ path }) => covers(path, at))?.names ?? [];
    // The consumer's schema, where there is one, is what says whether a fraction will do.
    const hasSchema = withSchema.some((path) => covers(path, at));
    return names.map((name) => (hasSchema && name === 'integer' ? 'number' : name));
  };
}

const STATUS_CLASSES: Record<string, [number, number]> = {
  info: [100, 199],
  information: [100, 199],
  success: [200, 299],
  redirect: [300, 399],
  clientError: [400, 499],
  serverError: [500, 599],
  nonError: [100, 399],
  error: [400, 599],
};

/** Whether a `statusCode` matcher takes a status beside the example's. */
export function acceptsStatus(rule: JsonObject | undefined, status: number): boolean {
  const matchers = matchersIn(rule);
  const accepts = ({ status: wanted }: JsonObject): boolean =>
    Array.isArray(wanted)
      ? wanted.includes(status)
      : Object.entries(STATUS_CLASSES).some(([name, [from, to]]) => name === wanted && status >= from && status <= to);
  return matchers.length > 0 && matchers.every(accepts);
}
