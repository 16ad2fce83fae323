import assert from 'node:assert/strict';
import type { Mismatch } from '../../../../src/core/match/mismatch';
import type { RefusedRequest } from '../../../../src/record/failed-test';
import { send, type WireResponse } from '../../loopback';
import { assertMismatch } from '../engine-wording';
import { descriptionOf, startMock, type MockRun } from '../mock-run';
import { changedExchange, changedRequest, onTheWire } from '../parts';
import { earlier, exchangeOf, type Steps } from '../world';

export const mockSteps: Steps = (world) => {
  const { fixtures } = world;
  let started: MockRun | undefined;
  let received: WireResponse | undefined;

  const mock = (): MockRun => earlier(started, 'mock');
  const response = (): WireResponse => earlier(received, 'response');
  const mismatches = (): Mismatch[] => mock().witness.refused.flatMap(({ nearest }) => nearest?.mismatches ?? []);
  const assertTold = async (text: string): Promise<void> => {
    const message = (await mock().finish())?.message ?? 'The test passed.';
    assert(message.includes(text), `The test does not say "${text}": ${message}`);
  };
  const assertUnexpected = (request: string): Promise<void> => {
    assert.deepEqual(
      mock()
        .witness.refused.filter(isForNoRoute)
        .map((one) => one.request),
      [request],
    );
    return assertTold(`Unexpected request: ${request}`);
  };
  return [
    [
      /the mock server is started with interactions? "?([\d, ]+?)"?(?: but with the following changes:)?/,
      async ({ rows: [changes = {}] }, numbers) => {
        started = await startMock(
          numbers.split(', ').map((number) => [number, changedExchange(exchangeOf(world, number), changes, fixtures)]),
          world,
        );
        world.cleanUps.push(() => mock().finish());
      },
    ],
    [
      /request (\d+) is made to the mock server(?: with the following changes:)?/,
      async ({ rows: [changes = {}] }, number) => {
        const request = changedRequest(exchangeOf(world, number).request, changes, fixtures);
        received = await send(mock().url, onTheWire(request));
      },
    ],
    [
      /a (\d+) (?:success|error) response is returned/,
      (_, status) =>
        assert.equal(response().status, Number(status), `It is ${response().status}: ${JSON.stringify(mismatches())}`),
    ],
    [
      /the payload will contain the "(\w+)" JSON document/,
      (_, name) => assert.deepEqual(JSON.parse(response().body.toString()), fixtures.object(`${name}.json`)),
    ],
    [/the content type will be set as "(.+)"/, (_, type) => assert.equal(response().headers['content-type'], type)],
    [/the pact test is done/, () => mock().finish()],
    [/the mock server status will be OK/, async () => assert.ifError(await mock().finish())],
    [/the mock server status will NOT be OK/, async () => assert.equal((await mock().finish())?.name, 'ContractError')],
    [
      /the mock server status will be mismatches/,
      () => {
        assert.deepEqual(mock().witness.refused.map(isForNoRoute), [false]);
        return assertTold(`${earlier(mismatches()[0], 'mismatch').path}: `);
      },
    ],
    [
      /the mock server status will be an expected but not received error for interaction \{(\d+)\}/,
      (_, number) => {
        assert.deepEqual(
          mock().witness.unsent.map(({ description }) => description),
          [descriptionOf(number)],
        );
        const { method, target } = onTheWire(exchangeOf(world, number).request);
        return assertTold(`Never sent: ${method} ${target}`);
      },
    ],
    [
      /the mock server status will be an unexpected "(\w+)" request received error for interaction \{(\d+)\}/,
      (_, method, number) => assertUnexpected(`${method} ${onTheWire(exchangeOf(world, number).request).target}`),
    ],
    [
      /the mock server status will be an unexpected "(\w+)" request received error for path "(.+)"/,
      (_, method, path) => assertUnexpected(`${method} ${path}`),
    ],
    [
      /the mismatches will contain a "([\w-]+)" mismatch (?:with path "(.+?)" )?with error "(.+)"/,
      (_, part, path, wording) => assertMismatch(mismatches(), path || part, wording),
    ],
  ];
};

/** Pact's engine calls a request unexpected if no interaction has its method and path. */
function isForNoRoute({ nearest }: RefusedRequest): boolean {
  return nearest?.mismatches.some(({ path }) => path === 'method' || path === 'path') ?? true;
}
