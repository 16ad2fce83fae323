import { headerValues, type ActualRequest, type ActualResponse, type MultiMap } from '../core/pact/model';

export function isPreflight({ method, headers }: { method?: string; headers: object }): boolean {
  return method === 'OPTIONS' && 'origin' in headers && 'access-control-request-method' in headers;
}

/** Lets a client in a browser-like test environment through. The contract's own headers prevail. */
export function allowingCrossOrigin(request: ActualRequest, response: ActualResponse): ActualResponse {
  const {
    origin,
    'access-control-request-method': method = [],
    'access-control-request-headers': wanted,
  } = request.headers;
  if (origin === undefined) return response;
  const allowances: MultiMap = {
    'Access-Control-Allow-Origin': origin,
    'Access-Control-Allow-Credentials': ['true'],
    ...(isPreflight(request) && {
      'Access-Control-Allow-Methods': method,
      'Access-Control-Allow-Headers': wanted ?? [''],
    }),
  };
  const added = Object.entries(allowances).filter(([name]) => headerValues(response.headers, name) === undefined);
  const names = Object.keys(response.headers);
  const exposing =
    names.find((name) => /^access-control-expose-headers$/i.test(name)) ?? 'Access-Control-Expose-Headers';
  const exposed = [...(response.headers[exposing] ?? []), names.join(', ')];
  return { ...response, headers: { ...Object.fromEntries(added), ...response.headers, [exposing]: exposed } };
}
