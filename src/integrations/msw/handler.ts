/** One msw handler for all that is below a base URL. */
import { http, type HttpHandler } from 'msw';
import type { ActualRequest, ActualResponse } from '../../core/pact/model';
import { toPairs, toRequest } from '../../core/pact/model';
import { escapeRegex } from '../../core/pact/rules';
import { BaseUrl } from '../../stub/base-url';
import { allowingCrossOrigin } from '../../stub/cross-origin';

export type Respond = (request: ActualRequest) => ActualResponse | Promise<ActualResponse>;

/** `around` wraps each exchange, from the moment that msw asks. */
export function handlerFor(
  base: BaseUrl,
  respond: Respond,
  around = (_label: string, exchange: () => Promise<Response>) => exchange(),
): HttpHandler {
  return http.all(new RegExp(`^${escapeRegex(base.href)}(/|$)`), ({ request }) =>
    around(`${request.method} ${new URL(request.url).pathname}`, async () => {
      const actual = await fromFetch(request, base);
      const { status, headers, body } = allowingCrossOrigin(actual, await respond(actual));
      const hasBody = request.method !== 'HEAD' && ![204, 205, 304].includes(status);
      return new Response(hasBody ? body?.bytes && new Uint8Array(body.bytes) : undefined, {
        status,
        headers: toPairs(headers),
      });
    }),
  );
}

export async function fromFetch(request: Request, base: BaseUrl): Promise<ActualRequest> {
  const bytes = new Uint8Array(await request.clone().arrayBuffer());
  // msw takes a request before `fetch` has added this default.
  const headers = [...request.headers, ...(request.headers.has('accept') ? [] : [['accept', '*/*']])];
  return toRequest(request.method, base.targetOf(new URL(request.url)), headers.flat(), bytes);
}
