import type * as core from 'zod/v4/core';
import type { ErrorCode } from '../../../support/error-codes';
import { codedError, HandfastError } from '../../../support/errors';
import { own, type Json } from '../../../support/json';
import { ANY_KEY, formatPath, type Segment } from '../../../support/json-path';
import { matching } from '../coded-formats';
import type { CarriedSchema, Unchecked } from '../json-schema';
import {
  after,
  both,
  DEFINITIONS,
  MAX_SCHEMA_DEPTH,
  MAX_SCHEMA_NODES,
  NOTHING,
  oneOfValues,
  type JsonSchema,
  type Step,
} from '../json-schema';
import { AFTER_TRANSFORM } from '../layer';
import { Validator } from '../validator';
import { checksOf, withChecks, type Subject } from './checks';
import { convertArray, convertObject, convertRecord, convertTuple } from './containers';
import { combined, then, type Converted, type ZodContext } from './conversion';
import { intersect, mayDisagree } from './intersection';
import { isContainer, mayReject, stringboolSchema, takesExample } from './pipes';
import { convertNullable, convertUnion } from './unions';
import { zodCore } from './zod-core';

const carried = new WeakMap<core.$ZodType, { result: CarriedSchema; hidesSchemas: boolean }>();

/**
 * The JSON values that a zod schema accepts as input.
 * `z.toJSONSchema` does not serve: it drops flags and refinements unannounced, and misreads `catch` and coercion.
 * With an example, a schema behind code is carried too, wherever it accepts the example's value as it is.
 */
export function fromZod(root: core.$ZodType, example?: Json): CarriedSchema {
  let known = carried.get(root);
  if (known === undefined) {
    const converter = new Converter();
    known = { result: converter.run(root), hidesSchemas: converter.hidesSchemas };
    carried.set(root, known);
  }
  if (example === undefined || !known.hidesSchemas) return known.result;
  const fuller = new Converter(example).run(root);
  // In a recursive schema, only the values of the first level were tried.
  return Validator.of(fuller.schema).accepts(example) ? fuller : known.result;
}

const ADVICE: Record<string, string> = {
  date: ' Use z.iso.datetime() or z.coerce.date().',
  bigint: ' Use z.int() or z.coerce.bigint().',
  map: ' Use z.record().',
  set: ' Use z.array().',
};

const COERCED_TO: Record<string, Subject> = {
  string: 'string',
  number: 'number',
  boolean: 'other',
  bigint: 'number',
  date: 'number',
};

const SUBSTITUTING = ['catch', 'success', 'default', 'prefault'];

class ImpossibleType extends HandfastError {
  constructor(
    type: string,
    readonly at: readonly Segment[],
  ) {
    super(
      'impossible-schema' satisfies ErrorCode,
      `The schema wants a ${type} at ${formatPath(at)}, which JSON cannot hold.${own(ADVICE, type) ?? ''}`,
    );
  }
}

class Converter {
  private readonly unchecked: Unchecked[] = [];
  private readonly open = new Set<core.$ZodType>();
  private readonly recursive = new Map<core.$ZodType, string>();
  private readonly definitions: Record<string, JsonSchema> = {};
  private nodes = 0;
  private hasIntersection = false;
  /** How many schemas so far change a value. */
  private rewrites = 0;
  /** How many objects so far drop their unknown keys. */
  private strippings = 0;
  /** The paths so far that accept a value of any type. A later transform makes each of them an unchecked part. */
  private readonly openings: Segment[][] = [];
  /** Some schema was left out because code runs before it. */
  hidesSchemas = false;

  constructor(private readonly example?: Json) {}

  run(root: core.$ZodType): CarriedSchema {
    const { schema } = this.convert(root, []);
    const hasDefinitions = this.recursive.size > 0;
    return {
      schema: hasDefinitions ? { ...schema, $defs: this.definitions } : schema,
      unchecked: this.unchecked,
      mayBeStricter: this.hasIntersection,
    };
  }

  private convert(zod: core.$ZodType, at: Segment[]): Converted {
    if (!(typeof zod === 'object' && '_zod' in (zod ?? {}))) {
      throw codedError('not-zod-4', `The schema at ${formatPath(at)} is not a zod 4 schema.`);
    }
    if (this.open.has(zod) && !this.recursive.has(zod)) this.recursive.set(zod, `recursive${this.recursive.size + 1}`);
    if (!this.recursive.has(zod)) {
      const converted = this.withinLimits(zod, at);
      const name = this.recursive.get(zod);
      if (name === undefined) return converted;
      this.definitions[name] = converted.schema;
    }
    return { schema: { $ref: DEFINITIONS + this.recursive.get(zod) }, effect: 'opaque' };
  }

  private withinLimits(zod: core.$ZodType, at: Segment[]): Converted {
    this.nodes += 1;
    if (this.open.size >= MAX_SCHEMA_DEPTH || this.nodes > MAX_SCHEMA_NODES) {
      throw codedError(
        'schema-too-large',
        `The schema passes the limit of ${MAX_SCHEMA_DEPTH} levels or ${MAX_SCHEMA_NODES} parts, at ` +
          `${formatPath(at.slice(0, 8))}. A recursive schema must refer to itself, not build a new copy each time.`,
      );
    }
    this.open.add(zod);
    try {
      return this.withItsChecks(zod as core.$ZodTypes, at);
    } finally {
      this.open.delete(zod);
    }
  }

  private withItsChecks(zod: core.$ZodTypes, at: Segment[]): Converted {
    const context = this.contextAt(at);
    const { def } = zod._zod;
    const checks = checksOf(zod);
    const coercedTo = 'coerce' in def && def.coerce ? COERCED_TO[def.type] : undefined;
    if (coercedTo !== undefined) {
      const step = def.type as Step;
      const { schema, effect } = withChecks({}, checks, coercedTo, context);
      this.rewrites += 1;
      const isJson = step !== 'date' && step !== 'bigint';
      return { schema: { 'x-after': { steps: [step], schema } }, effect: isJson ? then([step], effect) : 'opaque' };
    }
    const base = this.convertType(zod, context, at);
    const subject = def.type === 'string' || def.type === 'number' || def.type === 'array' ? def.type : 'other';
    const checked = withChecks(base.schema, checks, subject, context);
    if (checked.effect.length > 0 || SUBSTITUTING.includes(def.type)) this.rewrites += 1;
    return { schema: checked.schema, effect: then(base.effect, checked.effect) };
  }

  private convertType(zod: core.$ZodTypes, context: ZodContext, at: Segment[]): Converted {
    const unchanged = (schema: JsonSchema): Converted => ({ schema, effect: [] });
    const { def } = zod._zod;
    switch (def.type) {
      case 'string':
      case 'number':
      case 'boolean':
      case 'null':
        return unchanged({ type: def.type });
      case 'any':
      case 'unknown':
        this.openings.push(at);
        return unchanged({});
      case 'custom':
        return unchanged({});
      case 'never':
        return unchanged(NOTHING);
      case 'enum':
        return unchanged(oneOfValues(zodCore().util.getEnumValues(def.entries)));
      case 'literal':
        return unchanged(oneOfValues(def.values));
      case 'template_literal':
        return unchanged({ type: 'string', ...matching((zod as core.$ZodTemplateLiteral)._zod.pattern) });
      case 'object':
        if (def.catchall === undefined) this.strippings += 1;
        return convertObject(zod as core.$ZodObject, context);
      case 'record':
        return convertRecord(zod as core.$ZodRecord, context);
      case 'array':
        return convertArray(zod as core.$ZodArray, context);
      case 'tuple':
        return convertTuple(zod as core.$ZodTuple, context);
      case 'union': {
        const before = this.unchecked.length;
        return convertUnion(zod as core.$ZodUnion, context, () => this.unchecked.length === before);
      }
      case 'intersection':
        return this.convertIntersection(def, context);
      case 'nullable':
        return convertNullable(context.convert(def.innerType));
      case 'optional':
      case 'nonoptional':
      case 'default':
      case 'prefault':
      case 'readonly':
        return context.convert(def.innerType);
      case 'lazy':
        return context.convert((zod as core.$ZodLazy)._zod.innerType);
      case 'success':
        // Despite its name, it passes the inner schema's issues on.
        return { schema: context.convert(def.innerType).schema, effect: 'opaque' };
      case 'catch':
        return { schema: { 'x-catch': context.convert(def.innerType).schema }, effect: 'opaque' };
      case 'pipe':
        return this.convertPipe(zod as core.$ZodPipe, context, at);
      case 'transform':
        return this.afterCode({}, context);
      case 'undefined':
      case 'void':
        // As a field, these say that it must be absent.
        if (typeof at.at(-1) === 'string') return unchanged(NOTHING);
        throw new ImpossibleType(def.type, at);
      default:
        throw new ImpossibleType(def.type, at);
    }
  }

  private convertIntersection(def: core.$ZodIntersectionDef, context: ZodContext): Converted {
    this.hasIntersection = true;
    const before = this.rewrites;
    const [left, right] = [context.convert(def.left), context.convert(def.right)];
    if (this.rewrites > before && mayDisagree(def)) {
      context.unchecked('that both sides of an intersection parse to the same value');
    }
    return { schema: intersect(left.schema, right.schema, context), effect: combined([left, right]) };
  }

  private convertPipe(pipe: core.$ZodPipe, context: ZodContext, at: Segment[]): Converted {
    const { def } = pipe._zod;
    const words = stringboolSchema(pipe);
    if (words !== undefined) {
      this.rewrites += 1;
      return { schema: words, effect: 'opaque' };
    }
    const [changes, openings] = [this.rewrites + this.strippings, this.openings.length];
    const input = context.convert(def.in);
    const { def: next } = (def.out as core.$ZodTypes)._zod;
    if (def.transform) return this.afterCode(input.schema, context);
    if (next.type === 'transform') {
      if (mayReject(next.transform) || !isContainer(input.schema)) return this.afterCode(input.schema, context);
      // It only reshapes what its input has bounded, as generated clients do to rename fields.
      for (const open of this.openings.splice(openings)) this.noteOpening(open);
      this.rewrites += 1;
      return { schema: input.schema, effect: 'opaque' };
    }
    const isUnchanged = changes === this.rewrites + this.strippings && !JSON.stringify(input.schema).includes('"$ref"');
    const effect = isUnchanged ? [] : input.effect;
    if (effect === 'opaque') {
      const isPreprocess = def.in._zod.def.type === 'transform';
      if (!isPreprocess) context.unchecked('the schema after a pipe');
      const { additionalProperties: others, ...inner } = this.behindCode(def.out, at) ?? {};
      // An object before a strict one has dropped the unknown keys.
      const kept =
        others === undefined || (others === false && !isPreprocess)
          ? inner
          : { ...inner, additionalProperties: others };
      return { schema: both(input.schema, kept), effect };
    }
    const output = context.convert(def.out);
    return { schema: both(input.schema, after(effect, output.schema)), effect: then(effect, output.effect) };
  }

  /** Code may throw or add issues, and nobody can know what it hands on. */
  private afterCode(input: JsonSchema, context: ZodContext): Converted {
    context.unchecked(
      isContainer(input) ? 'a transform that may reject its input, and anything after it' : AFTER_TRANSFORM,
    );
    this.rewrites += 1;
    return { schema: input, effect: 'opaque' };
  }

  /** An object that keeps unknown keys is open as a whole. */
  private noteOpening(at: Segment[]): void {
    const isAnyKey = at.at(-1) === ANY_KEY;
    this.unchecked.push({
      at: isAnyKey ? at.slice(0, -1) : at,
      reason: 'what a transform does with a value of any type',
    });
  }

  /** Where the code before it leaves the example as it is, it is taken to leave the provider's values too. */
  private behindCode(zod: core.$ZodType, at: Segment[]): JsonSchema | undefined {
    this.hidesSchemas = true;
    if (this.example === undefined || !takesExample(zod, this.example, at)) return undefined;
    const before = this.unchecked.length;
    try {
      return this.convert(zod, at).schema;
    } catch (error) {
      if (!(error instanceof ImpossibleType)) throw error;
      this.unchecked.length = before;
      return undefined;
    }
  }

  private contextAt(at: Segment[]): ZodContext {
    return {
      convert: (zod, segment) => this.convert(zod, segment === undefined ? at : [...at, segment]),
      convertArm: (zod) => {
        try {
          return this.convert(zod, at);
        } catch (error) {
          if (error instanceof ImpossibleType && error.at.length === at.length) return undefined;
          throw error;
        }
      },
      unchecked: (reason) => this.unchecked.push({ at, reason }),
    };
  }
}
