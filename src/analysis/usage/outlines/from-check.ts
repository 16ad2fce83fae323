import type { SchemaCheck } from '../../../core/schema/layer';
import { ANY_ITEM } from '../../../support/json-path';
import { plainSchema } from '../../openapi/schema/schema';
import { UNKNOWN } from '../unknowns';
import { schemaOutline } from './from-schema';
import { below, toStep, type Outline, type Step } from './outline';

/** What a consumer's schema reads. `examples` are the outlines of the values that it was given with. */
export function checkOutline({ schema, unchecked = [] }: SchemaCheck, examples: Outline[]): Outline {
  const outline = schemaOutline(() => plainSchema(schema));

  // The consumer's code runs there. It may read fields that the schema does not name, or parse a string.
  for (const { at, reason } of unchecked) {
    const steps = at.map(toStep);
    const isShown = (...more: Step[]): boolean =>
      [...steps, ...more].reduce(below, examples).some(({ isDescribed }) => isDescribed);
    const reshapes = /transform|pipe/.test(reason);
    for (const reached of steps.reduce(below, [outline])) {
      // What a preprocess turns into a list of texts may have been a list of objects.
      const hidesItems =
        (reshapes && reached.members.length > 0 && !isShown(ANY_ITEM)) ||
        /keyword (contains|unevaluatedItems)/.test(reason);
      if (mayHoldFields(reached) || hidesItems) reached.unknown ??= { reason: `the pact cannot carry ${reason}` };
      else if (reached.isFreeText && reshapes && !isShown()) reached.unknown ??= UNKNOWN.parsedText;
    }
  }
  return outline;
}

function mayHoldFields({ members }: Outline): boolean {
  return members.some(({ step, outline }) => typeof step === 'string' || outline.members.length > 0);
}
