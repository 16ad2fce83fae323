import assert from 'node:assert/strict';
import { generatedMessage } from '../../../../src/core/generate';
import { readInteraction } from '../../../../src/core/pact/read';
import type { InteractionStart } from '../../../../src/record/contract';
import type { ReceivedMessage } from '../../../../src/record/run-message-test';
import { toText } from '../../../../src/support/bytes';
import { realChance } from '../../../../src/support/chance';
import { messageOf } from '../../../../src/support/errors';
import { mapValues, type JsonObject } from '../../../../src/support/json';
import { send } from '../../loopback';
import { objectAt } from '../../verifier/example-message';
import { metadataValue } from '../fixtures';
import { assertKind } from '../generated-values';
import { messageJson } from '../pact-json';
import { changedPart, metadataOf, onTheWire, paramsOf, PLAIN, type Part } from '../parts';
import { earlier, NotOffered, type Steps } from '../world';

/** A consumer's test, written with the public builder. */
export const builderSteps: Steps = ({ recorder, fixtures }) => {
  const drafts: { isMessage: boolean; builder: InteractionStart }[] = [];
  let message: Part = { headers: [] };
  let handled: ReceivedMessage | undefined;
  let outcome: PromiseSettledResult<unknown> | undefined;

  const draft = (): (typeof drafts)[number] => earlier(drafts.at(-1), 'interaction');
  const received = (): ReceivedMessage => earlier(handled, 'received message');
  const start = (): InteractionStart =>
    recorder.contract({ consumer: 'consumer', provider: 'provider' }).interaction(`interaction ${drafts.length + 1}`);
  const setBody = (body: string): Part => (message = changedPart(message, { body }, fixtures));
  const runMessage = (builder: InteractionStart, failure = ''): Promise<void> =>
    builder.message(templateOf(message)).run((given) => {
      handled = given;
      if (failure) throw new Error(failure);
    });
  const runHttp = (builder: InteractionStart): Promise<unknown> =>
    builder
      .request({ method: 'GET', path: '/' })
      .response({ status: 200 })
      .run(({ url }) => send(url, onTheWire(PLAIN.request)));
  const notOffered = (): never => {
    assert.deepEqual(
      Object.keys(start()),
      ['given', 'request', 'message'],
      'The builder has grown. It may offer this now.',
    );
    throw new NotOffered('The builder does not offer it.');
  };
  return [
    [
      /an? (|HTTP |message )(?:integration|interaction) is being defined for a consumer test/,
      (_, kind) => drafts.push({ isMessage: kind === 'message ', builder: start() }),
    ],
    [/a synchronous message interaction is being defined for a consumer test/, notOffered],
    [/a key of ".+" is specified for the (?:HTTP|message) interaction/, notOffered],
    [/the (?:HTTP|message) interaction is marked as pending/, notOffered],
    [/a comment ".+" is added to the (?:HTTP|message) interaction/, notOffered],
    [
      /a provider state "(.+)" (?:for the message )?is specified(?: with the following data:)?/,
      ({ rows }, name) => (draft().builder = draft().builder.given(name, paramsOf(rows))),
    ],
    [/a message is defined/, () => setBody('JSON: {"any":"thing"}')],
    [/the message payload contains the "(\w+)" JSON document/, (_, name) => setBody(`file: ${name}.json`)],
    [/the message contains the following metadata:/, ({ rows }) => (message.metadata = metadataOf(rows))],
    [
      /the message is configured with the following:/,
      ({ rows: [row = {}] }) => (message = changedPart(message, row, fixtures)),
    ],
    [
      /the Pact file for the test is generated/,
      async () => {
        for (const { isMessage, builder } of drafts) await (isMessage ? runMessage(builder) : runHttp(builder));
      },
    ],
    [
      /the message is (?:successfully processed|NOT successfully processed with a "(.+)" exception)/,
      async (_, failure) => ([outcome] = await Promise.allSettled([runMessage(draft().builder, failure)])),
    ],
    [/the consumer test will have passed/, () => assert.deepEqual(outcome, { status: 'fulfilled', value: undefined })],
    [/the consumer test will have failed/, () => assert.equal(outcome?.status, 'rejected')],
    [
      /the consumer test error will be "(.+)"/,
      (_, text) => assert.equal(outcome?.status === 'rejected' && messageOf(outcome.reason), text),
    ],
    [
      /the received message payload will contain the "(\w+)" JSON document/,
      (_, name) => assert.deepEqual(received().contents, fixtures.object(`${name}.json`)),
    ],
    [
      /the received message content type will be "(.+)"/,
      (_, type) => assert.equal(received().metadata.contentType, type),
    ],
    [
      /the received message metadata will contain "(\w+)" == "(.+)"/,
      (_, key, value) => assert.deepEqual(received().metadata[key], metadataValue(value)),
    ],
    // These two stand in for the suite's own steps. See exceptions.ts.
    [
      /the handler gets the example, and the generator makes an? "(.+)" at "\$\.(\w+)"/,
      (_, kind, key) => {
        assert.deepEqual(received().contents, jsonIn(message.bytes));
        assertKind(generated(message).contents[key], kind);
      },
    ],
    [
      /the handler gets the example, and the generator makes an? "(.+)" in the metadata "(\w+)"/,
      (_, kind, key) => {
        assert.deepEqual(received().metadata, message.metadata);
        assertKind(generated(message).metadata[key], kind);
      },
    ],
  ];
};

function jsonIn(bytes: Uint8Array | undefined): JsonObject {
  return bytes === undefined ? {} : (JSON.parse(toText(bytes)) as JsonObject);
}

/** The builder takes a generator in the form of pact-js's matchers. */
function templateOf({
  bytes,
  contentType,
  metadata = {},
  generators,
}: Part): Record<'contents' | 'metadata', Record<string, unknown>> {
  const withGenerators = (values: JsonObject, part: string, prefix: string): JsonObject =>
    mapValues(values, (value, key) => {
      const { type, ...settings } = objectAt(objectAt(generators, part), prefix + key);
      return type ? { 'pact:matcher:type': 'type', 'pact:generator:type': type, ...settings, value } : value;
    });
  return {
    contents: withGenerators(jsonIn(bytes), 'body', '$.'),
    metadata: { ...(contentType && { contentType }), ...withGenerators(metadata, 'metadata', '') },
  };
}

/** As the verifier prepares a message that it sends. */
function generated(message: Part): { contents: JsonObject; metadata: JsonObject } {
  const interaction = readInteraction(messageJson('generated', message, 4), 4, 'The message');
  assert(interaction.kind === 'message');
  const { contents, metadata } = generatedMessage(interaction.messages[0], { chance: realChance });
  return { contents: jsonIn(contents?.bytes), metadata };
}
