import assert from 'node:assert/strict';
import type { Mismatch } from '../../../../src/core/match/mismatch';
import { matchRequest, requestTree } from '../../../../src/core/match/request';
import { matchResponse, responseTree } from '../../../../src/core/match/response';
import { toRequest } from '../../../../src/core/pact/model';
import { assertMismatch } from '../engine-wording';
import { readExchange } from '../pact-json';
import { changedRequest, changedResponse, onTheWire, PLAIN, type RequestPart } from '../parts';
import { earlier, type Steps } from '../world';

/** One expected request or response against those that were received. */
export const comparisonSteps: Steps = ({ fixtures, version }) => {
  const expected = { ...PLAIN };
  const requests: RequestPart[] = [];
  let status: number | undefined;
  /** For each request or response that was received. */
  let outcomes: Mismatch[][] = [];

  const withHeader = (name: string, value: string): RequestPart => ({ ...PLAIN.request, headers: [[name, value]] });
  return [
    [
      /an expected request with an? "(.+)" header of "(.+)"/,
      (_, name, value) => (expected.request = withHeader(name, value)),
    ],
    [
      /an expected request configured with the following:/,
      ({ rows: [row = {}] }) => (expected.request = changedRequest(PLAIN.request, row, fixtures)),
    ],
    [
      /an expected response configured with the following:/,
      ({ rows: [row = {}] }) => (expected.response = changedResponse(PLAIN.response, row, fixtures)),
    ],
    [
      /a request is received with an? "(.+)" header of "(.+)"/,
      (_, name, value) => requests.push(withHeader(name, value)),
    ],
    [
      /a request is received with the following:|the following requests are received:/,
      ({ rows }) => requests.push(...rows.map((row) => changedRequest(PLAIN.request, row, fixtures))),
    ],
    [/a status (\d+) response is received/, (_, given) => (status = Number(given))],
    [
      /the (?:request is|requests are) compared to the expected one/,
      () => {
        const tree = requestTree(readExchange('expected', expected, version).request);
        outcomes = requests
          .map(onTheWire)
          .map(
            ({ method, target, rawHeaders, body }) =>
              matchRequest(tree, toRequest(method, target, rawHeaders, body)).mismatches,
          );
      },
    ],
    [
      /the response is compared to the expected one/,
      () => {
        const tree = responseTree(readExchange('expected', expected, version).response);
        outcomes = [matchResponse(tree, { status: earlier(status, 'response'), headers: {} }).mismatches];
      },
    ],
    [
      /the (?:response )?comparison should (NOT )?be OK/,
      (_, not) => {
        assert(outcomes.length > 0, 'Nothing was compared.');
        // Each of several must fail, or one that does would hide a false pass.
        for (const [index, found] of outcomes.entries())
          assert.equal(found.length > 0, not !== '', `Number ${index + 1} has the mismatches ${JSON.stringify(found)}`);
      },
    ],
    [
      /the mismatches will contain a mismatch with error "(.+?)" -> "(.+)"/,
      (_, place, wording) => assertMismatch(outcomes.flat(), place, wording),
    ],
    [
      /the response mismatches will contain a "(\w+)" mismatch with error "(.+)"/,
      (_, part, wording) => assertMismatch(outcomes.flat(), part, wording),
    ],
  ];
};
