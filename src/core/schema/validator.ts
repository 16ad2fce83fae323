import type { Ajv2020 as Ajv, ErrorObject, SchemaObjCxt, ValidateFunction } from 'ajv/dist/2020';
import type { Json } from '../../support/json';
import { spend } from '../match/budget';
import { UserPattern } from '../match/patterns/user-pattern';
import { formatCheck, toRegExp } from './coded-formats';
import type { CodedFormat, JsonSchema, Pattern } from './json-schema';
import { ownZod } from './own-zod';
import { plainCheck, type Accepts } from './plain-check';
import { applySteps, isStep } from './steps';
import { withTagsFirst } from './unions';

const MAX_CACHED = 1000;

/** Ajv makes an object for each error, so in a larger value only the first is looked for. */
const MAX_VALUES_FOR_ALL_ERRORS = 200_000;

type Mode = 'first' | 'all';

const compilers: Partial<Record<Mode, { ajv: Ajv; cache: Map<string, ValidateFunction> }>> = {};
const validators = new WeakMap<JsonSchema, Validator>();

/** Checks values against a schema, or against a part of it, whose references still point into the whole. */
export class Validator {
  readonly isRecursive: boolean;
  private readonly checks = new WeakMap<JsonSchema, Accepts>();
  private readonly parts = {
    first: new WeakMap<JsonSchema, ValidateFunction>(),
    all: new WeakMap<JsonSchema, ValidateFunction>(),
  };

  private constructor(readonly root: JsonSchema) {
    this.isRecursive = root.$defs !== undefined;
  }

  static of(root: JsonSchema): Validator {
    const validator = validators.get(root) ?? new Validator(root);
    validators.set(root, validator);
    return validator;
  }

  accepts(value: Json, part: JsonSchema = this.root): boolean {
    const check = this.checkOf(part);
    // Through references, a small schema can ask for any amount of work.
    spend(this.isRecursive ? Infinity : 100);
    return check(value);
  }

  errors(value: Json, part: JsonSchema = this.root): ErrorObject[] {
    if (this.accepts(value, part)) return [];
    const validate = this.compiled(part, countValues(value) > MAX_VALUES_FOR_ALL_ERRORS ? 'first' : 'all');
    return validate(value) ? [] : [...(validate.errors ?? [])];
  }

  /** Throws if the schema has a keyword or a value that is not understood. */
  checkOf(part: JsonSchema = this.root): Accepts {
    const check = this.checks.get(part) ?? plainCheck(part) ?? this.compiled(part);
    this.checks.set(part, check);
    return check;
  }

  /** By Ajv, which also says why a value is refused. */
  compiled(part: JsonSchema = this.root, mode: Mode = 'first'): ValidateFunction {
    const validate = this.parts[mode].get(part) ?? compile({ ...part, $defs: this.root.$defs }, mode);
    this.parts[mode].set(part, validate);
    return validate;
  }
}

function countValues(value: Json): number {
  if (typeof value !== 'object' || value === null) return 1;
  return (Object.values(value) as Json[]).reduce<number>((sum, member) => sum + countValues(member), 1);
}

function compile(schema: JsonSchema, mode: Mode): ValidateFunction {
  // Ajv keeps all that it has compiled, so it is replaced along with the cache.
  if ((compilers[mode]?.cache.size ?? 0) >= MAX_CACHED) compilers[mode] = undefined;
  const { ajv, cache } = (compilers[mode] ??= { ajv: createAjv(mode), cache: new Map<string, ValidateFunction>() });
  const text = JSON.stringify(schema);
  const validate = cache.get(text) ?? ajv.compile(schema.$defs === undefined ? schema : withTagsFirst(text, schema));
  // An asynchronous validator answers with a promise, which would read as a yes.
  if ('$async' in validate) throw new Error('"$async" is not allowed');
  cache.set(text, validate);
  return validate;
}

/** Ajv wants `code` only for validators that it writes to files. */
const regExp = Object.assign((source: string, flags: string) => new UserPattern(source, flags), { code: '' });

function createAjv(mode: Mode): Ajv {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- many consumer tests never need it, and it is slow to load
  const { Ajv2020 } = require('ajv/dist/2020') as typeof import('ajv/dist/2020');
  const ajv = new Ajv2020({
    allErrors: mode === 'all',
    verbose: true,
    messages: false,
    ownProperties: true,
    unicodeRegExp: false,
    validateFormats: false,
    strictSchema: true,
    strictTypes: false,
    strictTuples: false,
    allowMatchingProperties: true,
    // Compiling the meta-schema costs more than a whole test. Strict mode refuses unknown keywords without it.
    meta: false,
    validateSchema: false,
    // Deciding whether to inline one takes time that doubles with each level of lists in it.
    inlineRefs: false,
    // Without the loop, Ajv overlooks a required key that is empty.
    loopRequired: 1,
    code: { optimize: false, regExp },
  });
  return ajv
    .removeKeyword('multipleOf')
    .addKeyword({
      keyword: 'multipleOf',
      type: 'number',
      schemaType: 'number',
      compile: multipleCheck,
    })
    .addKeyword({ keyword: 'x-pattern', type: 'string', schemaType: 'object', compile: patternCheck })
    .addKeyword({
      keyword: 'x-format',
      type: 'string',
      schemaType: 'object',
      compile: (format: CodedFormat) => formatCheck(format),
    })
    .addKeyword({ keyword: 'x-after', schemaType: 'object', compile: afterCheck })
    .addKeyword({ keyword: 'x-catch', schemaType: 'object' });
}

/** Plain division says that 0.3 is no multiple of 0.1. */
function multipleCheck(step: number): (value: number) => boolean {
  const { util } = ownZod();
  return (value) => util.floatSafeRemainder(value, step) === 0;
}

function patternCheck(pattern: Pattern): (text: string) => boolean {
  if (typeof pattern.source !== 'string') throw new Error('"x-pattern" has no source');
  const regex = toRegExp(pattern);
  return (text) => text.search(regex) !== -1;
}

function afterCheck(
  { steps, schema }: NonNullable<JsonSchema['x-after']>,
  _parent: unknown,
  context: SchemaObjCxt,
): (value: Json) => boolean {
  if (!steps.every(isStep) || typeof schema !== 'object') throw new Error('"x-after" has an unknown step or no schema');
  const whole = Validator.of(context.schemaEnv.root.schema as JsonSchema);
  return (value) => {
    const result = applySteps(steps, value);
    return result !== undefined && whole.accepts(result, schema);
  };
}
