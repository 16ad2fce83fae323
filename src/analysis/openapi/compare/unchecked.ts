/** Doubts about code of the consumer's that a pact cannot carry. */
import { isContainer } from '../../../core/schema/from-zod/pipes';
import type { JsonSchema } from '../../../core/schema/json-schema';
import { schemasAt } from '../../../core/schema/kept-types';
import { AFTER_TRANSFORM, type SchemaCheck } from '../../../core/schema/layer';
import { own } from '../../../support/json';
import type { Segment } from '../../../support/json-path';
import type { Draft } from '../finding';
import { Budget } from '../limits';
import { armsOf } from '../schema/arms';
import { keyOf, madeSchema, type Schema } from '../schema/schema';
import { undecided } from './gap';

/** If the document comes to allow more of what that code sees, the doubt is a new one. */
export function uncheckedFindings(root: Schema, { at: start, schema, unchecked = [], inside }: SchemaCheck): Draft[] {
  const places = inside ? [{ at: [], reason: 'the JSON inside this text' }] : unchecked;
  return places.flatMap(({ at, reason }) => {
    // A transform after an object or a list only reshapes what that has accepted.
    if (reason === AFTER_TRANSFORM && schemasAt(schema, [schema], at).some(isContainer)) return [];
    const documented = documentedAt(root, [...start, ...at]);
    return {
      ...undecided(`The consumer checks something here that a pact cannot carry: ${reason}.`),
      at: [...start, ...at],
      place: armsOf(documented, new Budget())[0]?.placeOf(),
      documented,
      dependsOn: (path) => isKept(schema, [...at, ...path]),
      detail: keyOf(documented),
    };
  });
}

/** What holds at a place, in any arm on the way there. */
export function documentedAt(root: Schema, at: readonly Segment[]): Schema[] {
  const budget = new Budget();
  const down = (outer: Schema[], step: Segment): Schema[] => {
    const members = armsOf(outer, budget).map((arm) => arm.member(step));
    const [first = [], ...others] = members.filter(({ length }) => length > 0);
    return others.length === 0
      ? first
      : [madeSchema({ anyOf: [first, ...others].map((allOf) => madeSchema({ allOf })) })];
  };
  return at.reduce(down, [root]);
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
