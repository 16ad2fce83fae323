import type { SchemaCheck } from '../../../core/schema/layer';
import { plainSchema } from '../../openapi/schema/schema';
import { UNKNOWN } from '../unknowns';
import { schemaOutline } from './from-schema';
import { below, toStep, type Outline } from './outline';

/** What a consumer's schema reads. `examples` are the outlines of the values that it was given with. */
export function checkOutline({ schema, unchecked = [] }: SchemaCheck, examples: Outline[]): Outline {
  const outline = schemaOutline(() => plainSchema(schema));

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
