import { z } from 'zod';

const statusOfCode = {
  MALFORMED_REQUEST: 400,
  INVALID_PARAMETER: 400,
  INVALID_CURSOR: 400,
  UNAUTHENTICATED: 401,
  PAYMENT_DECLINED: 402,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  EMAIL_TAKEN: 409,
  IDEMPOTENCY_KEY_REUSED: 409,
  ORDER_ALREADY_PAID: 409,
  ORDER_CANCELLED: 409,
  PAYMENT_PENDING: 409,
  PAYLOAD_TOO_LARGE: 413,
  VALIDATION_FAILED: 422,
  RATE_LIMITED: 429,
  INTERNAL_ERROR: 500,
  PAYMENT_UNCONFIRMED: 503,
} as const;

const FieldProblem = z.object({ field: z.string(), message: z.string() });
export type FieldProblem = z.infer<typeof FieldProblem>;

export const ErrorEnvelope = z.object({
  error: z.object({
    code: z.string(),
    message: z.string(),
    status: z.int(),
    trace_id: z.string(),
    details: z.array(FieldProblem).min(1).optional(),
    retry_after: z.int().optional(),
  }),
});

/** A refusal that is meant for the client. Anything else that is thrown becomes a bare 500. */
export class ApiError extends Error {
  readonly status: number;

  constructor(
    readonly code: keyof typeof statusOfCode,
    message: string,
    readonly extras: { details?: FieldProblem[]; retryAfterSeconds?: number; cause?: unknown } = {},
  ) {
    super(message);
    this.status = statusOfCode[code];
  }
}

export function notFound(thing: string): never {
  throw new ApiError('NOT_FOUND', `There is no such ${thing}.`);
}

export function invalidFields(details: FieldProblem[]): ApiError {
  return new ApiError('VALIDATION_FAILED', 'Some fields are not valid.', { details });
}
