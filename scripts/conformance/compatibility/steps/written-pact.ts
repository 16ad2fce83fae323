import assert from 'node:assert/strict';
import type { Json, JsonObject } from '../../../../src/support/json';
import { objectAt } from '../../verifier/example-message';
import { queryOf } from '../../verifier/example-provider';
import { metadataValue } from '../fixtures';
import { earlier, type Definition, type Steps } from '../world';

/** What a consumer's tests left in the pact file, read as plain JSON. */
export const writtenPactSteps: Steps = ({ recorder, folder, version, fixtures }) => {
  let writing: Promise<JsonObject[][]> | undefined;
  const files = (): Promise<JsonObject[][]> => (writing ??= recorder.finish(folder, version));
  const all = async (): Promise<JsonObject[]> => (await files()).flat();
  const aboutFirst = (pattern: RegExp, check: (first: JsonObject, ...groups: string[]) => void): Definition => [
    pattern,
    async (_, ...groups) => check(earlier((await all())[0], 'interaction in a pact file'), ...groups),
  ];
  const assertFiles = async (not: string): Promise<void> => assert.equal((await files()).length, not ? 0 : 1);
  return [
    [/the mock server will (NOT )?write out a Pact file for the interactions? when done/, (_, not) => assertFiles(not)],
    [/a Pact file for the message interaction will (NOT )?have been written/, (_, not) => assertFiles(not)],
    [
      /the pact file will contain \{?(\d+)\}? (?:message )?interaction/,
      async (_, count) => assert.equal((await all()).length, Number(count)),
    ],
    [
      /there will be an interaction in the Pact file with a type of "(.+)"/,
      async (_, type) => assert.equal((await all()).filter((one) => one.type === type).length, 1),
    ],
    aboutFirst(/the first interaction in the Pact file will have a type of "(.+)"/, (first, type) =>
      assert.equal(first.type, type),
    ),
    aboutFirst(/the \{first\} interaction request will be for a "(\w+)"/, (first, method) =>
      assert.equal(objectAt(first, 'request').method, method),
    ),
    aboutFirst(/the \{first\} interaction (request|response) will contain the "(.+)" document/, (first, side, name) =>
      assert.deepEqual(objectAt(first, side).body, fixtures.object(name)),
    ),
    aboutFirst(/the \{first\} interaction request query parameters will be "(.+)"/, (first, query) =>
      assert.deepEqual(queryOf(objectAt(first, 'request')), [...new URLSearchParams(query)]),
    ),
    aboutFirst(
      /the \{first\} interaction request will contain the header "(.+)" with value "(.+)"/,
      (first, name, value) => assert.equal(requestHeader(first, name), value),
    ),
    aboutFirst(/the \{first\} interaction request content type will be "(.+)"/, (first, type) =>
      assert.equal(requestHeader(first, 'Content-Type'), type),
    ),
    aboutFirst(/the first message in the pact file will contain the "(.+)" document/, (first, name) =>
      assert.deepEqual(first.contents, fixtures.object(name)),
    ),
    aboutFirst(/the first message in the pact file content type will be "(.+)"/, (first, type) =>
      assert.equal(metadataIn(first).contentType, type),
    ),
    aboutFirst(
      /the first message in the pact file will contain the message metadata "(\w+)" == "(.+)"/,
      (first, key, value) => assert.deepEqual(metadataIn(first)[key], metadataValue(value)),
    ),
    aboutFirst(
      /the (?:interaction|first message) in the [Pp]act file will contain (\d+) provider states?/,
      (first, count) => assert.equal(statesIn(first).length, Number(count)),
    ),
    aboutFirst(/the (?:interaction|first message) in the Pact file will contain provider state "(.+)"/, (first, name) =>
      assert.equal(statesIn(first).filter((state) => state.name === name).length, 1),
    ),
    [
      /the provider state "(.+)" (?:in the Pact file|for the message) will contain the following parameters:/,
      async ({ rows: [row] }, name) => {
        const state = (await all()).flatMap(statesIn).find((one) => one.name === name);
        assert.deepEqual(state?.params, JSON.parse(row?.parameters ?? ''));
      },
    ],
  ];
};

function requestHeader(interaction: JsonObject, name: string): Json | undefined {
  return objectAt(interaction.request, 'headers')[name];
}

function metadataIn(message: JsonObject): JsonObject {
  return { ...objectAt(message, 'metaData'), ...objectAt(message, 'metadata') };
}

function statesIn({ providerStates = [] }: JsonObject): JsonObject[] {
  return providerStates as JsonObject[];
}
