import type { AxiosError, AxiosResponse } from 'axios';
import { z } from 'zod';

export interface Failure {
  code: string;
  message: string;
  /** Whether the cause may pass. Repeat a write only if it is idempotent: the first attempt may have arrived. */
  retriable: boolean;
  /** What is wrong with each field, by its path, such as `items.0.qty`. */
  fields?: Record<string, string>;
}

/** Every failed call rejects with this. It has no `cause`, because axios's errors carry the API key. */
export class ShopError extends Error implements Failure {
  override readonly name = 'ShopError';
  readonly code: string;
  readonly retriable: boolean;
  readonly fields?: Record<string, string>;

  constructor({ code, message, retriable, fields }: Failure) {
    super(message);
    this.code = code;
    this.retriable = retriable;
    this.fields = fields;
  }
}

export const ErrorEnvelope = z.object({
  error: z.object({
    code: z.string(),
    message: z.string(),
    details: z
      .array(z.object({ field: z.string(), message: z.string() }))
      .min(1)
      .optional(),
  }),
});

/** RFC 9457, as a gateway in front of the shop may send it. */
const Problem = z.object({
  type: z.string().default('about:blank'),
  title: z.string().optional(),
  detail: z.string().optional(),
  errors: z
    .array(z.object({ pointer: z.string(), detail: z.string() }))
    .optional()
    .catch(undefined),
});

export function failureOf({ response, code }: AxiosError): Failure {
  if (response && response.status >= 300) return refusalOf(response);
  return code === 'ETIMEDOUT'
    ? { code: 'TIMEOUT', message: 'The shop did not answer in time.', retriable: true }
    : { code: 'NO_CONNECTION', message: 'The shop could not be reached.', retriable: true };
}

function refusalOf({ status, headers, data }: AxiosResponse<unknown>): Failure {
  // All that can be said of a body that we do not understand, such as a proxy's HTML.
  const byStatus: Failure = {
    code: `HTTP_${status}`,
    message: `The request failed with status ${status}.`,
    retriable: status === 408 || status === 429 || status >= 500,
  };

  const envelope = ErrorEnvelope.safeParse(data).data;
  if (envelope) {
    const { code, message, details } = envelope.error;
    const fields = details && Object.fromEntries(details.map((detail) => [detail.field, detail.message]));
    return { ...byStatus, code, message, fields };
  }

  const problem = Problem.safeParse(data).data;
  if (problem && String(headers['content-type']).startsWith('application/problem+json')) {
    const { type, title, detail, errors } = problem;
    const code = type === 'about:blank' ? byStatus.code : type;
    const fields = errors && Object.fromEntries(errors.map((error) => [fieldAt(error.pointer), error.detail]));
    return { ...byStatus, code, message: detail ?? title ?? byStatus.message, fields };
  }

  return byStatus;
}

/** '#/items/0/qty' becomes 'items.0.qty', as the shop would name it. */
function fieldAt(pointer: string): string {
  return pointer.replace(/^#?\//, '').replaceAll('/', '.');
}
