import { HandfastError } from '../../../support/errors';
import { asText, isObject, type Json } from '../../../support/json';
import { ANY_ITEM, ANY_KEY } from '../../../support/json-path';
import { Budget } from '../../openapi/limits';
import type { Key } from '../../openapi/place';
import type { Arm } from '../../openapi/schema/arm';
import { armsOf } from '../../openapi/schema/arms';
import { descendantsOf, hasDiscriminator, subtypesOf } from '../../openapi/schema/discriminators';
import type { Schema } from '../../openapi/schema/schema';
import { valueAt } from '../../openapi/values';
import { UNKNOWN, type Unknown } from '../unknowns';
import type { Member, Outline, Step } from './outline';

const OTHER_KEYS = ['additionalProperties', 'unevaluatedProperties'];
const ITEMS = ['prefixItems', 'items', 'additionalItems', 'unevaluatedItems', 'contains'];
const STRUCTURE = ['properties', 'patternProperties', ...OTHER_KEYS, ...ITEMS];
const UNREADABLE = ['too-complex', 'unsupported-openapi', 'invalid-openapi', 'dangling-ref', 'circular-ref'];
/** A text of these formats may hold a document. */
const ENCODINGS = /^(base64|byte|jwt|json|hex)/;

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
    return unreadableOutline(error);
  }
}

/** Throws an error that the user can mend with a flag, such as that of a remote reference. */
export function unreadableOutline(error: unknown): Outline {
  if (!(error instanceof HandfastError && UNREADABLE.includes(error.code))) throw error;
  return { members: [], unknown: UNKNOWN.unreadableSchema };
}

/** Members are worked out when they are first asked for, so that a large document costs only what is looked at. */
function create(schema: Schema): Outline {
  const { whole, partial } = armsAround(schema);
  const containers = [...whole, ...partial].filter((arm) => !isScalar(arm));
  const parts = [...new Set(containers.flatMap((arm) => arm.parts))].filter(({ origin }) => !origin.isTag);
  const isUnreadable = whole.length === 0 && !schema.isNever;
  let members: Member[] | undefined;
  return {
    get members(): Member[] {
      return (members ??= membersOf(parts));
    },
    isRecord: parts.some((part) => part.keywords.patternProperties ?? (takesOtherKeys(part) && !listedKeys(part))),
    isDescribed: true,
    isFreeText: whole.some(isFreeText),
    unknown: isUnreadable ? UNKNOWN.unreadableSchema : whole.map(unknownIn).find(Boolean),
  };
}

/** Each of the `whole` arms says all that a value is. The `partial` ones only add fields under some condition. */
function armsAround(schema: Schema): { whole: Arm[]; partial: Arm[] } {
  const budget = new Budget();
  const follow = (start: Schema[], next: (arm: Arm) => Schema[]): Arm[] => {
    const queue = new Set(start);
    for (const one of queue) for (const more of armsOf([one], budget).flatMap(next)) queue.add(more);
    return [...queue].flatMap((one) => armsOf([one], budget));
  };
  const whole = follow([schema], (arm) => [...arm.subs('x-catch'), ...arm.subs('contentSchema')]);
  return { whole, partial: follow(whole.flatMap(additionsTo), additionsTo) };
}

function additionsTo(arm: Arm): Schema[] {
  const dependent = arm.parts.flatMap((part) =>
    ['dependentSchemas', 'dependencies'].flatMap((keyword) =>
      part
        .names(keyword)
        .flatMap((key) => (isObject(valueAt(part.keywords, [keyword, key])) && part.sub(keyword, key)) || []),
    ),
  );
  // A value may be of any subtype of what it is said to be.
  const subtypes = arm.parts.filter(hasDiscriminator).flatMap((owner) => {
    const family = descendantsOf(owner);
    const own = arm.parts.slice(0, arm.parts.indexOf(owner)).filter((part) => family.includes(part));
    const isUnion = 'oneOf' in owner.keywords || 'anyOf' in owner.keywords;
    return own.length === 0 && isUnion ? subtypesOf(owner) : own.slice(0, 1).flatMap(descendantsOf);
  });
  return [...['if', 'then', 'else'].flatMap((keyword) => arm.subs(keyword)), ...dependent, ...subtypes];
}

function membersOf(parts: Schema[]): Member[] {
  const required = new Set(parts.flatMap((part) => part.names('required')));
  const members = parts.flatMap((part) => {
    const { keywords, source } = part;
    const member = (step: Step, keyword: string, key?: Key): Member => ({
      step,
      outline: schemaOutline(() => part.sub(keyword, key)),
      optional: typeof step === 'string' && !required.has(step),
      owner: source?.place.id,
    });
    const isNeverSent = (key: string): boolean =>
      valueAt(keywords, ['properties', key]) === false ||
      valueAt(keywords, ['properties', key, source?.direction === 'request' ? 'readOnly' : 'writeOnly']) === true;
    const named = part.names('properties');
    const others = OTHER_KEYS.filter((keyword) => keywords[keyword]).flatMap(
      (keyword) =>
        listedKeys(part)?.map((key) => member(key, keyword)) ?? { ...member(ANY_KEY, keyword), except: named },
    );
    const items = ITEMS.flatMap((keyword) => {
      const value = keywords[keyword];
      return Array.isArray(value)
        ? value.map((_, index) => member(ANY_ITEM, keyword, index))
        : value
          ? member(ANY_ITEM, keyword)
          : [];
    });
    return [
      ...named.map((key) => ({ ...member(key, 'properties', key), isNeverSent: isNeverSent(key) })),
      ...part.names('patternProperties').map((pattern) => member(ANY_KEY, 'patternProperties', pattern)),
      ...others,
      ...items,
    ];
  });
  const undescribed = [...required].filter((name) => !members.some(({ step }) => step === name));
  return [...members, ...undescribed.map((step) => ({ step, outline: { members: [] }, optional: false }))];
}

function takesOtherKeys({ keywords }: Schema): boolean {
  return OTHER_KEYS.some((keyword) => keywords[keyword]);
}

/** The keys of a record, if it lists them. */
function listedKeys({ keywords }: Schema): string[] | undefined {
  const keys = valueAt(keywords, ['propertyNames', 'enum']);
  return Array.isArray(keys) ? keys.map(asText) : undefined;
}

function isScalar(arm: Arm): boolean {
  if (!arm.isTyped) return arm.has('x-after') && !arm.has(...STRUCTURE);
  if (arm.values) return [...arm.values.values()].every((value) => value === null || typeof value !== 'object');
  return !arm.isContainer;
}

function isFreeText(arm: Arm): boolean {
  const formats = arm.parts.flatMap((part) => part.text('format') ?? []);
  return arm.isOnly('string') && arm.values === undefined && formats.every((format) => ENCODINGS.test(format));
}

function unknownIn(arm: Arm): Unknown | undefined {
  if (isScalar(arm) || arm.has('x-catch') || arm.numbers('maxItems').includes(0)) return undefined;
  // An object that names no field is passed on whole, like an unknown value.
  const saysMore = ({ keywords, origin, source }: Schema): boolean =>
    (!origin.isTag && STRUCTURE.some((keyword) => keyword in keywords && !isAnything(keywords[keyword]))) ||
    // A consumer reads what it requires. A document that only requires fields may have any others.
    ('required' in keywords && source === undefined && !origin.isTag);
  if (!arm.parts.some(saysMore)) return UNKNOWN.anyContent;
  const lacksSubtypes = (part: Schema): boolean =>
    hasDiscriminator(part) && !arm.has('oneOf', 'anyOf') && subtypesOf(part).length === 0;
  return arm.parts.some(lacksSubtypes) ? UNKNOWN.subtypes : undefined;
}

function isAnything(value: Json | undefined): boolean {
  return value === true || (isObject(value) && Object.keys(value).length === 0);
}
