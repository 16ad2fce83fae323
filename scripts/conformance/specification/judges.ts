/** Puts each kind of case through the part of Handfast that judges it for users. */
import { withMetadata, type MessageProducer, type VerificationReport } from 'handfast';
import type { RequestListener } from 'node:http';
import { matchRequest, requestTree } from '../../../src/core/match/request';
import { toRequest, type ActualRequest } from '../../../src/core/pact/model';
import { readPact } from '../../../src/core/pact/read';
import { Stub } from '../../../src/stub/stub';
import { isObject, type JsonObject } from '../../../src/support/json';
import { asText, exampleOf, objectAt } from '../verifier/example-message';
import { queryOf } from '../verifier/example-provider';
import { verifyTexts } from '../verifier/run-verification';
import { pactText, type Judge, type Judgement } from './cases';

const V4 = '4.0';

/** A few cases leave these out, on both sides. */
const ANY_REQUEST = { method: 'POST', path: '/' };

/**
 * The matcher judges each case, and a stub must agree. No socket is between, since HTTP cannot carry an empty path.
 * The stub gets the method in upper case, since Node's server lets no other through.
 */
export const judgeRequests: Judge = (cases, version) =>
  cases.map(({ name, expected, actual }): Judgement => {
    const interaction = { description: name, request: { ...ANY_REQUEST, ...expected }, response: { status: 200 } };
    const pact = readPact(pactText(version, { interactions: [interaction] }), name);
    const [stub, [read]] = [new Stub([pact]), pact.interactions];
    if (stub.size === 0 || read?.kind !== 'http')
      return { verdict: 'refused', mismatches: [], reason: stub.skipped[0]?.reason };
    const request = requestOf({ ...ANY_REQUEST, ...actual }, version === V4);
    const { mismatches } = matchRequest(requestTree(read.request), request);
    const isServed = stub.match({ ...request, method: request.method.toUpperCase() }, []) !== undefined;
    // A stub takes "/" for an empty path, or no client could reach it.
    if (read.request.path !== '' && isServed !== (mismatches.length === 0))
      return { verdict: 'refused', mismatches, reason: 'The stub and the matcher disagree.' };
    return { verdict: mismatches.length === 0 ? 'match' : 'mismatch', mismatches };
  });

function requestOf(actual: JsonObject, isV4: boolean): ActualRequest {
  const { headers, body } = exampleOf(actual, isV4);
  const search = isObject(actual.query) ? new URLSearchParams(queryOf(actual)).toString() : asText(actual.query ?? '');
  const target = asText(actual.path) + (search === '' ? '' : `?${search}`);
  return toRequest(asText(actual.method), target, Object.entries(headers).flat(), body);
}

/** Each expected response in a pact, and a provider that sends the actual one. */
export const judgeResponses: Judge = async (cases, version) => {
  const interactions = cases.map(({ name, expected }, index) => ({
    description: name,
    request: { method: 'GET', path: `/${index}` },
    response: expected,
  }));
  const app: RequestListener = ({ url = '' }, response) => {
    const actual = cases[Number(url.slice(1))]?.actual ?? {};
    const { headers, body } = exampleOf(actual, version === V4);
    response.writeHead(Number(actual.status ?? 200), headers).end(body);
  };
  return judgementsIn(await verifyTexts([pactText(version, { interactions })], { app }));
};

/** Each expected message in a pact, and a producer that makes the actual one. */
export const judgeMessages: Judge = async (cases, version) => {
  const expected = cases.map(({ name, expected }) => ({ description: name, ...expected }));
  const lists: JsonObject =
    version === V4
      ? { interactions: expected.map((message) => ({ type: 'Asynchronous/Messages', ...message })) }
      : { messages: expected };
  const producerOf = (actual: JsonObject): MessageProducer => {
    const { headers, body } = exampleOf({ body: actual.contents ?? null }, version === V4);
    return () => withMetadata(body, { contentType: headers['content-type'], ...objectAt(actual, 'metaData') });
  };
  const messages = Object.fromEntries(cases.map(({ name, actual }) => [name, producerOf(actual)]));
  return judgementsIn(await verifyTexts([pactText(version, lists)], { messages }));
};

function judgementsIn({ interactions, errors }: VerificationReport): Judgement[] {
  if (errors.length > 0) throw new Error(errors.map(({ message }) => message).join('\n'));
  return interactions.map(({ status, mismatches, error }) => ({
    verdict: status === 'passed' ? 'match' : status === 'failed' ? 'mismatch' : 'refused',
    mismatches,
    reason: error?.message,
  }));
}
