import type { Request } from 'express';
import { z } from 'zod';
import { ApiError, invalidFields, type FieldProblem } from './api-error';

export const PositiveIntegerText = z
  .string()
  .regex(/^[1-9]\d{0,14}$/, 'Expected a positive whole number')
  .transform(Number);

/** The database driver would cut text short at a NUL. */
export const StorableText = z.string().regex(/^[^\0]*$/, 'Expected text without NUL characters');

const IdParams = z.strictObject({ id: PositiveIntegerText });
const Nothing = z.strictObject({});

/** Checks path parameters, a query or headers. A bad one is a 400. */
export function parseParameters<T>(schema: z.ZodType<T>, parameters: unknown): T {
  const result = schema.safeParse(parameters);
  if (result.success) return result.data;
  throw new ApiError('INVALID_PARAMETER', 'Some parameters are not valid.', { details: fieldProblems(result.error) });
}

/** The id of a route such as /users/:id, which takes no query and no body. */
export function parseId(request: Request): number {
  return parseIdAndBody(Nothing, request).id;
}

/** The same for a route whose body may be left out. */
export function parseIdAndBody<T>(schema: z.ZodType<T>, request: Request): { id: number; body?: T } {
  const body = request.body === undefined ? undefined : parseBody(schema, request);
  parseParameters(Nothing, request.query);
  return { id: parseParameters(IdParams, request.params).id, body };
}

/** The body of a route that takes no query. Well-formed JSON with bad fields is a 422. */
export function parseBody<T>(schema: z.ZodType<T>, request: Request): T {
  parseParameters(Nothing, request.query);
  if (request.body === undefined) throw new ApiError('MALFORMED_REQUEST', 'Send a body of type application/json.');
  const result = schema.safeParse(request.body);
  if (result.success) return result.data;
  throw invalidFields(fieldProblems(result.error));
}

function fieldProblems(error: z.ZodError): FieldProblem[] {
  return error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => ({ field: [...issue.path, key].join('.'), message: 'Unknown field' }))
      : { field: issue.path.join('.'), message: issue.message },
  );
}
