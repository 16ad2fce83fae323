import { DEFINITIONS } from '../../core/schema/json-schema';
import type { SchemaCheck } from '../../core/schema/layer';
import { isObject, type Json } from '../../support/json';
import { valueAt } from '../openapi/values';
import { below, toStep, type Outline } from './outline';
import { SchemaOutlines } from './schema-outline';

interface Node {
  value: Json | undefined;
}

/** What a consumer's schema reads, from the top of the body, query or metadata that the check is about. */
export function checkOutline({ at, schema, unchecked = [] }: SchemaCheck): Outline {
  const root: Node = { value: schema as Json };
  const outline = new SchemaOutlines<Node>({
    child,
    identity: ({ value }) => value,
    target: ({ value }) =>
      isObject(value) && typeof value.$ref === 'string'
        ? child(root, '$defs', value.$ref.slice(DEFINITIONS.length))
        : undefined,
  }).of(root);

  // The consumer's code runs there, and on an object it may read fields that the schema lets through unnamed.
  for (const { at: place, reason } of unchecked) {
    for (const reached of place.map(toStep).reduce(below, [outline])) {
      if (mayHoldFields(reached)) reached.opaque ??= `the pact cannot carry ${reason}`;
    }
  }
  return at
    .slice(1)
    .reduceRight((inner, step): Outline => ({ members: [{ step: toStep(step), outline: inner }] }), outline);
}

function mayHoldFields({ members }: Outline): boolean {
  return members.some(({ step, outline }) => typeof step === 'string' || outline.members.length > 0);
}

function child(node: Node, ...keys: (string | number)[]): Node {
  return { value: valueAt(node.value, keys) };
}
