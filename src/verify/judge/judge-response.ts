import { mergeMismatches, type Mismatch } from '../../core/match/mismatch';
import { jsonBody } from '../../core/pact/body';
import { contentTypeOf, kindOf } from '../../core/pact/body/media-type';
import type { ActualResponse, HttpResponse } from '../../core/pact/model';
import { layerMismatches, type Layer } from '../../core/schema/layer';
import type { ResponseJudge } from '../../engine/responses/response-judge';
import { blindSpots } from './blind-spots';

const MAX_SHOWN_BYTES = 200;

/** A response passes only if the engine accepts it and so does the consumer's schema. */
export async function judgeResponse(
  written: HttpResponse,
  layer: Layer | undefined,
  actual: ActualResponse,
  engine: ResponseJudge,
): Promise<Mismatch[]> {
  const expected = withItsBody(written, layer);
  const standard = await engine.judge(expected, actual);
  const all = mergeMismatches(layerMismatches(layer?.response, expected, actual), standard);
  if (all.length === 0) return blindSpots(expected, actual, layer);
  const status = all.filter(({ path }) => path === 'status');
  if (status.length === 0) return all;
  // Under another status the body is another document, and its differences would bury the one that matters.
  const ellipsis = (actual.body?.bytes.length ?? 0) > MAX_SHOWN_BYTES ? '…' : '';
  const start = actual.body?.bytes.subarray(0, MAX_SHOWN_BYTES).toString().replace(/\s+/g, ' ');
  return start === undefined || !/json|^text\//.test(contentTypeOf(actual) ?? '')
    ? status
    : status.map((found) => ({ ...found, message: `${found.message}, with the body ${start}${ellipsis}` }));
}

/** The official publisher rewrites the JSON bodies `null` and `""` as no body. The second layer still has them. */
function withItsBody(response: HttpResponse, layer: Layer | undefined): HttpResponse {
  const contentType = contentTypeOf(response);
  if (response.body?.bytes.length || kindOf(contentType) !== 'json') return response;
  const whole = layer?.response?.find(({ at }) => at.length === 1 && at[0] === 'body');
  return whole && 'example' in whole ? { ...response, body: jsonBody(whole.example, contentType) } : response;
}
