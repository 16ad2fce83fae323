import assert from 'node:assert/strict';
import { generatedRequest, generatedResponse, type Sources } from '../../../../src/core/generate';
import { withOwnLinks } from '../../../../src/core/generate/own-links';
import {
  headerValues,
  type ActualRequest,
  type ActualResponse,
  type HttpInteraction,
} from '../../../../src/core/pact/model';
import { toText } from '../../../../src/support/bytes';
import { realChance } from '../../../../src/support/chance';
import { assertKind, assertWhole } from '../generated-values';
import { readExchange } from '../pact-json';
import { changedRequest, changedResponse, PLAIN } from '../parts';
import { earlier, type Steps } from '../world';

type Prepared = Partial<ActualRequest & ActualResponse>;

export const generatorSteps: Steps = ({ fixtures, version }) => {
  const exchange = { ...PLAIN };
  let mode: string | undefined;
  let prepared: Prepared | undefined;

  const read = (): HttpInteraction => readExchange('generated', exchange, version);
  const sources: Sources = { chance: realChance };
  const valueAt = (place: string): unknown => valueIn(earlier(prepared, 'prepared request or response'), place);
  return [
    [
      /a request configured with the following generators:/,
      ({ rows: [row = {}] }) => (exchange.request = changedRequest(PLAIN.request, row, fixtures)),
    ],
    [
      /a response configured with the following generators:/,
      ({ rows: [row = {}] }) => (exchange.response = changedResponse(PLAIN.response, row, fixtures)),
    ],
    [/the generator test mode is set as "(Provider|Consumer)"/, (_, given) => (mode = given)],
    [/the request is prepared for use/, () => (prepared = generatedRequest(read().request, sources))],
    [/the response is prepared for use/, () => (prepared = generatedResponse(read().response, sources))],
    [
      /the request is prepared for use with a "providerState" context:/,
      ({ cells }) => {
        assert.equal(mode, 'Provider');
        prepared = generatedRequest(read().request, { ...sources, states: new Map(Object.entries(contextIn(cells))) });
      },
    ],
    [
      /the request is prepared for use with a "mockServer" context:/,
      ({ cells }) => {
        assert.equal(mode, 'Consumer');
        // Only a response leaves Handfast's mock, so the request's body travels in one.
        const { headers, body, generators } = read().request;
        prepared = withOwnLinks({ status: 200, headers, body }, generators, String(contextIn(cells).href));
      },
    ],
    [
      /the body value for "(.+)" will have been replaced with an? "(.+)"/,
      (_, at, kind) => assertKind(valueAt(at), kind),
    ],
    [
      /the body value for "(.+)" will have been replaced with "(.+)"/,
      (_, at, text) => assert.equal(String(valueAt(at)), text),
    ],
    [/the request "(.+)" will be set as "(.+)"/, (_, at, text) => assert.equal(valueAt(at), text)],
    [/the (?:request|response) "(.+)" will match "(.+)"/, (_, at, pattern) => assertWhole(valueAt(at), pattern)],
    [/the response "(.+)" will not be "(.+)"/, (_, at, text) => assert.notEqual(String(valueAt(at)), text)],
  ];
};

function contextIn(cells: string[][]): Record<string, unknown> {
  return JSON.parse(cells[0]?.[0] ?? '') as Record<string, unknown>;
}

/** `place` is `path`, `status`, `header[NAME]`, `queryParameter[NAME]` or `$.FIELD`. */
function valueIn({ path, status, headers = {}, query = {}, body }: Prepared, place: string): unknown {
  const [part = '', name = ''] = place.split(/[.[\]]/);
  const readers: Record<string, () => unknown> = {
    path: () => path,
    status: () => status,
    header: () => headerValues(headers, name)?.join(', '),
    queryParameter: () => query[name]?.join(', '),
    $: () => (JSON.parse(toText(body?.bytes)) as Record<string, unknown>)[name],
  };
  return earlier(readers[part]?.(), place);
}
