import { fromJsonSchema } from '../../core/schema/from-others/json-schema';
import type { InputOf } from '../../core/schema/input-type';
import type { JsonSchema } from '../../core/schema/json-schema';
import { schemaMismatches } from '../../core/schema/mismatches';
import { carrySchema, parseWith, pathOfIssue } from '../../core/schema/user-schema';
import { Validator } from '../../core/schema/validator';
import { codedError, HandfastError } from '../../support/errors';
import { withPlainNumbers, type Json } from '../../support/json';
import { formatPath } from '../../support/json-path';
import { pointingAtCaller } from '../call-site';
import { compileValue } from './compile-value';
import { BOUND_BY, type SchemaValue } from './compiled';
import type { Matcher } from './matchers';

/** A value of the type, in which any part may be a Pact matcher around such a value. */
export type Example<T> = T | Matcher<Example<T>> | Parts<T>;

/** A list is spelt out because the compiler maps over one at once, which for a recursive type never ends. */
type Parts<T> = T extends readonly (infer Item)[]
  ? Item[] extends T
    ? readonly Example<Item>[]
    : Members<T>
  : T extends object
    ? Members<T>
    : never;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- an interface fits an index signature of any, but not of unknown
type Members<T> = { readonly [Key in keyof T]: unknown extends T[Key] ? any : Example<T[Key]> };

/**
 * A value that the schema accepts and that shows the example's shape: the same fields, nulls, union arms and empty
 * lists. The schema may be from zod 3 or 4, Valibot, ArkType, TypeBox or any Standard Schema that gives JSON Schema.
 */
export function schema<S extends object>(anySchema: S, example: NoInfer<Example<InputOf<S>>>): SchemaValue<InputOf<S>> {
  return pointingAtCaller(schema, () => {
    const plain = plainOf(example);
    const carried = carrySchema(anySchema, plain);
    // Parsers hand some values on as they are, and a transform could then change the example.
    const parsed = parseWith(anySchema, withPlainNumbers(plain));
    if (parsed?.issues)
      throw invalidExample(parsed.issues.map((issue) => `${formatPath(pathOfIssue(issue))}: ${issue.message}`));
    if (parsed === undefined || carried.mayBeStricter) checkAsCarried(carried.schema, plain);
    return { [BOUND_BY]: carried, example };
  });
}

/** Like `schema`, for a JSON Schema, such as one from an OpenAPI document. `T` is the type of its values. */
export function jsonSchema<T = unknown>(written: object, example: NoInfer<Example<T>>): SchemaValue<T> {
  return pointingAtCaller(jsonSchema, () => {
    const carried = fromJsonSchema(written);
    checkAsCarried(carried.schema, plainOf(example));
    return { [BOUND_BY]: carried, example };
  });
}

function plainOf(example: unknown): Json {
  return withPlainNumbers(
    compileValue(example, { root: 'example', medium: 'json', side: 'request', isExample: true }).example,
  );
}

/** Otherwise the provider would be the first to learn that the pact's schema rejects the pact's example. */
function checkAsCarried(carried: JsonSchema, example: Json): void {
  const [mismatch] = schemaMismatches(Validator.of(carried), example);
  if (mismatch === undefined) return;
  throw invalidExample([`${formatPath(mismatch.at)}: expected ${mismatch.expected}`], 'as a pact carries it');
}

function invalidExample(lines: string[], how?: string): HandfastError {
  const head = `The example does not satisfy its schema${how ? `, ${how}` : ''}:`;
  return codedError('invalid-example', [head, ...lines].join('\n  '));
}
