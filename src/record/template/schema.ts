import type { $ZodType, input } from 'zod/v4/core';
import { fromZod } from '../../core/schema/from-zod';
import type { JsonSchema } from '../../core/schema/json-schema';
import { schemaProblems } from '../../core/schema/problems';
import { isAsyncError, parseWith } from '../../core/schema/user-schema';
import { Validator } from '../../core/schema/validator';
import { isZod3, isZod4 } from '../../core/schema/zod-version';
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
 * A value that the zod schema accepts and that shows the example's shape:
 * the same fields, nulls, union arms and empty lists.
 */
export function schema<S extends $ZodType>(zodSchema: S, example: NoInfer<Example<input<S>>>): SchemaValue<input<S>> {
  return pointingAtCaller(schema, () => {
    if (!isZod4(zodSchema)) {
      const advice = isZod3(zodSchema) ? "This one is from zod 3. Upgrade zod, or import { z } from 'zod/v4'." : '';
      throw codedError('not-zod-4', `schema() takes a zod 4 schema as its first argument. ${advice}`.trim());
    }
    const written = compileValue(example, { root: 'example', medium: 'json', side: 'request', isExample: true });
    const plain = withPlainNumbers(written.example);
    const carried = fromZod(zodSchema, plain);
    const wasParsed = checkWithZod(zodSchema, plain);
    if (!wasParsed || carried.mayBeStricter) checkAsCarried(carried.schema, plain);
    return { [BOUND_BY]: carried, example };
  });
}

/** False if the schema has an asynchronous part, which cannot be waited for here. */
function checkWithZod(zodSchema: $ZodType, example: Json): boolean {
  try {
    // zod hands some values on as they are, and a transform or `readonly` could then change the example.
    const issues = parseWith(zodSchema, withPlainNumbers(example)).error?.issues ?? [];
    const lines = issues.map(
      ({ path, message }) => `${formatPath(path.filter((key) => typeof key !== 'symbol'))}: ${message}`,
    );
    if (lines.length > 0) throw invalidExample(lines);
    return true;
  } catch (error) {
    if (isAsyncError(error)) return false;
    throw error;
  }
}

/** Otherwise the provider would be the first to learn that the pact's schema rejects the pact's example. */
function checkAsCarried(carried: JsonSchema, example: Json): void {
  const [problem] = schemaProblems(Validator.of(carried), example);
  if (problem === undefined) return;
  throw invalidExample([`${formatPath(problem.at)}: expected ${problem.expected}`], 'as a pact carries it');
}

function invalidExample(lines: string[], how?: string): HandfastError {
  const head = `The example does not satisfy its schema${how ? `, ${how}` : ''}:`;
  return codedError('invalid-example', [head, ...lines].join('\n  '));
}
