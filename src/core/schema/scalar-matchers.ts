import type { JsonObject } from '../../support/json';
import { escapeRegex } from '../pact/rules';
import type { JsonSchema, Scalar } from './json-schema';
import { MAX_REPEAT, portableRegex } from './portable-regex';
import type { Shape } from './shape';
import { mayTake, scalarTypeOf } from './unions';

/** Where a value travels. Outside JSON all is text, and verifiers may split a header at its commas. */
export type Medium = 'json' | 'text' | 'header';

const regex = (source: string): JsonObject => ({ match: 'regex', regex: source });

/** Pact has no matcher for "any value", but other verifiers try a regex on the text of a value of any type. */
export const ANY_VALUE = regex('[\\s\\S]*');

/** Pact's `integer` and `equality` reject `1.0`, which zod reads as 1. */
const WHOLE_NUMBER = '-?\\d+(?:\\.0+)?|-?\\d+(?:\\.\\d+)?[eE]\\+?\\d+';

/** The standard matchers that say most about a scalar while accepting all that its schemas do. */
export function scalarMatchers(shape: Shape, medium: Medium): JsonObject[] {
  const [{ example }, schemas] = [shape, withArmsJoined(shape)];
  if (example === null) return [{ match: 'null' }];
  const type = schemas.find((schema) => schema.type !== undefined)?.type;
  const listed = schemas.find((schema) => schema.enum !== undefined)?.enum;
  switch (type) {
    case 'string':
      return listed ? listedStrings(listed.map(String), medium) : [{ match: 'type' }, ...patterns(schemas, medium)];
    case 'number':
    case 'integer':
      return [{ match: 'number' }, ...wholeNumbers(schemas, listed)];
    case 'boolean':
      if (listed?.length === 1) return [{ match: 'equality' }];
      // Pact's `boolean` also accepts the string "true".
      return [medium === 'json' ? { match: 'type' } : regex('true|false')];
    default:
      return [ANY_VALUE];
  }
}

/** Scalar arms of one type are one arm, so the rules must take what any of them takes. */
function withArmsJoined({ example, schemas, choices }: Shape): JsonSchema[] {
  const type = typeof example;
  const others = choices.flatMap(({ arms, taken }) =>
    arms.filter((arm, index) => index !== taken && mayTake(arm, type)),
  );
  if (others.length === 0 || !schemas.some(scalarTypeOf)) return schemas;
  const lists = [schemas.find((schema) => schema.enum)?.enum, ...others.map((arm) => arm.enum)];
  const listed = [...new Set(lists.flatMap((values) => values ?? []))].filter((value) => typeof value === type);
  return [{ type: type as JsonSchema['type'], ...(!lists.includes(undefined) && { enum: listed }) }];
}

function listedStrings(values: string[], medium: Medium): JsonObject[] {
  if (values.length === 1) return [{ match: 'equality' }];
  if (medium === 'header' && values.some((value) => value.includes(','))) return [{ match: 'type' }];
  // Older engines stop at the first alternative that fits the start of the value.
  const longestFirst = values.toSorted((a, b) => b.length - a.length);
  return [{ match: 'type' }, regex(longestFirst.map(escapeRegex).join('|'))];
}

function wholeNumbers(schemas: JsonSchema[], listed: Scalar[] | undefined): JsonObject[] {
  const isShort = (value: Scalar): boolean => Number.isInteger(value) && Math.abs(Number(value)) < 1e7;
  if (listed?.every(isShort)) {
    return [regex(`(?:${listed.map((value) => (value === 0 ? '-?0' : String(value))).join('|')})(?:\\.0+)?`)];
  }
  return schemas.some(({ type }) => type === 'integer') ? [regex(WHOLE_NUMBER)] : [];
}

function patterns(schemas: JsonSchema[], medium: Medium): JsonObject[] {
  return schemas.flatMap((schema) => {
    const plain = schema.pattern === undefined ? undefined : { source: schema.pattern, flags: '' };
    const portable = [plain, schema['x-pattern']]
      .flatMap((pattern) => (pattern && portableRegex(pattern)) ?? [])
      .filter(({ allowsComma }) => medium !== 'header' || !allowsComma)
      .map(({ source }) => regex(source));
    return medium === 'header' ? portable : [...portable, ...length(schema)];
  });
}

function length({ minLength = 0, maxLength = Infinity }: JsonSchema): JsonObject[] {
  const [min, max] = [Math.min(minLength, MAX_REPEAT), maxLength > MAX_REPEAT ? '' : maxLength];
  return min === 0 && max === '' ? [] : [regex(`[\\s\\S]{${min},${max}}`)];
}
