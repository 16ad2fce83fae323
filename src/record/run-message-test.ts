import { bodyKind } from '../core/pact/body';
import { toText } from '../support/bytes';
import { withPlainNumbers, type JsonObject } from '../support/json';
import type { CallSite } from './call-site';
import { recordIfPassing } from './output/test-log';
import type { PlannedMessage } from './plan';
import type { CompiledMessage } from './template/compile-message';
import type { SchemaValue } from './template/compiled';
import type { Matcher } from './template/matchers';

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
  declaredAt: CallSite[] = [],
): Promise<T> {
  return recordIfPassing([site, ...declaredAt], [plan], () => handler(asReceived(plan.message)));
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
