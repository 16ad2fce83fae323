import type * as core from 'zod/v4/core';
import { escapeRegex } from '../../pact/rules';
import { isCodedFormat, matching, toPattern } from '../coded-formats';
import { after, both, type CodedFormat, type JsonSchema, type Step } from '../json-schema';
import { then, type Converted, type ZodContext } from './conversion';
import { zodCore } from './zod-core';

/** The kind of value that the checks are applied to. Dates and bigints are bounded as numbers. */
export type Subject = 'string' | 'number' | 'array' | 'other';

interface Translation {
  keywords: JsonSchema;
  /** Set if the check changes the value for those after it. */
  step?: Step | 'opaque';
}

export function checksOf(schema: core.$ZodType): core.$ZodCheck[] {
  const checks = schema._zod.def.checks ?? [];
  // A format such as z.email() is its own first check.
  return schema._zod.traits.has('$ZodCheck') ? [schema as unknown as core.$ZodCheck, ...checks] : checks;
}

/** Adds zod's checks to a schema, in their order, because `trim` changes what a later `min` sees. */
export function withChecks(
  base: JsonSchema,
  checks: readonly core.$ZodCheck[],
  subject: Subject,
  context: ZodContext,
): Converted {
  let schema = base;
  for (const [index, check] of checks.entries()) {
    const translation = translate(check, subject);
    if (translation === undefined) {
      context.unchecked(describe(check));
      continue;
    }
    schema = both(schema, translation.keywords);
    const { step } = translation;
    if (step === undefined) continue;

    const later = checks.slice(index + 1);
    if (step === 'opaque') {
      if (later.length > 0) context.unchecked('the checks after an overwrite');
      else if (!isZodsOwnOverwrite(check)) context.unchecked('an overwrite');
      return { schema, effect: 'opaque' };
    }
    const rest = withChecks({}, later, subject, context);
    return { schema: both(schema, after([step], rest.schema)), effect: then([step], rest.effect) };
  }
  return { schema, effect: [] };
}

function describe(check: core.$ZodCheck): string {
  const def = check._zod.def as { check: string; format?: string };
  if (def.check === 'custom') return 'a refinement';
  return def.check === 'string_format' ? `the custom format "${def.format}"` : `a ${def.check} check`;
}

function translate(check: core.$ZodCheck, subject: Subject): Translation | undefined {
  if (['describe', 'meta'].includes(check._zod.def.check)) return { keywords: {} };
  const { def } = (check as core.$ZodChecks)._zod;
  if (def.check === 'overwrite') return { keywords: {}, step: (subject === 'string' && stepOf(def)) || 'opaque' };
  if (def.check === 'string_format') return subject === 'string' ? stringFormat(check) : undefined;
  const keywords = subject === 'number' ? numberKeywords(def) : lengthKeywords(def, subject);
  return keywords && { keywords };
}

type CheckDef = core.$ZodChecks['_zod']['def'];

/** zod keeps no name for `trim` and its kin, but a function with this very source does just that. */
function stepOf(def: core.$ZodCheckOverwriteDef): Step | undefined {
  const source = /^\(?(\w+)\)?\s*=>\s*\1\.(trim|toLowerCase|toUpperCase)\(\)$/.exec(def.tx.toString());
  return source?.[2] as Step | undefined;
}

/** `normalize` and `slugify` take any text. A user's function may throw. */
function isZodsOwnOverwrite(check: core.$ZodCheck): boolean {
  const source = (check as core.$ZodCheckOverwrite)._zod.def.tx.toString();
  return /^\(?(\w+)\)?\s*=>\s*(\1\.normalize\(\w+\)|[\w.]*\bslugify\(\1\))$/.test(source);
}

function numberKeywords(def: CheckDef): JsonSchema | undefined {
  switch (def.check) {
    case 'greater_than':
      return bound(def.inclusive ? 'minimum' : 'exclusiveMinimum', def.value, -Infinity);
    case 'less_than':
      return bound(def.inclusive ? 'maximum' : 'exclusiveMaximum', def.value, Infinity);
    case 'multiple_of':
      return typeof def.value === 'number' && Number.isFinite(def.value) && def.value !== 0
        ? { multipleOf: Math.abs(def.value) }
        : undefined;
    case 'number_format': {
      if (def.format === 'float64') return {};
      const [minimum, maximum] = zodCore().util.NUMBER_FORMAT_RANGES[def.format];
      return { ...(def.format.includes('int') && { type: 'integer' }), minimum, maximum };
    }
    default:
      return undefined;
  }
}

function bound(keyword: keyof JsonSchema, value: core.util.Numeric, unbounded: number): JsonSchema | undefined {
  const limit = Number(value);
  if (limit === unbounded) return {};
  const isExact = typeof value === 'bigint' ? Number.isSafeInteger(limit) : Number.isFinite(limit);
  return isExact ? { [keyword]: limit } : undefined;
}

function lengthKeywords(def: CheckDef, subject: Subject): JsonSchema | undefined {
  if (subject === 'other') return undefined;
  if (def.check !== 'min_length' && def.check !== 'max_length' && def.check !== 'length_equals') return undefined;
  const min = Math.ceil(def.check === 'max_length' ? 0 : def.check === 'min_length' ? def.minimum : def.length);
  const max = Math.floor(def.check === 'min_length' ? Infinity : def.check === 'max_length' ? def.maximum : def.length);
  if (subject === 'string' && !zodCountsCodePoints()) {
    return { pattern: `^[\\s\\S]{${Math.max(min, 0)},${max === Infinity ? '' : max}}$` };
  }
  const [lower, upper] = subject === 'string' ? ['minLength', 'maxLength'] : ['minItems', 'maxItems'];
  return { ...(min > 0 && { [lower]: min }), ...(max < Infinity && { [upper]: max }) };
}

/** JSON Schema counts code points. Earlier releases of zod 4 count UTF-16 units, as a pattern without flags does. */
function zodCountsCodePoints(): boolean {
  return 'codePointLength' in zodCore().util;
}

/** The formats' definitions share no type that has all of these. */
interface FormatDef {
  format: string;
  pattern?: RegExp;
  fn?: (text: string) => unknown;
  includes?: string;
  position?: number;
  prefix?: string;
  suffix?: string;
  protocol?: RegExp;
  hostname?: RegExp;
  normalize?: boolean;
  alg?: string;
}

const UNNAMED_FORMATS = ['regex', 'starts_with', 'ends_with', 'includes'];

function stringFormat(check: core.$ZodCheck): Translation | undefined {
  const def = check._zod.def as unknown as FormatDef;
  const { traits } = check._zod as unknown as { traits: Set<string> };
  if (isCodedFormat(def.format, traits)) {
    const keywords = { format: def.format, 'x-format': codedFormat(def) };
    return def.format === 'url' ? { keywords, step: def.normalize ? 'normalizeUrl' : 'cleanUrl' } : { keywords };
  }
  const pattern = patternOf(def);
  if (pattern === undefined || hasOwnCode(def)) return undefined;
  return { keywords: { ...(!UNNAMED_FORMATS.includes(def.format) && { format: def.format }), ...matching(pattern) } };
}

/** A custom format is checked by its function alone, which only for one made from a pattern is zod's own wrapper. */
function hasOwnCode({ fn }: FormatDef): boolean {
  return fn !== undefined && !/^\(?(\w+)\)?\s*=>\s*fnOrRegex\.test\(\1\)$/.test(fn.toString());
}

function codedFormat({ format, protocol, hostname, normalize, alg }: FormatDef): CodedFormat {
  return {
    name: format,
    ...(protocol && { protocol: toPattern(protocol) }),
    ...(hostname && { hostname: toPattern(hostname) }),
    ...(normalize && { normalize }),
    ...(alg && { alg }),
  };
}

/** zod's own patterns for these three use `.`, which stops at a line break where the check does not. */
function patternOf({ includes, position, prefix, suffix, pattern }: FormatDef): RegExp | undefined {
  if (prefix !== undefined) return new RegExp(`^${escapeRegex(prefix)}`);
  if (suffix !== undefined) return new RegExp(`${escapeRegex(suffix)}$`);
  if (includes === undefined) return pattern;
  const skipped = includes !== '' && position !== undefined && position >= 1 ? `[\\s\\S]{${Math.floor(position)}}` : '';
  return new RegExp(skipped + escapeRegex(includes));
}
