/** Any JSON Schema, from draft 4 and OpenAPI 3.0 on, in the part of the standard that a pact carries. */
import { codedError, HandfastError } from '../../../support/errors';
import { isObject } from '../../../support/json';
import type { Segment } from '../../../support/json-path';
import { ANY_ITEM, ANY_KEY } from '../../../support/json-path';
import { show } from '../../match/mismatch';
import { matching } from '../coded-formats';
import type { CarriedSchema, JsonSchema } from '../json-schema';
import { both, isEmpty, NOTHING, objectOf, oneOfValues } from '../json-schema';
import { ownZod } from '../own-zod';
import { carry, itemCount, unitLength, type ConversionContext } from './walk';

type Written = Record<string, unknown>;

/** How the library that wrote a schema reads it. */
export interface Dialect {
  /** What a string's length counts. The standard says code points. */
  lengthIn?: 'units' | 'graphemes';
  /** The standard says `u`. */
  flagsOf?(pattern: string): string;
  /** Beside a pattern, a format is only its name. */
  namesFormats?: boolean;
  /** What the library checks at a part beyond its keywords. */
  hiddenChecks?(part: Written): string[];
}

export function fromJsonSchema(root: unknown, dialect: Dialect = {}): CarriedSchema {
  return carry<unknown>(root, (part, context) => {
    if (typeof part === 'boolean') return part ? {} : NOTHING;
    if (!isObject(part)) throw invalidSchema(`has ${show(JSON.stringify(part) ?? 'undefined')} where a schema belongs`);
    for (const reason of dialect.hiddenChecks?.(part) ?? []) context.unchecked(reason);
    for (const keyword of NOT_CARRIED)
      if (part[keyword] !== undefined && part[keyword] !== false) context.unchecked(`the keyword ${keyword}`);
    for (const keyword of ['unevaluatedProperties', 'unevaluatedItems'])
      if (part[keyword] !== undefined && part[keyword] !== true) context.unchecked(`the keyword ${keyword}`);
    const target = typeof part.$ref === 'string' ? context.convert(targetOf(part.$ref, root)) : {};
    const schema = [target, byType(part, context, dialect), valuesOf(part, context), ...combinations(part, context)]
      .filter((one) => !isEmpty(one))
      .reduce(both, {});
    return part.nullable === true ? { anyOf: [{ type: 'null' }, schema] } : schema;
  });
}

const NOT_CARRIED = [
  'uniqueItems',
  'contains',
  'minProperties',
  'maxProperties',
  'dependencies',
  'dependentRequired',
  'dependentSchemas',
  'if',
  '$dynamicRef',
  '$recursiveRef',
];

function invalidSchema(cause: string): HandfastError {
  return codedError('invalid-contract', `The JSON Schema ${cause}.`);
}

function targetOf(reference: string, root: unknown): unknown {
  const steps = reference
    .split('/')
    .slice(1)
    .map((step) => decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~'));
  const target = /^#(\/|$)/.test(reference)
    ? steps.reduce((part, step) => (part as Written | undefined)?.[step], root)
    : findById(root, reference);
  if (target !== undefined) return target;
  throw invalidSchema(
    `refers to ${JSON.stringify(reference)}, which is not in it. Put what it refers to beside it, as in { ...schema, components }`,
  );
}

function findById(root: unknown, id: string): unknown {
  const parts = new Set([root]);
  for (const part of parts) {
    if (isObject(part) && (part.$id === id || (typeof part.$anchor === 'string' && `#${part.$anchor}` === id)))
      return part;
    if (typeof part === 'object' && part !== null) for (const inner of Object.values(part)) parts.add(inner);
  }
  return undefined;
}

function valuesOf(part: Written, context: ConversionContext<unknown>): JsonSchema {
  const values: unknown = 'const' in part ? [part.const] : part.enum;
  if (!Array.isArray(values)) return {};
  if (values.every((value) => value === null || typeof value !== 'object'))
    return { enum: oneOfValues(values).enum ?? [null] };
  context.unchecked('a choice among objects or lists');
  return {};
}

function combinations({ allOf, anyOf, oneOf, not }: Written, context: ConversionContext<unknown>): JsonSchema[] {
  const each = (list: unknown): JsonSchema[] => (Array.isArray(list) ? list.map((one) => context.convert(one)) : []);
  const schemas: JsonSchema[] = [];
  if (allOf !== undefined) schemas.push({ allOf: each(allOf) });
  if (anyOf !== undefined) schemas.push(unionOf(each(anyOf)));
  // A part that has lost a check accepts more, which under these two would refuse more.
  const before = context.uncheckedSoFar();
  const [arms, refused] = [each(oneOf), not === undefined ? undefined : context.convert(not)];
  const isExact = context.uncheckedSoFar() === before;
  if (oneOf !== undefined) schemas.push(isExact ? { oneOf: arms } : unionOf(arms));
  if (refused !== undefined && isExact) schemas.push({ not: refused });
  return schemas;
}

function unionOf(arms: JsonSchema[]): JsonSchema {
  return arms.length === 0 ? NOTHING : { anyOf: arms };
}

function byType(part: Written, context: ConversionContext<unknown>, dialect: Dialect): JsonSchema {
  const keywordsFor = (type: unknown): JsonSchema => {
    switch (type) {
      case 'string':
        return textKeywords(part, context, dialect);
      case 'number':
      case 'integer':
        return numberKeywords(part);
      case 'object':
        return objectKeywords(part, context);
      case 'array':
        return listKeywords(part, context);
      default:
        return {};
    }
  };
  if (part.type === undefined)
    return ['string', 'number', 'object', 'array'].map(keywordsFor).reduce((all, some) => ({ ...all, ...some }));
  // TypeBox has types of its own, such as Date, which no JSON value is.
  const arms = [part.type]
    .flat()
    .flatMap((name) => TYPES.filter((type) => type === name))
    .map((type): JsonSchema => ({ type, ...keywordsFor(type) }));
  return arms.length === 1 && arms[0] ? arms[0] : unionOf(arms);
}

const TYPES = ['string', 'number', 'integer', 'boolean', 'null', 'object', 'array'] as const;

function numbersOf(part: Written, keywords: string[]): JsonSchema {
  return Object.fromEntries(
    keywords.flatMap((keyword) => (Number.isFinite(part[keyword]) ? [[keyword, part[keyword]]] : [])),
  );
}

function numberKeywords(part: Written): JsonSchema {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum } = part;
  // In draft 4, these are switches for the bound beside them.
  const modern = {
    ...part,
    ...(exclusiveMinimum === true && { exclusiveMinimum: minimum }),
    ...(exclusiveMaximum === true && { exclusiveMaximum: maximum }),
  };
  return numbersOf(modern, ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf']);
}

function textKeywords(part: Written, context: ConversionContext<unknown>, dialect: Dialect): JsonSchema {
  const { pattern, format } = part;
  const { minLength = 0, maxLength = Infinity } = numbersOf(part, ['minLength', 'maxLength']);
  const isVague = dialect.lengthIn === 'graphemes' && (minLength > 1 || maxLength < Infinity);
  if (isVague) context.unchecked('a length in graphemes');
  let schema =
    dialect.lengthIn === 'units'
      ? unitLength(minLength, maxLength)
      : numbersOf(part, isVague ? ['minLength'] : ['minLength', 'maxLength']);
  if (typeof pattern === 'string') schema = both(schema, matching(compiled(pattern, dialect.flagsOf?.(pattern))));
  if (typeof format !== 'string' || ['password', 'binary'].includes(format)) return schema;
  if (typeof pattern === 'string' && dialect.namesFormats) return { ...schema, format };
  const known = formatPattern(format);
  if (known === undefined) context.unchecked(`the format ${format}`);
  return known === undefined ? schema : both(schema, { format, pattern: known });
}

/** The `u` flag is kept only where it matters, since other verifiers can use a pattern without one. */
function compiled(
  pattern: string,
  flags = /\\[pPu]\{|[\u{10000}-\u{10ffff}]|(?<!\\)\.[^*+]|\[\^[^\]]*\][^*+]/u.test(pattern) ? 'u' : '',
): RegExp {
  for (const tried of new Set([flags, flags.replace('u', '')])) {
    try {
      return new RegExp(pattern, tried);
    } catch {
      continue;
    }
  }
  throw invalidSchema(`has the pattern ${show(pattern)}, which cannot be read`);
}

function formatPattern(format: string): string | undefined {
  if (!['date', 'date-time', 'uuid'].includes(format)) return undefined;
  const { date, guid } = ownZod().regexes;
  const time = '[Tt](?:[01]\\d|2[0-3]):[0-5]\\d:(?:[0-5]\\d|60)(?:\\.\\d+)?(?:[Zz]|[+-](?:[01]\\d|2[0-3]):[0-5]\\d)$';
  return format === 'uuid' ? guid.source : format === 'date' ? date.source : date.source.slice(0, -1) + time;
}

function objectKeywords(part: Written, context: ConversionContext<unknown>): JsonSchema {
  const { properties, patternProperties, propertyNames, required } = part;
  // Either way of welcoming other fields makes the object loose.
  const others = part.additionalProperties ?? (part.unevaluatedProperties === true ? true : undefined);
  const each = (members: unknown, segment?: Segment): [string, JsonSchema][] =>
    Object.entries(isObject(members) ? members : {}).map(([key, member]) => [
      key,
      context.convert(member, segment ?? key),
    ]);
  const {
    type,
    properties: fields,
    ...keywords
  } = objectOf(
    each(properties),
    Array.isArray(required) ? required.map(String) : [],
    others === undefined || others === false ? others : context.convert(others, ANY_KEY),
  );
  return {
    ...(properties !== undefined && { properties: fields }),
    ...keywords,
    ...(patternProperties !== undefined && { patternProperties: Object.fromEntries(each(patternProperties, ANY_KEY)) }),
    ...(propertyNames !== undefined && { propertyNames: context.convert(propertyNames, ANY_KEY) }),
  };
}

function listKeywords(part: Written, context: ConversionContext<unknown>): JsonSchema {
  const [first, rest] = Array.isArray(part.items) ? [part.items, part.additionalItems] : [part.prefixItems, part.items];
  const prefixItems = Array.isArray(first) ? first.map((item, index) => context.convert(item, index)) : [];
  const { minItems = 0, maxItems = Infinity } = numbersOf(part, ['minItems', 'maxItems']);
  return {
    ...(prefixItems.length > 0 && { prefixItems }),
    ...(rest !== undefined && rest !== false && { items: context.convert(rest, ANY_ITEM) }),
    ...itemCount(minItems, rest === false ? Math.min(maxItems, prefixItems.length) : maxItems),
  };
}
