import type { SchemaCheck } from '../schema/layer';
import { readKeyedRules } from './matchers';
import { Compiler, type IdleRule, type Node } from './tree';

/** `jsonString()` says as much of the JSON in a text as a pact says of a body. */
export function jsonStringTree({ example, rules }: NonNullable<SchemaCheck['inside']>): {
  root: Node;
  idleRules: IdleRule[];
} {
  const compiler = new Compiler();
  const root = compiler.node(example, compiler.scopeOf('body', readKeyedRules(rules)));
  return { root, idleRules: compiler.idleRules };
}
