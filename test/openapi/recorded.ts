import { checkPact } from '../../src/analysis/openapi/check-pact';
import { parseOpenApi } from '../../src/analysis/openapi/load';
import { compileRequest, compileResponse } from '../../src/record/template/compile-http';

/** Checks one interaction, as a consumer's test would record it. `bytes` are a request's body as it is sent. */
export function recordedFindings(
  { bytes, ...sent }: { bytes?: Uint8Array },
  expected: object,
  document: object,
  earlier?: object,
) {
  const { request, pathTemplate, checks: sends } = compileRequest({ method: 'POST', path: '/items/1', ...sent });
  const { response, checks: reads } = compileResponse({ status: 200, ...expected });
  const handfast = JSON.parse(JSON.stringify({ version: 1, path: pathTemplate, request: sends, response: reads }));
  const interaction = {
    kind: 'http' as const,
    description: 'a',
    states: [],
    recordedAs: 4 as const,
    request: bytes ? { ...request, body: { bytes } } : request,
    response,
    comments: { handfast },
  };
  const read = (value: object) => parseOpenApi(JSON.stringify(value), 'api.json');
  return checkPact(
    read(document),
    { consumer: 'web', provider: 'shop', interactions: [interaction] },
    earlier && [read(earlier)],
  );
}
