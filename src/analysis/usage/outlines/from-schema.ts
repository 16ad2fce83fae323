import { HandfastError } from '../../../support/errors';
import { isObject, type Json } from '../../../support/json';
import { ANY_ITEM, ANY_KEY } from '../../../support/json-path';
import { Budget } from '../../openapi/limits';
import { armsOf } from '../../openapi/schema/arms';
import type { Schema } from '../../openapi/schema/schema';
import { UNKNOWN, type Unknown } from '../unknowns';
import type { Member, Outline, Step } from './outline';

const COMBINATIONS = ['allOf', 'anyOf', 'oneOf'];
const WRAPPERS = ['x-catch', 'then', 'else'];
const SCALARS: Json[] = ['string', 'number', 'integer', 'boolean', 'null'];
const STRUCTURE = ['properties', 'patternProperties', 'additionalProperties', 'items', 'prefixItems', 'required'];
const UNREADABLE = ['too-complex', 'unsupported-openapi', 'invalid-openapi'];

const known = new WeakMap<Schema, Outline>();

/** Any field may be in a schema that cannot be read, and a question about another place is still answered. */
export function schemaOutline(find: () => Schema | undefined): Outline {
  try {
    const schema = find();
    if (schema === undefined) return { members: [] };
    const outline = known.get(schema) ?? create(schema);
    known.set(schema, outline);
    return outline;
  } catch (error) {
    if (!(error instanceof HandfastError && UNREADABLE.includes(error.code))) throw error;
    return { members: [], unknown: UNKNOWN.unreadableSchema };
  }
}

/** Members are worked out when they are first asked for, so that a large document costs only what is looked at. */
function create(schema: Schema): Outline {
  const all = partsOf(schema);
  const parts = all.filter((part) => !isScalar(part));
  let members: Member[] | undefined;
  return {
    get members(): Member[] {
      return (members ??= membersOf(parts));
    },
    isRecord: parts.some(({ keywords }) => isObject(keywords.additionalProperties) || keywords.patternProperties),
    isDescribed: true,
    isFreeText: all.some(isFreeText),
    unknown: all.length === 0 && !schema.isNever ? UNKNOWN.unreadableSchema : parts.map(unknownIn).find(Boolean),
  };
}

/** All that may hold for the value, in any arm and under any condition. */
function partsOf(schema: Schema): Schema[] {
  const [budget, parts, queue] = [new Budget(), new Set<Schema>(), new Set([schema])];
  for (const next of queue) {
    for (const arm of armsOf([next], budget)) {
      for (const part of arm.parts) if (!part.origin.isTag) parts.add(part);
      for (const wrapped of WRAPPERS.flatMap((keyword) => arm.subs(keyword))) queue.add(wrapped);
    }
  }
  return [...parts];
}

function membersOf(parts: Schema[]): Member[] {
  const required = new Set(parts.flatMap((part) => part.names('required')));
  const members = parts.flatMap((part) => {
    const member = (step: Step, keyword: string, key?: string | number): Member => ({
      step,
      outline: schemaOutline(() => part.sub(keyword, key)),
      optional: typeof step === 'string' && !required.has(step),
      owner: part.source?.place.id,
    });
    const { additionalProperties, items, prefixItems = items } = part.keywords;
    const named = part.names('properties');
    const positions = Array.isArray(prefixItems) ? [...prefixItems.keys()] : [];
    return [
      ...named.map((key) => member(key, 'properties', key)),
      ...part.names('patternProperties').map((pattern) => member(ANY_KEY, 'patternProperties', pattern)),
      ...(isObject(additionalProperties) ? [{ ...member(ANY_KEY, 'additionalProperties'), except: named }] : []),
      ...positions.map((index) => member(ANY_ITEM, prefixItems === items ? 'items' : 'prefixItems', index)),
      ...(isObject(items) ? [member(ANY_ITEM, 'items')] : []),
    ];
  });
  const undescribed = [...required].filter((name) => !members.some(({ step }) => step === name));
  return [...members, ...undescribed.map((step) => ({ step, outline: { members: [] }, optional: false }))];
}

function isScalar({ keywords }: Schema): boolean {
  if (keywords.type !== undefined) return [keywords.type].flat().every((type) => SCALARS.includes(type));
  return 'enum' in keywords || ('x-after' in keywords && Object.keys(keywords).length === 1);
}

function isFreeText({ keywords }: Schema): boolean {
  return keywords.type === 'string' && !['enum', 'format', 'x-format'].some((keyword) => keyword in keywords);
}

function unknownIn(part: Schema): Unknown | undefined {
  const { keywords } = part;
  if (takesAnything(part)) return UNKNOWN.anyContent;
  // A subtype refers to this schema, and may stand where it cannot be found from here.
  return 'discriminator' in keywords && !('oneOf' in keywords || 'anyOf' in keywords) ? UNKNOWN.subtypes : undefined;
}

/** An object that names no field is passed on whole, like an unknown value. */
function takesAnything({ keywords }: Schema): boolean {
  const isEmpty = (value: Json | undefined): boolean => isObject(value) && Object.keys(value).length === 0;
  const saysMore = (keyword: string): boolean => keyword in keywords && !isEmpty(keywords[keyword]);
  const takesNothing = isEmpty(keywords.not) || keywords.maxItems === 0;
  return !takesNothing && ![...STRUCTURE, ...COMBINATIONS, ...WRAPPERS].some(saysMore);
}
