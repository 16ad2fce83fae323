import assert from 'node:assert/strict';
import type { JsonObject } from '../../../../src/support/json';
import { httpJson, messageJson } from '../pact-json';
import { changedExchange, changedPart, metadataOf, type Part } from '../parts';
import type { Row } from '../scenarios';
import type { Verification } from '../verification';
import { exchangeOf, type Definition, type World } from '../world';

const HTTP_PACT = /a Pact file for interaction (\d+) is to be verified/.source;
const MESSAGE_PACT = /a Pact file for "(\w+)":"(.+?)" is to be verified/.source;

/** Sets up a provider and its pacts, and runs the verifier. */
export function providerSteps(world: World, verification: Verification): Definition[] {
  const { fixtures, version } = world;
  const http = (number: string): JsonObject => httpJson(`interaction ${number}`, exchangeOf(world, number), version);
  const partOf = (row: Row): Part => changedPart({ headers: [], contentType: 'text/plain' }, row, fixtures);
  const message = (name: string, body: string, metadata?: JsonObject): JsonObject =>
    messageJson(name, { ...partOf({ body }), metadata }, version);
  return [
    [
      /a provider is started that returns the responses? from interactions? "?([\d, ]+?)"?(?:, with the following changes:)?/,
      ({ rows: [changes = {}] }, numbers) =>
        verification.exchanges.push(
          ...numbers.split(', ').map((number) => changedExchange(exchangeOf(world, number), changes, fixtures)),
        ),
    ],
    [
      /a provider is started that can generate the "(\w+)" message with "(.+)"(?: and the following metadata:)?/,
      ({ rows }, name, body) => (verification.messages[name] = { ...partOf({ body }), metadata: metadataOf(rows) }),
    ],
    [/a provider state callback is configured/, () => (verification.callback = 'works')],
    [/a provider state callback is configured, but will return a failure/, () => (verification.callback = 'fails')],
    [/publishing of verification results is enabled/, () => (verification.options.publishResults = true)],
    [
      /a request filter is configured to make the following changes:/,
      ({ rows: [row = {}] }) => {
        assert.deepEqual(Object.keys(row), ['headers']);
        verification.options.beforeRequest = ({ headers }) => {
          for (const [name, value] of partOf(row).headers) headers[name.toLowerCase()] = value;
        };
      },
    ],

    [RegExp(HTTP_PACT), (_, number) => verification.addFile(http(number))],
    [RegExp(`${HTTP_PACT} from a Pact broker`), (_, number) => verification.publish(consumerOf(number), http(number))],
    [
      RegExp(`${HTTP_PACT} with a provider state "(.+)" defined`),
      (_, number, name) => verification.addFile(http(number), [{ name }]),
    ],
    [
      RegExp(`${HTTP_PACT} with the following provider states defined:`),
      ({ rows }, number) =>
        verification.addFile(
          http(number),
          rows.map(({ 'State Name': name = '', Parameters: params = '{}' }) => ({
            name,
            params: JSON.parse(params) as JsonObject,
          })),
        ),
    ],
    [
      RegExp(`${HTTP_PACT}, but is marked pending`),
      (_, number) => verification.addFile({ ...http(number), pending: true }),
    ],
    [
      RegExp(`${HTTP_PACT} with the following comments:`),
      ({ rows }, number) => verification.addFile({ ...http(number), comments: commentsOf(rows) }),
    ],

    [
      RegExp(`${MESSAGE_PACT}(?: with the following metadata:)?`),
      ({ rows }, name, body) => verification.addFile(message(name, body, metadataOf(rows))),
    ],
    [
      RegExp(`${MESSAGE_PACT} with provider state "(.+)"`),
      (_, name, body, state) => verification.addFile(message(name, body), [{ name: state }]),
    ],
    [
      RegExp(`${MESSAGE_PACT}, but is marked pending`),
      (_, name, body) => verification.addFile({ ...message(name, body), pending: true }),
    ],
    [
      RegExp(`${MESSAGE_PACT} with the following comments:`),
      ({ rows }, name, body) => verification.addFile({ ...message(name, body), comments: commentsOf(rows) }),
    ],
    [
      /a Pact file for "(\w+)" is to be verified with the following:/,
      ({ cells }, name) => verification.addFile(messageJson(name, partOf(Object.fromEntries(cells) as Row), version)),
    ],

    [/the verification is run/, () => verification.run()],
  ];
}

/** In the broker, each interaction has a consumer of its own. */
export function consumerOf(number: string): string {
  return `consumer ${number}`;
}

function commentsOf(rows: Row[]): JsonObject {
  const ofType = (type: string): string[] => rows.filter((row) => row.type === type).map(({ comment = '' }) => comment);
  return { text: ofType('text'), testname: ofType('testname').join() };
}
