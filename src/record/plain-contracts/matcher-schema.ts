import * as z from 'handfast-zod';
import { matching } from '../../core/schema/coded-formats';
import { fromZod } from '../../core/schema/from-zod';
import { both, oneOfValues, type JsonSchema } from '../../core/schema/json-schema';
import { Validator } from '../../core/schema/validator';
import { messageOf } from '../../support/errors';
import { own } from '../../support/json';
import type { ValuePath } from '../../support/json-path';
import { BOUNDS, PlainContractError, type Matcher } from './format';

const dateTime = (): z.ZodType => z.iso.datetime({ offset: true });

const FORMATS: Record<string, () => z.ZodType> = {
  'iso-datetime': dateTime,
  'date-time': dateTime,
  'iso-local-datetime': () => z.iso.datetime({ offset: true, local: true }),
  'iso-date': z.iso.date,
  date: z.iso.date,
  'iso-time': z.iso.time,
  'iso-duration': z.iso.duration,
  // z.uuid() also wants a known version, which ids such as 11111111-1111-… lack.
  uuid: z.guid,
  ulid: z.ulid,
  email: z.email,
  url: z.url,
  uri: z.url,
  hostname: z.hostname,
  ipv4: z.ipv4,
  ipv6: z.ipv6,
  base64: z.base64,
  base64url: z.base64url,
  jwt: z.jwt,
};

const KEYWORDS = [
  ['string', ['pattern', 'format', ...BOUNDS.string]],
  ['number', BOUNDS.number],
  ['array', ['items', ...BOUNDS.array]],
  ['object', ['properties']],
] as const;

/** The type that a matcher states, or that its keywords imply. */
export function typeOf(matcher: Matcher, location: ValuePath): JsonSchema['type'] {
  let { type } = matcher;
  let reason = `the type ${type}`;
  for (const [implied, keywords] of KEYWORDS) {
    const keyword = keywords.find((name) => name in matcher);
    if (keyword === undefined || implied === (type === 'integer' ? 'number' : type)) continue;
    if (type !== undefined)
      throw new PlainContractError([...location, keyword], `is for the type ${implied}, and contradicts ${reason}`);
    [type, reason] = [implied, `"${keyword}"`];
  }
  return type;
}

/** What a matcher says of a value that is not null, apart from its members. Empty if it leaves the value exact. */
export function schemaOf(matcher: Matcher, location: ValuePath): JsonSchema {
  if (matcher.fromState !== undefined && Object.keys(matcher).length > 1) {
    throw new PlainContractError([...location, 'fromState'], 'takes no other key beside it');
  }
  const type = typeOf(matcher, location);
  const bounds = Object.values(BOUNDS)
    .flat()
    .flatMap((keyword) => (matcher[keyword] === undefined ? [] : [[keyword, matcher[keyword]] as const]));
  checkRanges(matcher, location);
  const format = matcher.format === undefined ? undefined : own(FORMATS, matcher.format);
  const schema = [
    format ? { ...fromZod(format()).schema, format: matcher.format } : {},
    matcher.pattern === undefined ? {} : matching(toRegex(matcher.pattern, [...location, 'pattern'])),
  ].reduce(alongside, { ...(type && { type }), ...Object.fromEntries(bounds) });
  if (matcher.enum === undefined) return schema;

  for (const [index, value] of matcher.enum.entries()) {
    const here = [...location, 'enum', index];
    if (Number.isInteger(value) && !Number.isSafeInteger(value))
      throw new PlainContractError(here, 'is too large to compare exactly');
    if (value === null ? matcher.nullable === false : !Validator.of(schema).accepts(value)) {
      throw new PlainContractError(here, 'contradicts the rest of its matcher');
    }
  }
  return oneOfValues(matcher.enum.filter((value) => value !== null));
}

/** Beside a format, a pattern would be reported under the format's name. */
function alongside(schema: JsonSchema, addition: JsonSchema): JsonSchema {
  const isApart = schema.format !== undefined && Object.keys(addition).length > 0;
  return isApart ? { ...schema, allOf: [...(schema.allOf ?? []), addition] } : both(schema, addition);
}

const RANGES = [
  ['minLength', 'maxLength'],
  ['minItems', 'maxItems'],
  ['minimum', 'maximum'],
  ['minimum', 'exclusiveMaximum'],
  ['exclusiveMinimum', 'maximum'],
  ['exclusiveMinimum', 'exclusiveMaximum'],
] as const;

function checkRanges(matcher: Matcher, location: ValuePath): void {
  for (const [lower, upper] of RANGES) {
    const [least = -Infinity, most = Infinity] = [matcher[lower], matcher[upper]];
    if (least > most || (least === most && `${lower}${upper}`.includes('exclusive'))) {
      throw new PlainContractError([...location, lower], `contradicts "${upper}": no value lies between them`);
    }
  }
}

function toRegex(pattern: string, location: ValuePath): RegExp {
  const tokens = pattern.match(/\\[pPux]\{|\\.|\[:\^?[a-z]+:\]/gs) ?? [];
  // JavaScript would take these for plain letters, and so check something else than was meant.
  const foreign = tokens.find((token) => /^\[|^\\x\{|^\\(?![bBcdDfknrsStuvwWx])[A-Za-z]$/.test(token));
  if (foreign !== undefined) {
    throw new PlainContractError(
      location,
      `has ${foreign}, which JavaScript's patterns lack. Use ^, $ and classes such as [a-z]`,
    );
  }
  const needsUnicode = tokens.some((token) => token.length === 3) || /[\u{10000}-\u{10ffff}]/u.test(pattern);
  try {
    return new RegExp(pattern, needsUnicode ? 'u' : '');
  } catch (error) {
    throw new PlainContractError(
      location,
      `is not a JavaScript pattern: ${messageOf(error).replace(/^.*: /s, '').toLowerCase()}`,
    );
  }
}
