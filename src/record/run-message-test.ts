import { bodyKind } from '../core/pact/body';
import type { MessageInteraction, ProviderState } from '../core/pact/model';
import { commentsWith } from '../core/schema/layer';
import { toText } from '../support/bytes';
import { withPlainNumbers, type JsonObject } from '../support/json';
import type { CallSite } from './call-site';
import { recordIfPassing } from './output/test-log';
import type { CompiledMessage } from './template/compile-message';
import type { SchemaValue } from './template/compiled';
import type { Matcher } from './template/matchers';

export interface PlannedMessage {
  consumer: string;
  provider: string;
  description: string;
  states: ProviderState[];
  message: CompiledMessage;
}

/** A message as it arrives. */
export interface ReceivedMessage<Contents = unknown, Metadata = Record<string, unknown>> {
  /** Parsed if it is JSON, a string if it is text, and otherwise the bytes. */
  contents: Contents;
  /** The contents as they travel, as for checking a signature. */
  bytes: Buffer;
  metadata: Metadata;
}

/** The type of a template's example once it has travelled. For a `schema()`, that is the schema's input type. */
export type Received<T> =
  T extends SchemaValue<infer Input>
    ? Input
    : T extends Matcher<infer Example>
      ? Received<Example>
      : T extends Uint8Array
        ? Buffer
        : T extends Date
          ? string
          : T extends bigint
            ? number
            : T extends object
              ? { -readonly [Key in keyof T]: Received<T[Key]> }
              : T;

export function runMessageTest<T>(
  plan: PlannedMessage,
  handler: (message: ReceivedMessage) => T | Promise<T>,
  site: CallSite,
): Promise<T> {
  return recordIfPassing(site, [{ ...plan, interaction: toInteraction(plan) }], () =>
    handler(asReceived(plan.message)),
  );
}

/** All of it is a copy, so that a handler cannot change what is recorded. */
function asReceived({ example, isBinary }: CompiledMessage): ReceivedMessage {
  const { bytes } = example.contents;
  const isJson = bodyKind({ headers: {}, body: example.contents }) === 'json';
  const decoded = (): unknown => (isJson ? JSON.parse(toText(bytes)) : toText(bytes));
  return {
    contents: isBinary ? Buffer.from(bytes) : decoded(),
    bytes: Buffer.from(bytes),
    metadata: withPlainNumbers(example.metadata) as JsonObject,
  };
}

function toInteraction({ description, states, message: { expected, checks } }: PlannedMessage): MessageInteraction {
  return { kind: 'message', description, states, messages: [expected], comments: commentsWith({ response: checks }) };
}
