import type { Request } from 'express';
import { z } from 'zod';
import { ApiError, invalidFields, type FieldProblem } from './api-error';

export const PositiveIntegerText = z
  .string()
  .regex(/^[1-9]\d{0,14}$/, 'Expected a positive whole number')
  .transform(Number);

export const IdParams = z.strictObject({ id: PositiveIntegerText });
export const NoQuery = z.strictObject({});

/** Checks path parameters, a query or headers. A bad one is a 400. */
export function parseParameters<T>(schema: z.ZodType<T>, parameters: unknown): T {
  const result = schema.safeParse(parameters);
  if (result.success) return result.data;
  throw new ApiError('INVALID_PARAMETER', 'Some parameters are not valid.', { details: fieldProblems(result.error) });
}

/** The id of a route such as /users/:id, which takes no query. */
export function parseId(request: Request): number {
  parseParameters(NoQuery, request.query);
  return parseParameters(IdParams, request.params).id;
}

/** The body of a route that takes no query. Well-formed JSON with bad fields is a 422. */
export function parseBody<T>(schema: z.ZodType<T>, request: Request): T {
  parseParameters(NoQuery, request.query);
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
