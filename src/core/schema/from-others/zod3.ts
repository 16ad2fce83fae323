import { own } from '../../../support/json';
import { ANY_ITEM, ANY_KEY } from '../../../support/json-path';
import { escapeRegex } from '../../pact/rules';
import { matching } from '../coded-formats';
import type { CarriedSchema, JsonSchema, Step } from '../json-schema';
import { NOTHING, objectOf, oneOfValues } from '../json-schema';
import { AFTER_TRANSFORM } from '../layer';
import { ownZod } from '../own-zod';
import type { Issue } from '../user-schema';
import type { Translated } from './walk';
import { carry, itemCount, recordOf, unitLength, withOrderedChecks, type ConversionContext } from './walk';

/** As much of zod 3's schemas as is read here. Each kind has only some of these fields. */
export interface Zod3 {
  _def: {
    typeName: string;
    checks?: Check[];
    coerce?: boolean;
    value: unknown;
    values: Record<string, unknown>;
    shape: () => Record<string, Zod3>;
    unknownKeys: string;
    options: Zod3[];
    items: Zod3[];
    rest: Zod3 | null;
    getter(): Zod3;
    effect: { type: string };
  } & Record<
    'innerType' | 'type' | 'schema' | 'catchall' | 'left' | 'right' | 'in' | 'out' | 'keyType' | 'valueType',
    Zod3
  > &
    Record<'minLength' | 'maxLength' | 'exactLength', { value: number } | null>;
  safeParse(value: unknown): { success: boolean; error?: { issues: Issue[] } };
}

interface Check {
  kind: string;
  value: number & string;
  inclusive?: boolean;
  regex?: RegExp;
  position?: number;
  offset?: boolean;
  local?: boolean;
  precision?: number | null;
}

export function fromZod3(root: Zod3): CarriedSchema {
  return carry(root, convert);
}

const COERCED: Record<string, Step> = {
  ZodString: 'string',
  ZodNumber: 'number',
  ZodBoolean: 'boolean',
  ZodBigInt: 'bigint',
  ZodDate: 'date',
};

function convert({ _def: def }: Zod3, context: ConversionContext<Zod3>): JsonSchema {
  const checked = (base: JsonSchema): JsonSchema =>
    withOrderedChecks(base, def.checks ?? [], (check) => {
      const translated = def.typeName === 'ZodString' ? textCheck(check) : numberCheck(check);
      if (translated === undefined) context.unchecked(`a ${check.kind} check`);
      return translated;
    });
  const step = def.coerce ? COERCED[def.typeName] : undefined;
  if (step !== undefined) return { 'x-after': { steps: [step], schema: checked({}) } };
  switch (def.typeName) {
    case 'ZodString':
      return checked({ type: 'string' });
    case 'ZodNumber':
      return checked({ type: 'number' });
    case 'ZodBoolean':
      return { type: 'boolean' };
    case 'ZodNull':
      return { type: 'null' };
    case 'ZodAny':
    case 'ZodUnknown':
      return {};
    case 'ZodLiteral':
      return oneOfValues([def.value]);
    case 'ZodEnum':
      return oneOfValues(Object.values(def.values));
    // A numeric enum also maps its numbers back to its names.
    case 'ZodNativeEnum':
      return oneOfValues(Object.values(def.values).filter((value) => typeof def.values[String(value)] !== 'number'));
    case 'ZodObject':
      return convertObject(def, context);
    case 'ZodRecord':
      return recordOf(context.convert(def.keyType, ANY_KEY), context.convert(def.valueType, ANY_KEY));
    case 'ZodArray': {
      const [min, max] = [def.minLength?.value ?? 0, def.maxLength?.value ?? Infinity];
      const exact = def.exactLength?.value;
      return {
        type: 'array',
        items: context.convert(def.type, ANY_ITEM),
        ...itemCount(Math.max(min, exact ?? 0), Math.min(max, exact ?? Infinity)),
      };
    }
    case 'ZodTuple': {
      const prefixItems = def.items.map((item, index) => context.convert(item, index));
      return {
        type: 'array',
        ...(prefixItems.length > 0 && { prefixItems }),
        ...(def.rest && { items: context.convert(def.rest, ANY_ITEM) }),
        ...itemCount(prefixItems.length, def.rest ? Infinity : prefixItems.length),
      };
    }
    case 'ZodUnion':
    case 'ZodDiscriminatedUnion':
      return { anyOf: def.options.map((option) => context.convert(option)) };
    case 'ZodIntersection':
      return { allOf: [context.convert(def.left), context.convert(def.right)] };
    case 'ZodNullable':
      return { anyOf: [{ type: 'null' }, context.convert(def.innerType)] };
    case 'ZodOptional':
    case 'ZodDefault':
    case 'ZodReadonly':
      return context.convert(def.innerType);
    case 'ZodBranded':
      return context.convert(def.type);
    case 'ZodLazy':
      return context.convert(def.getter());
    case 'ZodCatch':
      return { 'x-catch': context.convert(def.innerType) };
    case 'ZodEffects':
      context.unchecked(def.effect.type === 'refinement' ? 'a refinement' : AFTER_TRANSFORM);
      return def.effect.type === 'preprocess' ? {} : context.convert(def.schema);
    case 'ZodPipeline':
      context.unchecked('the schema after a pipe');
      return context.convert(def.in);
    // Dates, maps and the like, which no JSON value is.
    default:
      return NOTHING;
  }
}

function convertObject({ shape, catchall, unknownKeys }: Zod3['_def'], context: ConversionContext<Zod3>): JsonSchema {
  const fields = Object.entries(shape());
  const others =
    catchall._def.typeName !== 'ZodNever'
      ? context.convert(catchall, ANY_KEY)
      : unknownKeys === 'strict'
        ? false
        : unknownKeys === 'passthrough'
          ? {}
          : undefined;
  return objectOf(
    fields.map(([key, field]) => [key, context.convert(field, key)]),
    fields.filter(([, field]) => !takesNothing(field)).map(([key]) => key),
    others,
  );
}

function takesNothing(field: Zod3): boolean {
  try {
    return field.safeParse(undefined).success;
  } catch {
    // An asynchronous part, or a transform that throws.
    return ['ZodOptional', 'ZodDefault'].includes(field._def.typeName);
  }
}

function numberCheck({ kind, value, inclusive = true }: Check): Translated {
  if (kind === 'int') return { keywords: { type: 'integer' } };
  if (kind === 'finite') return {};
  if (!Number.isFinite(Number(value))) return undefined;
  if (kind === 'min') return { keywords: { [inclusive ? 'minimum' : 'exclusiveMinimum']: Number(value) } };
  if (kind === 'max') return { keywords: { [inclusive ? 'maximum' : 'exclusiveMaximum']: Number(value) } };
  return kind === 'multipleOf' ? { keywords: { multipleOf: Number(value) } } : undefined;
}

function textCheck(check: Check): Translated {
  const { kind, value, regex, position = 0 } = check;
  const like = (source: string): Translated => ({ keywords: { pattern: source } });
  switch (kind) {
    case 'min':
      return { keywords: unitLength(value, Infinity) };
    case 'max':
      return { keywords: unitLength(0, value) };
    case 'length':
      return { keywords: unitLength(value, value) };
    case 'startsWith':
      return like(`^${escapeRegex(value)}`);
    case 'endsWith':
      return like(`${escapeRegex(value)}$`);
    case 'includes':
      return like(`${position > 0 ? `[\\s\\S]{${position}}` : ''}${escapeRegex(value)}`);
    case 'trim':
    case 'toLowerCase':
    case 'toUpperCase':
      return { step: kind };
    case 'url':
      return { keywords: { format: kind, 'x-format': { name: kind } } };
    default: {
      const pattern = regex ?? formatPattern(check);
      return pattern && { keywords: { ...(kind !== 'regex' && { format: kind }), ...matching(pattern) } };
    }
  }
}

/** zod 3 keeps its patterns to itself. These formats mean the same in zod 4, which shows them. */
function formatPattern({ kind, offset, local, precision }: Check): RegExp | undefined {
  const { regexes } = ownZod();
  if (kind !== 'datetime') return own<RegExp>({ email: regexes.email, uuid: regexes.guid, date: regexes.date }, kind);
  const fraction = precision === 0 ? '' : precision ? `\\.\\d{${precision}}` : '(?:\\.\\d+)?';
  const zone = `(?:Z${local ? '?' : ''}${offset ? '|[+-]\\d{2}:?\\d{2}' : ''})`;
  return new RegExp(
    `${regexes.date.source.slice(0, -1)}T(?:[01]\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d${fraction})${precision ? '' : '?'}${zone}$`,
  );
}
