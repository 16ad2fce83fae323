/// <reference types="node" preserve="true" />
import type { TestRunner } from './verify/as-tests/each-interaction';
import type { VerifyOptions } from './verify/options';
import type { VerificationReport } from './verify/report';

export { defineStates, type StateCatalogue, type StateDefinitions, type StateHandlers } from './core/states/catalogue';
export {
  contract,
  type Contract,
  type InteractionStart,
  type InteractionWithRequest,
  type RunnableInteraction,
  type RunnableMessage,
} from './record/contract';
export type { MockTransport } from './record/mock/transport';
export type { ReceivedMessage } from './record/run-message-test';
export { ContractError, type MockProvider } from './record/run-test';
export type { RequestTemplate, ResponseTemplate } from './record/template/compile-http';
export type { MessageTemplate } from './record/template/compile-message';
export type { SchemaValue } from './record/template/compiled';
export { graphql, jsonString, type GraphQLRequest } from './record/template/documents';
export {
  arrayContaining,
  atLeastLike,
  atLeastOneLike,
  atMostLike,
  boolean,
  constrainedArrayLike,
  contentType,
  date,
  datetime,
  decimal,
  eachKeyLike,
  eachKeyMatches,
  eachLike,
  eachValueMatches,
  equal,
  fromProviderState,
  fromState,
  HTTPResponseStatusClass,
  includes,
  integer,
  like,
  matchStatus,
  nullValue,
  number,
  regex,
  reify,
  string,
  time,
  datetime as timestamp,
  url,
  url2,
  uuid,
  type ArrayContainsMatcher,
  type DateTimeMatcher,
  type Matcher,
  type MaxLikeMatcher,
  type MinLikeMatcher,
  type ProviderStateInjectedValue,
  type RegexMatcher,
  type RulesMatcher,
  type StateValue,
  type StatusCodeMatcher,
} from './record/template/matchers';
export { jsonSchema, schema, type Example } from './record/template/schema';
export {
  email,
  hexadecimal,
  ipv4Address,
  ipv6Address,
  iso8601Date,
  iso8601DateTime,
  iso8601DateTimeWithMillis,
  iso8601Time,
  rfc1123Timestamp,
} from './record/template/text-formats';
export { XmlBuilder, type XmlElement } from './record/template/xml-builder';
export { HandfastError } from './support/errors';
export type { OutgoingRequest, VerifyOptions } from './verify/options';
export {
  withMetadata,
  type MessageProducer,
  type MessageProducers,
  type MessageWithMetadata,
  type ProducerCall,
} from './verify/provider/message-producer';
export type { InteractionResult, VerificationReport } from './verify/report';
export { VerificationError } from './verify/report/verification-error';

// The verifier is loaded when it is called, so that a consumer's tests do not pay for it.

/** Replays pacts against a provider. Rejects with a `VerificationError` unless the run is a success. */
export async function verify(options: VerifyOptions): Promise<VerificationReport> {
  return (await import('./verify/verify')).verify(options);
}

/** Like `verify`, as one Jest or Vitest test for each interaction. Call it where you would call `test`. */
export function verifyEachInteraction(options: VerifyOptions, runner?: TestRunner): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- tests have to be declared synchronously
  const module = require('./verify/as-tests/each-interaction') as typeof import('./verify/as-tests/each-interaction');
  const globals: object = globalThis;
  module.verifyEachInteraction(options, runner ?? globals);
}
