import { isObject, own, type Json } from '../../support/json';
import { spend } from '../match/budget';
import { UserPattern } from '../match/patterns/user-pattern';
import { under } from '../pact/rules';
import { targetOf, type JsonSchema } from './json-schema';
import { describe, tagsOf, type SchemaMismatch } from './mismatches';
import { scalarTypeOf, takeAnything } from './unions';
import type { Validator } from './validator';

/** The arm that a value takes in a union: as in zod, the first that accepts it. */
export interface Choice {
  arms: JsonSchema[];
  taken: number;
}

/** An example, with the parts of the schema that apply to each value in it. */
export interface Shape {
  example: Json;
  /** All of these hold for the value. References, intersections and the arms taken are spelt out. */
  schemas: JsonSchema[];
  choices: Choice[];
  /** Under `z.json()`, whose arms are no choice. */
  takesAnything?: true;
  fields: Map<string, Shape>;
  /** A tuple's leading items, which are compared by position. */
  positions: Shape[];
  /** A list's items, or what follows a tuple's positions. */
  items: Shape[];
}

/** The example must be one that the schema accepts. */
export function shapeOf(validator: Validator, example: Json, applying: JsonSchema[] = [validator.root]): Shape {
  const shape: Shape = { example, schemas: [], choices: [], fields: new Map(), positions: [], items: [] };
  const add = (schema: JsonSchema | undefined): void => {
    if (schema === undefined || shape.schemas.includes(schema)) return;
    shape.schemas.push(schema);
    add(targetOf(schema, validator.root));
    schema.allOf?.forEach(add);
    for (const arms of [schema.anyOf, schema.oneOf]) {
      if (arms === undefined) continue;
      if (takeAnything(arms, validator.root)) {
        shape.takesAnything = true;
        continue;
      }
      const taken = armTaken(validator, arms, example);
      shape.choices.push({ arms, taken });
      add(arms[taken]);
    }
  };
  applying.forEach(add);

  if (isObject(example)) {
    for (const [key, value] of Object.entries(example)) {
      shape.fields.set(
        key,
        shapeOf(
          validator,
          value,
          shape.schemas.flatMap((schema) => schemasOfField(schema, key)),
        ),
      );
    }
  } else if (Array.isArray(example)) {
    const positionCount = Math.max(0, ...shape.schemas.map(({ prefixItems = [] }) => prefixItems.length));
    for (const [index, value] of example.entries()) {
      const schemas = shape.schemas.flatMap(({ prefixItems, items }) => prefixItems?.[index] ?? items ?? []);
      (index < positionCount ? shape.positions : shape.items).push(shapeOf(validator, value, schemas));
    }
  }
  return shape;
}

function armTaken(validator: Validator, arms: JsonSchema[], value: Json): number {
  return arms.findIndex((arm) => (arm.type === 'null' ? value === null : validator.accepts(value, arm)));
}

/** A union in which the value takes another arm than the example. Scalar arms of one JSON type are one arm. */
export function otherArmOf(validator: Validator, { example, choices }: Shape, value: Json): Choice | undefined {
  if (typeof example !== 'object' && typeof value === typeof example) return undefined;
  return choices.find(({ arms, taken }) => armTaken(validator, arms, value) !== taken);
}

function schemasOfField(schema: JsonSchema, key: string): JsonSchema[] {
  const patterns = Object.entries(schema.patternProperties ?? {});
  const matched = patterns.filter(([pattern]) => new UserPattern(pattern).test(key)).map(([, field]) => field);
  const named = [own(schema.properties, key) ?? [], matched].flat();
  return named.length > 0 ? named : schema.additionalProperties ? [schema.additionalProperties] : [];
}

export function isRequired({ schemas }: Shape, key: string): boolean {
  return schemas.some(({ required }) => required?.includes(key));
}

/** Equal for two shapes when a value shows both or neither. */
function signatureOf({ example, schemas, choices, fields, positions, items }: Shape): string {
  const kind = example === null ? 'null' : Array.isArray(example) ? 'list' : isObject(example) ? 'object' : 'scalar';
  const parts = [
    kind === 'scalar' && choices.length > 0 && schemas.some(scalarTypeOf)
      ? typeof example
      : choices.map(({ taken }) => taken),
    [...fields].map(([key, field]) => `${JSON.stringify(key)}:${signatureOf(field)}`).sort(),
    positions.map(signatureOf),
    [...new Set(items.map(signatureOf))].sort(),
  ];
  return `${kind}(${parts.join(';')})`;
}

export function distinctShapes(shapes: readonly Shape[]): Shape[] {
  const seen = new Set<string>();
  return shapes.filter((shape) => seen.size < seen.add(signatureOf(shape)).size);
}

/** Where a value that the schema accepts fails to show the example's shape. */
export function shapeMismatches(validator: Validator, shape: Shape, actual: Json | undefined): SchemaMismatch[] {
  spend(50);
  const { example } = shape;
  const wanted = (what: string): SchemaMismatch[] => [
    { at: [], expected: `${what}, as in the contract's example`, actual },
  ];
  if (example === null) return actual === null ? [] : wanted('null');
  if (actual === undefined || actual === null) return wanted(describeShape(shape));

  const otherArm = otherArmOf(validator, shape, actual);
  if (otherArm !== undefined) return wanted(describeArm(otherArm.arms, otherArm.taken));

  if (isObject(example)) {
    if (!isObject(actual)) return wanted('an object');
    return [...shape.fields].flatMap(([key, field]) => under(key, shapeMismatches(validator, field, own(actual, key))));
  }
  if (!Array.isArray(example)) return [];
  if (!Array.isArray(actual)) return wanted('a list');
  if (example.length === 0) return actual.length === 0 ? [] : wanted('an empty list');

  const start = shape.positions.length;
  const byPosition = shape.positions.flatMap((item, i) => under(i, shapeMismatches(validator, item, actual[i])));
  if (shape.items.length === 0) return byPosition;
  if (actual.length <= start) return wanted(start === 0 ? 'a list with items' : `more than ${start} items`);
  const unseen = distinctShapes(shape.items).flatMap((item) =>
    mismatchesOfClosest(actual.slice(start), start, (candidate) => shapeMismatches(validator, item, candidate)),
  );
  return [...byPosition, ...unseen];
}

/** Empty if some item has no mismatch, and otherwise the mismatches of the item that has fewest. */
export function mismatchesOfClosest(
  items: Json[],
  start: number,
  mismatchesOf: (item: Json) => SchemaMismatch[],
): SchemaMismatch[] {
  let closest: SchemaMismatch[] | undefined;
  for (const [index, item] of items.entries()) {
    const mismatches = mismatchesOf(item);
    if (mismatches.length === 0) return [];
    if (closest === undefined || mismatches.length < closest.length) closest = under(start + index, mismatches);
  }
  if (closest === undefined) return [{ at: [], expected: 'a list with items', actual: items }];
  if (items.length === 1) return closest;
  return closest.map((mismatch) => ({ ...mismatch, expected: `${mismatch.expected} (in this or any other item)` }));
}

function describeShape({ schemas }: Shape): string {
  return schemas.map(describe).findLast((words) => words !== 'a value') ?? 'a value';
}

export function describeArm(arms: JsonSchema[], index: number): string {
  const label = (arm: JsonSchema): string => {
    const [tag] = [arm, ...(arm.allOf ?? [])].flatMap((part) => [...tagsOf(part)]);
    return tag === undefined ? describe(arm) : `the arm with ${JSON.stringify(tag[0])}: ${JSON.stringify(tag[1])}`;
  };
  const labels = arms.map(label);
  const words = labels[index] ?? 'a value';
  return labels.filter((other) => other === words).length > 1 ? `${words} (arm ${index + 1} of the union)` : words;
}
