/* eslint-disable @typescript-eslint/unbound-method -- methods are passed only to mark where a stack trace starts */
import { CallSite, pointingAtCaller } from '../../record/call-site';
import { checkDescription, type Described } from '../../record/plan';
import { runMessageTest } from '../../record/run-message-test';
import { withPlainNumbers } from '../../support/json';
import { ConfigurationError } from './errors';
import { MessageBuilder, toMessage, type MessageDraft } from './message-builder';
import { destinationOf, stateOf, type Destination } from './translate';
import type {
  AnyJson,
  ConcreteMessage,
  Message,
  MessageConsumer,
  MessageConsumerOptions,
  Metadata,
  ProviderState,
} from './types';

export class MessageConsumerPact {
  private readonly destination: Destination;
  private described: Described = { description: '', states: [] };
  private draft: MessageDraft = {};
  private declaredAt: CallSite[] = [];

  constructor(options: MessageConsumerOptions) {
    this.destination = destinationOf(options, options.spec, 3);
  }

  given(state: string | ProviderState): this {
    if (state)
      this.described.states.push(typeof state === 'string' ? stateOf(state) : stateOf(state.name, state.params));
    return this;
  }

  expectsToReceive(description: string): this {
    if (!description) throw new ConfigurationError('A message needs a description.');
    this.described.description = description;
    this.declaredAt.push(new CallSite(this.expectsToReceive));
    return this;
  }

  withContent(content: unknown): this {
    if (content === undefined || content === '' || JSON.stringify(content) === '{}')
      throw new ConfigurationError('The content of a message must be JSON that is not empty.');
    new MessageBuilder(this.draft).withJSONContent(content);
    return this;
  }

  withTextContent(contents: string, contentType: string): this {
    Object.assign(this.draft, { contents, contentType });
    return this;
  }

  withBinaryContent(content: Buffer, contentType: string): this {
    new MessageBuilder(this.draft).withContent(contentType, content);
    return this;
  }

  withMetadata(metadata: Metadata): this {
    new MessageBuilder(this.draft).withMetadata(metadata);
    return this;
  }

  json(): Message {
    const { description, states } = this.described;
    const providerStates = states.map(
      ({ name, params }) => ({ name, params: withPlainNumbers(params) }) as ProviderState,
    );
    return { description, providerStates, contents: this.draft.contents, metadata: this.draft.metadata };
  }

  async verify(handler: MessageConsumer): Promise<unknown> {
    const [{ described, draft, declaredAt }, written] = [this, this.json()];
    [this.described, this.draft, this.declaredAt] = [{ description: '', states: [] }, {}, []];
    checkDescription(described.description);
    const message = pointingAtCaller(this.verify, () => toMessage(draft));
    return runMessageTest(
      { ...this.destination, ...described, message },
      ({ contents, metadata }) =>
        handler({ ...written, contents, metadata: { contentType: draft.contentType, ...metadata } } as ConcreteMessage),
      new CallSite(this.verify),
      declaredAt,
    );
  }
}

export function synchronousBodyHandler<R, Body extends AnyJson | Buffer = AnyJson | Buffer>(
  handler: (body: Body) => R,
): MessageConsumer {
  return ({ contents }) => new Promise((resolve) => resolve(handler(contents as Body)));
}

export const asynchronousBodyHandler: <R, Body extends AnyJson | Buffer = AnyJson | Buffer>(
  handler: (body: Body) => Promise<R>,
) => MessageConsumer = synchronousBodyHandler;
