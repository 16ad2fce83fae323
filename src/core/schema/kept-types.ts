/**
 * A schema may accept a value only by losing it, as `catch` and `coerce` do, or run code that a pact cannot carry.
 * There the value must have the example's JSON types, so that `schema()` is never weaker than `like()`.
 */
import { isObject, own, type Json } from '../../support/json';
import type { Segment } from '../../support/json-path';
import { spend } from '../match/budget';
import { typeInWords, typeOf } from '../match/values';
import { under } from '../pact/rules';
import type { Unchecked } from './json-schema';
import { targetOf, type JsonSchema, type Step } from './json-schema';
import { BESIDE_A_SCHEMA } from './layer';
import type { SchemaMismatch } from './mismatches';
import { otherArmOf, shapeOf, type Shape } from './shape';
import type { Validator } from './validator';

const COERCIONS: Step[] = ['string', 'number', 'boolean', 'bigint', 'date'];

const mayLose = new WeakMap<JsonSchema, boolean>();

/** The schema has accepted the value. Unlike the shape, this holds for every item of a list. */
export function typeMismatches(
  validator: Validator,
  shape: Shape,
  unchecked: readonly Unchecked[],
  value: Json,
): SchemaMismatch[] {
  const { root } = validator;
  const codeParts = unchecked.filter(({ reason }) => reason !== BESIDE_A_SCHEMA);
  if (!mayLose.has(root)) mayLose.set(root, /"x-(catch|after)"/.test(JSON.stringify(root)));
  if (codeParts.length === 0 && !mayLose.get(root)) return [];
  const withCode = new Set(codeParts.flatMap(({ at }) => schemasAt(root, [root], at)));
  return new TypeWalk(validator, withCode).mismatches([shape], value, false);
}

/** The parts of a schema that a path leads to, in whichever arm. */
export function schemasAt(root: JsonSchema, start: JsonSchema[], [step, ...rest]: readonly Segment[]): JsonSchema[] {
  const here = new Set(start);
  for (const { $ref, allOf = [], anyOf = [], oneOf = [], 'x-catch': hoped } of here) {
    const target = targetOf({ $ref }, root);
    for (const part of [target, hoped, ...allOf, ...anyOf, ...oneOf]) if (part !== undefined) here.add(part);
  }
  if (step === undefined) return [...here];
  const below = [...here].flatMap(
    ({ properties, patternProperties = {}, additionalProperties, prefixItems, items }) => {
      if (typeof step === 'string') return own(properties, step) ?? [];
      if (typeof step === 'number') return prefixItems?.[step] ?? [];
      return step.any === 'item'
        ? (items ?? [])
        : [...Object.values(patternProperties), ...(additionalProperties ? [additionalProperties] : [])];
    },
  );
  return schemasAt(root, below, rest);
}

class TypeWalk {
  private readonly hopedShapes = new Map<Shape, Shape[]>();

  constructor(
    private readonly validator: Validator,
    private readonly withCode: ReadonlySet<JsonSchema>,
  ) {}

  /** `shapes` are all that the example has at this path. */
  mismatches(shapes: readonly Shape[], value: Json, isBelowLoss: boolean): SchemaMismatch[] {
    spend(50 * shapes.length);
    const alike = shapes.filter(
      (shape) => !shape.takesAnything && otherArmOf(this.validator, shape, value) === undefined,
    );
    const [first] = alike;
    if (first === undefined) return [];
    const hoped = catchOf(first);
    if (hoped !== undefined && this.validator.accepts(value, hoped))
      return this.mismatches(
        alike.flatMap((shape) => this.hopedShape(shape)),
        value,
        isBelowLoss,
      );

    const mayBeLost = isBelowLoss || first.schemas.some((schema) => this.loses(schema));
    const isOpen = mayBeLost && first.schemas.every((schema) => (schema.type ?? schema.enum) === undefined);
    const sameType = alike.filter(({ example }) => typeOf(example) === typeOf(value));
    if (sameType.length === 0) return isOpen ? [asInExample(first, value)] : [];
    if (Array.isArray(value)) {
      const items = sameType.flatMap((shape) => shape.items);
      return value.flatMap((item, index) => {
        const inPlace = sameType.flatMap(({ positions }) => positions[index] ?? []);
        return under(index, this.mismatches(inPlace.length > 0 ? inPlace : items, item, mayBeLost));
      });
    }
    if (!isObject(value)) return [];
    return [...new Set(sameType.flatMap(({ fields }) => [...fields.keys()]))].flatMap((key) => {
      const [fields, member] = [sameType.flatMap((shape) => shape.fields.get(key) ?? []), own(value, key)];
      if (member !== undefined) return under(key, this.mismatches(fields, member, mayBeLost));
      const [field] = fields;
      const isNeeded =
        field !== undefined && fields.length === sameType.length && (isOpen || catchOf(field) !== undefined);
      return isNeeded ? under(key, [asInExample(field, undefined)]) : [];
    });
  }

  private loses(schema: JsonSchema): boolean {
    const [step] = schema['x-after']?.steps ?? [];
    return (
      this.withCode.has(schema) || schema['x-catch'] !== undefined || (step !== undefined && COERCIONS.includes(step))
    );
  }

  /** A value that the schema under a `catch` accepts is not lost there, though a part of it may be. */
  private hopedShape(shape: Shape): Shape[] {
    const [hoped, { example }] = [catchOf(shape), shape];
    const found =
      this.hopedShapes.get(shape) ??
      (hoped !== undefined && this.validator.accepts(example, hoped)
        ? [shapeOf(this.validator, example, [hoped])]
        : []);
    this.hopedShapes.set(shape, found);
    return found;
  }
}

function catchOf({ schemas }: Shape): JsonSchema | undefined {
  return schemas.find((schema) => schema['x-catch'] !== undefined)?.['x-catch'];
}

function asInExample({ example }: Shape, actual: Json | undefined): SchemaMismatch {
  return { at: [], expected: `${typeInWords(example)}, as in the contract's example`, actual };
}
