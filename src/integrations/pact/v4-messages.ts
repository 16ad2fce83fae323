/* eslint-disable @typescript-eslint/unbound-method -- methods are passed only to mark where a stack trace starts */
import { CallSite } from '../../record/call-site';
import { checkDescription, type PlannedMessage } from '../../record/plan';
import { runMessageTest } from '../../record/run-message-test';
import type { CompiledMessage } from '../../record/template/compile-message';
import { MessageBuilder, toMessage, type MessageDraft } from './message-builder';
import type { Destination } from './translate';
import type { AnyJson, Metadata } from './types';
import { InteractionStart } from './v4-interaction-start';

export interface MessageContents {
  content: AnyJson | Buffer;
}

export interface AsynchronousMessage {
  contents: MessageContents;
  metadata: Metadata;
}

/** Its contents are bytes, whatever their type. */
export interface SynchronousMessage {
  Request: MessageContents;
  Response: MessageContents[];
}

export type MessageBuilderFunc = (builder: MessageBuilder) => void;

function built(build: MessageBuilderFunc, isRequest?: boolean): CompiledMessage {
  const draft: MessageDraft = {};
  build(new MessageBuilder(draft));
  return toMessage(draft, isRequest);
}

export class UnconfiguredAsynchronousMessage extends InteractionStart {
  constructor(private readonly destination: Destination) {
    super();
  }

  expectsToReceive(description: string, build: MessageBuilderFunc): AsynchronousMessageWithContent {
    const described = { ...this.described, description: checkDescription(description) };
    return new AsynchronousMessageWithContent(
      { ...this.destination, ...described, message: built(build) },
      new CallSite(this.expectsToReceive),
    );
  }
}

export class AsynchronousMessageWithContent {
  constructor(
    private readonly plan: PlannedMessage,
    private readonly declaredAt: CallSite,
  ) {}

  executeTest<T>(test: (message: AsynchronousMessage) => Promise<T> | T): Promise<T | undefined> {
    return runMessageTest(
      this.plan,
      ({ contents, metadata }) => test({ contents: { content: contents as AnyJson }, metadata: metadata as Metadata }),
      new CallSite(this.executeTest),
      [this.declaredAt],
    );
  }
}

export class UnconfiguredSynchronousMessage extends InteractionStart {
  constructor(
    private readonly destination: Destination,
    description: string,
  ) {
    super();
    this.described.description = checkDescription(description);
  }

  withRequest(build: MessageBuilderFunc): SynchronousMessageWithRequest {
    return new SynchronousMessageWithRequest({ ...this.destination, ...this.described, request: built(build, true) });
  }
}

export class SynchronousMessageWithRequest {
  constructor(private readonly asked: Omit<PlannedMessage, 'message'>) {}

  withResponse(build: MessageBuilderFunc): SynchronousMessageWithResponse {
    return new SynchronousMessageWithResponse({ ...this.asked, message: built(build) });
  }
}

export class SynchronousMessageWithResponse {
  constructor(private readonly plan: PlannedMessage) {}

  executeTest<T>(test: (message: SynchronousMessage) => Promise<T> | T): Promise<T | undefined> {
    const content = Buffer.from(this.plan.request?.example.contents.bytes ?? []);
    return runMessageTest(
      this.plan,
      ({ bytes }) => test({ Request: { content }, Response: [{ content: bytes }] }),
      new CallSite(this.executeTest),
    );
  }
}

/** It takes the message of an `executeTest`, or one of V3's. */
export type V4MessageConsumer = (message: { contents: unknown }) => Promise<unknown>;

export function v4SynchronousBodyHandler<R>(handler: (body: AnyJson | Buffer) => R): V4MessageConsumer {
  return ({ contents }) => new Promise((resolve) => resolve(handler((contents as MessageContents).content)));
}

export const v4AsynchronousBodyHandler: <R>(handler: (body: AnyJson | Buffer) => Promise<R>) => V4MessageConsumer =
  v4SynchronousBodyHandler;
