/* eslint-disable @typescript-eslint/no-explicit-any -- only the producer knows what its states and requests hold */

/** What a producer is told of the message to make. */
export interface ProducerCall {
  description: string;
  /** The names of its states, which are set up. */
  states: string[];
  /** The states' parameters, and what their handlers returned. */
  values: Record<string, any>;
  /** For request-and-reply. Its contents are parsed if they are JSON, a string if they are text, and otherwise bytes. */
  request?: { contents: any; bytes: Buffer; metadata: Record<string, any> };

  /** As pact-js gives the states. */
  providerStates: { name: string; params: Record<string, any> }[];
  /** As pact-js gives the request's contents. */
  content?: any;
  /** As pact-js gives the request's metadata. */
  metadata?: Record<string, any>;
}

/** Returns the contents (a JSON value, a string or bytes) or `withMetadata(…)`, and for several replies a list of those. */
export type MessageProducer = (call: ProducerCall) => unknown;

/** By the descriptions of their messages. */
export type MessageProducers = Record<string, MessageProducer>;

/** The form that pact-js's `providerWithMetadata` gives, so each tool takes the other's. */
export interface MessageWithMetadata {
  __pactMessageMetadata: object;
  message: unknown;
}

/** What a producer returns for a message that has metadata, such as headers or a topic. */
export function withMetadata(contents: unknown, metadata: object): MessageWithMetadata {
  return { __pactMessageMetadata: metadata, message: contents };
}
