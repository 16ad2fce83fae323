/** What a test is about to prove, and how that becomes an interaction of a pact. */
import type { HttpInteraction, MessageInteraction, ProviderState } from '../core/pact/model';
import type { Specification } from '../core/pact/write';
import { commentsWith } from '../core/schema/layer';
import { codedError } from '../support/errors';
import type { JsonObject } from '../support/json';
import type { MockTransport } from './mock/transport';
import type { CompiledRequest, CompiledResponse } from './template/compile-http';
import type { CompiledMessage } from './template/compile-message';

export interface Parties {
  consumer: string;
  provider: string;
}

/** Tests in pact-js's style say where their pact goes, and write it themselves unless something is recording. */
export interface PactFile {
  dir: string;
  spec: Specification;
  /** The test itself named the specification, so a `schema()` does not raise it to V4. */
  isSpecFixed?: boolean;
  /** What an earlier run left in the file is dropped. */
  overwrites?: boolean;
}

export interface Described {
  description: string;
  states: ProviderState[];
  pending?: boolean;
  comments?: JsonObject;
}

export interface PlannedInteraction extends Parties, Described {
  expected: CompiledRequest;
  answer: CompiledResponse;
  /** How often the request must and may come. Default: once. */
  times?: { min: number; max: number };
  /** The transport of a run's first interaction carries all the requests of that run. */
  mock?: MockTransport;
  /** It was watched in an ordinary test, which the source does not show to be a contract test. */
  isObserved?: boolean;
  file?: PactFile;
}

export interface PlannedMessage extends Parties, Described {
  /** What the consumer sends first, in request-and-reply. */
  request?: CompiledMessage;
  message: CompiledMessage;
  file?: PactFile;
}

export type Plan = PlannedInteraction | PlannedMessage;

export function toHttpInteraction(plan: Omit<PlannedInteraction, keyof Parties>): HttpInteraction {
  const { expected, answer } = plan;
  const layer = commentsWith({ path: expected.pathTemplate, request: expected.checks, response: answer.checks });
  return { kind: 'http', ...described(plan, layer), request: expected.request, response: answer.response };
}

export function toInteraction(plan: Plan): HttpInteraction | MessageInteraction {
  if ('expected' in plan) return toHttpInteraction(plan);
  const { request, message } = plan;
  const layer = commentsWith({ request: request?.checks, response: message.checks });
  return { kind: 'message', ...described(plan, layer), request: request?.expected, messages: [message.expected] };
}

function described({ description, states, pending, comments }: Described, layer: JsonObject | undefined): Described {
  return { description, states, ...(pending && { pending }), comments: comments ? { ...comments, ...layer } : layer };
}

const MAX_NAME_LENGTH = 100;

export function checkParties({ consumer, provider }: Parties): Parties {
  for (const [role, name] of Object.entries<unknown>({ consumer, provider })) {
    if (typeof name === 'string' && name.trim() !== '' && name.length <= MAX_NAME_LENGTH && !/\p{Cc}/u.test(name))
      continue;
    throw codedError(
      'invalid-contract',
      `The ${role} needs a name: one line of at most ${MAX_NAME_LENGTH} characters.`,
    );
  }
  return { consumer, provider };
}

export function checkDescription(description: unknown): string {
  if (typeof description === 'string' && description.trim() !== '') return description;
  throw codedError('invalid-contract', 'An interaction needs a description.');
}
