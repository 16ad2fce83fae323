import type { ResponseTree } from '../../../core/match/response';
import { nodeAt, type Node } from '../../../core/match/tree';
import { schemaChecks } from '../../../core/schema/layer';
import type { Segment } from '../../../support/json-path';
import type { Key } from '../place';

export function matcherNames(node: Node | undefined): string[] {
  return node?.matchers.map(({ kind }) => kind) ?? [];
}

/** The names of the matchers that judge a place in the body. */
export function bodyMatchers({ body, checks }: ResponseTree): (at: readonly Key[]) => string[] {
  const covers = (path: Segment[], at: readonly Key[]): boolean =>
    path.length <= at.length && path.every((segment, index) => typeof segment === 'object' || segment === at[index]);
  const withSchema = schemaChecks(checks).flatMap(({ at: [part, ...path] }) => (part === 'body' ? [path] : []));
  return (at) => {
    // The consumer's schema, where there is one, is what says whether a fraction will do.
    const hasSchema = withSchema.some((path) => covers(path, at));
    return matcherNames(nodeAt(body?.tree?.root, at)).map((name) =>
      hasSchema && name === 'integer' ? 'number' : name,
    );
  };
}
