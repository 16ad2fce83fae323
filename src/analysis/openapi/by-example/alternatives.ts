import { codedError } from '../../../support/errors';
import { isObject, own, type Json, type JsonObject } from '../../../support/json';
import { isSchemaName, schemaName } from '../bundle';
import { keysOf, type OpenApiDocument } from '../document';
import type { Located } from '../place';

const MAX_ALTERNATIVES = 2000;
const MAX_VISITS = 10_000;
const MAX_DEPTH = 100;
const COMBINERS = ['allOf', 'oneOf', 'anyOf', 'discriminator', 'if', 'dependentSchemas'];

/** Stands for the schema `false`. */
export const NOTHING: JsonObject = {};

/** A schema whose own keywords are looked at, apart from those that combine it with others. */
export interface Part extends Located {
  value: JsonObject;
}

/** Schemas that all hold at once. */
export type Alternative = Part[];

export interface Subject {
  document: OpenApiDocument;
  value: Json;
  passes: (schema: Located) => boolean;
}

/** Spells out `allOf`, `oneOf`, `anyOf`, discriminators and conditions, as they apply to one value. */
export function alternativesOf(subject: Subject, schemas: readonly Located[]): Alternative[] {
  const search = { ...subject, visits: 0 };
  return combine(schemas.map((schema) => expand(search, schema, [])));
}

function combine(factors: Alternative[][]): Alternative[] {
  return factors.reduce<Alternative[]>(
    (product, factor) => {
      if (product.length * factor.length > MAX_ALTERNATIVES) {
        throw codedError('too-complex', `A schema has more than the limit of ${MAX_ALTERNATIVES} alternatives.`);
      }
      return product.flatMap((left) =>
        factor.map((right) => [...left, ...right.filter(({ value }) => !left.some((part) => part.value === value))]),
      );
    },
    [[]],
  );
}

function expand(subject: Subject & { visits: number }, schema: Located, outer: Json[]): Alternative[] {
  const { document, value, passes } = subject;
  const { value: keywords, place } = schema;
  if (keywords === undefined || keywords === true || outer.includes(keywords)) return [[]];
  if (keywords === false) return [[{ value: NOTHING, place }]];
  if (!isObject(keywords)) throw codedError('invalid-openapi', `${String(place)}: this is not a schema.`);
  if (keywords.$dynamicRef !== undefined) {
    throw codedError('unsupported-openapi', `${String(place)}: Handfast does not follow $dynamicRef.`);
  }
  subject.visits += 1;
  if (outer.length > MAX_DEPTH || subject.visits > MAX_VISITS) {
    const limits = `${MAX_VISITS} schemas or ${MAX_DEPTH} levels`;
    throw codedError('too-complex', `${String(place)}: this is part of a combination of more than ${limits}.`);
  }
  if (value === null && keywords.nullable === true && document.version === '3.0') return [[]];
  if (COMBINERS.every((key) => keywords[key] === undefined)) return [[{ value: keywords, place }]];

  const open = [...outer, keywords];
  const chosen = isInherited(keywords, outer.at(-1)) ? undefined : discriminated(subject, { value: keywords, place });
  const conditional = keywords.if === undefined ? [] : [passes(document.child(schema, 'if')) ? 'then' : 'else'];
  const dependent = keysOf(document.child(schema, 'dependentSchemas')).filter(
    (name) => isObject(value) && Object.hasOwn(value, name),
  );
  const always = [
    ...document.children(schema, 'allOf'),
    ...conditional.map((key) => document.child(schema, key)),
    ...dependent.map((name) => document.child(schema, 'dependentSchemas', name)),
    ...(chosen === undefined ? [] : [chosen]),
  ];
  const unions = chosen === undefined ? ['oneOf', 'anyOf'].map((key) => document.children(schema, key)) : [];
  return combine([
    [[{ value: keywords, place }]],
    ...always.map((part) => expand(subject, part, open)),
    ...unions
      .filter((branches) => branches.length > 0)
      .map((branches) => branches.flatMap((branch) => expand(subject, branch, open))),
  ]);
}

/** A parent's discriminator must not turn one of its children into another. */
function isInherited({ oneOf, anyOf }: JsonObject, outer: Json | undefined): boolean {
  if ((oneOf ?? anyOf) !== undefined || !isObject(outer) || !Array.isArray(outer.allOf)) return false;
  return outer.allOf.length > 1 || outer.properties !== undefined;
}

/** The schema that the value's discriminating field names. For an unknown name, the one that nothing fits. */
function discriminated({ document, value }: Subject, schema: Part): Located | undefined {
  const { discriminator } = schema.value;
  if (!isObject(discriminator) || typeof discriminator.propertyName !== 'string' || !isObject(value)) return undefined;
  const name = own(value, discriminator.propertyName);
  if (typeof name !== 'string') return undefined;

  const place = schema.place.at('discriminator');
  const mapping = isObject(discriminator.mapping) ? discriminator.mapping : {};
  const mapped = own(mapping, name);
  const branches = [...document.children(schema, 'oneOf'), ...document.children(schema, 'anyOf')];
  const component = (key: string): Located => document.child(document.root, 'components', 'schemas', key);
  if (typeof mapped === 'string') {
    const target = isSchemaName(mapped) ? component(mapped) : document.resolve(mapped, place);
    if (branches.length === 0 || branches.some((branch) => isOrExtends(document, branch, target))) return target;
    return { value: false, place };
  }
  const named =
    branches.length === 0
      ? [component(name)].find((child) => isOrExtends(document, child, schema))
      : branches.find((branch) => schemaName(branch.place) === name);
  return named ?? (Object.keys(mapping).length === 0 ? undefined : { value: false, place });
}

function isOrExtends(document: OpenApiDocument, schema: Located, base: Located): boolean {
  return [schema, ...document.children(schema, 'allOf')].some(({ value }) => value === base.value);
}
