import { UserPattern } from '../../../../core/match/patterns/user-pattern';
import { DEFINITIONS, type JsonSchema } from '../../../../core/schema/json-schema';
import { describe } from '../../../../core/schema/mismatches';
import { Validator } from '../../../../core/schema/validator';
import { isObject, own, withPlainNumbers, type Json } from '../../../../support/json';
import { EXACT } from './rule-words';

const MAX_REFERENCES = 20;

/** What a consumer's schema asks of one value of its example. */
export class SchemaView {
  /** All of these hold. Of a union, only the arm that the example shows is here. */
  private readonly parts: JsonSchema[];

  constructor(
    private readonly root: JsonSchema,
    private readonly example: Json | undefined,
    schemas: JsonSchema[] = [root],
  ) {
    this.parts = schemas.flatMap((schema) => this.flatten(schema, MAX_REFERENCES));
  }

  child(key: string | number, example: Json | undefined): SchemaView {
    const schemas = this.parts.flatMap(({ properties, patternProperties = {}, additionalProperties, ...list }) => {
      if (typeof key === 'number') return list.prefixItems?.[key] ?? list.items ?? [];
      const byPattern = Object.entries(patternProperties).find(([pattern]) => new UserPattern(pattern).test(key))?.[1];
      return own(properties, key) ?? byPattern ?? (additionalProperties || []);
    });
    return new SchemaView(this.root, example, schemas);
  }

  /** For a field of a form, as the schema's own example has it. */
  field(name: string): SchemaView {
    return this.child(name, isObject(this.example) ? own(this.example, name) : undefined);
  }

  /** A field's schema is for its one value, or for the list of them. */
  ofValue(index: number): SchemaView {
    return Array.isArray(this.example) ? this.child(index, this.example[index]) : this;
  }

  /** The fields that the schema reads and the example does not show. */
  absentFields(): [name: string, words: string][] {
    const { example } = this;
    if (!isObject(example)) return [];
    const names = new Set(this.parts.flatMap(({ properties = {} }) => Object.keys(properties)));
    return [...names]
      .filter((name) => !Object.hasOwn(example, name))
      .map((name) => [name, `optional: ${this.child(name, undefined).words() ?? 'an object'}`]);
  }

  /** Undefined for an object of which there is no more to say than its fields do. */
  words(): string | undefined {
    const { example, parts } = this;
    if (example === null) return 'null';
    if (Array.isArray(example) && example.length === 0) return 'an empty list';
    const limits = [...new Set([...(Array.isArray(example) ? ['not empty'] : []), ...parts.flatMap(limitsOf)])];
    if (isObject(example)) return limits.join(', ') || undefined;
    const telling = parts.find((part) => part.enum) ?? parts.find((part) => part.format ?? part.type) ?? parts[0] ?? {};
    if (telling.enum?.length === 1 && example !== undefined) return EXACT;
    const kind = describe(telling).replace(/^a value$/, 'any value');
    return [kind, ...limits].join(', ');
  }

  private flatten(schema: JsonSchema, depth: number): JsonSchema[] {
    if (depth === 0) return [];
    const { $ref, allOf = [], anyOf, oneOf } = schema;
    const { root, example } = this;
    const target = $ref === undefined ? undefined : own(root.$defs, $ref.slice(DEFINITIONS.length));
    const shown = (arm: JsonSchema): boolean =>
      example !== undefined && Validator.of(root).accepts(withPlainNumbers(example), arm);
    const inner = [target, ...allOf, anyOf?.find(shown), oneOf?.find(shown)];
    return [schema, ...inner.flatMap((part) => (part === undefined ? [] : this.flatten(part, depth - 1)))];
  }
}

function limitsOf(schema: JsonSchema): string[] {
  const { format, pattern, 'x-pattern': flagged, 'x-after': converted } = schema;
  // zod bounds every integer by what JavaScript can hold, which says nothing to a reader.
  const limit = (words: string, bound: number | undefined): string | false =>
    bound !== undefined && Math.abs(bound) !== Number.MAX_SAFE_INTEGER && words.replace('#', String(bound));
  return [
    limit('at least #', schema.minimum),
    limit('more than #', schema.exclusiveMinimum),
    limit('at most #', schema.maximum),
    limit('less than #', schema.exclusiveMaximum),
    limit('a multiple of #', schema.multipleOf),
    limit(schema.minLength === 1 ? 'not empty' : 'at least # characters', schema.minLength),
    limit('at most # characters', schema.maxLength),
    limit(schema.minItems === 1 ? 'not empty' : 'at least # items', schema.minItems),
    limit('at most # items', schema.maxItems),
    format === undefined && pattern !== undefined && `matching /${pattern}/`,
    format === undefined && flagged !== undefined && `matching /${flagged.source}/${flagged.flags}`,
    schema.additionalProperties === false && 'no other fields',
    converted !== undefined && [`read as ${converted.steps.join(', ')}`, ...limitsOf(converted.schema)].join(', '),
  ].filter((words) => words !== false);
}
