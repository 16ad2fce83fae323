/** Doubts about code of the consumer's that a pact cannot carry. */
import { isContainer } from '../../../core/schema/from-zod/pipes';
import type { JsonSchema } from '../../../core/schema/json-schema';
import { schemasAt } from '../../../core/schema/kept-types';
import { AFTER_TRANSFORM, type SchemaCheck } from '../../../core/schema/layer';
import { isObject, own } from '../../../support/json';
import type { Segment } from '../../../support/json-path';
import type { Draft } from '../finding';
import { Budget } from '../limits';
import { armsOf, documentedAt } from '../schema/arms';
import { keyOf, type Schema } from '../schema/schema';
import { valueAt } from '../values';
import { renamesFields } from './from-pact';
import { undecided } from './gap';

/** If the document comes to allow more of what that code sees, the doubt is a new one. */
export function uncheckedFindings(root: Schema, check: SchemaCheck): Draft[] {
  const { at: start, schema, example, unchecked = [], inside } = check;
  const places = inside ? [{ at: [], reason: 'the JSON inside this text' }] : unchecked;
  return places.flatMap(({ at, reason }) => {
    const parts = schemasAt(schema, [schema], at);
    const shown = valueAt(
      example,
      at.map((step) => (typeof step === 'object' ? 0 : step)),
    );
    const isRenamed = isObject(shown) && parts.some((part) => renamesFields(part, shown));
    // A transform after an object or a list only reshapes what that has accepted.
    if (reason === AFTER_TRANSFORM && parts.some(isContainer) && !isRenamed) return [];
    const documented = documentedAt(root, [...start, ...at]);
    return {
      ...undecided(`The consumer checks something here that a pact cannot carry: ${reason}.`),
      at: [...start, ...at],
      place: armsOf(documented, new Budget())[0]?.placeOf(),
      documented,
      dependsOn: (path) =>
        isRenamed ? Object.keys(shown).some((key) => key === path[0]) : isKept(schema, [...at, ...path]),
      detail: keyOf(documented),
    };
  });
}

/** An object that lists its fields drops the others before any code sees them. */
function isKept(schema: JsonSchema, at: Segment[]): boolean {
  return at.every((step, index) => {
    const objects = schemasAt(schema, [schema], at.slice(0, index)).filter(({ properties }) => properties);
    const keeps = ({ properties, additionalProperties }: JsonSchema): boolean =>
      Boolean(additionalProperties) || (typeof step === 'string' && own(properties, step) !== undefined);
    return objects.length === 0 || objects.some(keeps);
  });
}
