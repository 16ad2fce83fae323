import { matchRequest, requestTree } from '../../src/core/match/request';
import { matchResponse, responseTree } from '../../src/core/match/response';
import { toRequest, type HttpInteraction } from '../../src/core/pact/model';
import { readPact } from '../../src/core/pact/read';

export const all = (...matchers: (string | object)[]) => ({
  matchers: matchers.map((one) => (typeof one === 'string' ? { match: one } : one)),
});
export const either = (...matchers: (string | object)[]) => ({ ...all(...matchers), combine: 'OR' });
export const regex = (source: string) => ({ match: 'regex', regex: source });

export function interactionOf(
  { request = {}, response = {} }: { request?: object; response?: object },
  version?: string,
) {
  const one = { description: 'it', request: { method: 'GET', path: '/', ...request }, response };
  const text = JSON.stringify({
    consumer: { name: 'web' },
    provider: { name: 'shop' },
    interactions: [one],
    metadata: { pactSpecification: { version } },
  });
  const [interaction] = readPact(text, 'pact.json').interactions;
  if (interaction.kind === 'unsupported') throw new Error(interaction.reason);
  return interaction as HttpInteraction;
}

interface Sent {
  headers?: Record<string, string | string[]>;
  body?: string | Buffer;
}

const rawHeaders = ({ headers = {} }: Sent) =>
  Object.entries(headers).flatMap(([name, values]) => [values].flat().flatMap((value) => [name, value]));

export function judgeResponse(response: object, sent: Sent & { status?: number }) {
  const { headers, body } = toRequest('GET', '/', rawHeaders(sent), Buffer.from(sent.body ?? ''));
  return matchResponse(responseTree(interactionOf({ response }).response), {
    status: sent.status ?? 200,
    headers,
    body,
  });
}

export function judgeRequest(request: object, sent: Sent & { target?: string }) {
  const actual = toRequest('GET', sent.target ?? '/', rawHeaders(sent), Buffer.from(sent.body ?? ''));
  return matchRequest(requestTree(interactionOf({ request }).request), actual);
}

/** The places at which a body fails as a response, and as a request. */
export function faultsInBody(type: string, example: unknown, rules: object, body: string | Buffer, sentType = type) {
  const expected = { headers: { 'Content-Type': type }, body: example, matchingRules: { body: rules } };
  const [response, request] = [judgeResponse, judgeRequest].map((judge) =>
    judge(expected, { headers: { 'content-type': sentType }, body }).mismatches.map(({ path }) => path),
  );
  return { response, request };
}
