import { DEFINITIONS } from '../../../core/schema/json-schema';
import type { SchemaCheck } from '../../../core/schema/layer';
import { isObject, type Json } from '../../../support/json';
import { valueAt } from '../../openapi/values';
import { UNKNOWN } from '../unknowns';
import { SchemaOutlines } from './from-schema';
import { below, toStep, type Outline } from './outline';

interface Node {
  value: Json | undefined;
}

/** What a consumer's schema reads. `examples` are the outlines of the values that it was given with. */
export function checkOutline({ schema, unchecked = [] }: SchemaCheck, examples: Outline[]): Outline {
  const root: Node = { value: schema as Json };
  const outline = new SchemaOutlines<Node>({
    child,
    identity: ({ value }) => value,
    target: ({ value }) =>
      isObject(value) && typeof value.$ref === 'string'
        ? child(root, '$defs', value.$ref.slice(DEFINITIONS.length))
        : undefined,
  }).of(root);

  // The consumer's code runs there. It may read fields that the schema does not name, or parse a string.
  for (const { at, reason } of unchecked) {
    const steps = at.map(toStep);
    const isShown = steps.reduce(below, examples).some(({ isDescribed }) => isDescribed);
    for (const reached of steps.reduce(below, [outline])) {
      if (mayHoldFields(reached)) reached.unknown ??= { reason: `the pact cannot carry ${reason}` };
      else if (reached.isFreeText && !isShown && /transform|pipe/.test(reason)) reached.unknown ??= UNKNOWN.parsedText;
    }
  }
  return outline;
}

function mayHoldFields({ members }: Outline): boolean {
  return members.some(({ step, outline }) => typeof step === 'string' || outline.members.length > 0);
}

function child(node: Node, ...keys: (string | number)[]): Node {
  return { value: valueAt(node.value, keys) };
}
