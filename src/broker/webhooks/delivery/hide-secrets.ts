import { HIDDEN } from '../../../core/pact/secrets';
import { mapValues } from '../../../support/json';
import type { WebhookRequest } from '../interface';
import { PARAMETER } from './parameters';
import { partsOf } from './render';

const PLAIN_HEADER = /^(content-type|accept|user-agent)$/i;
/** Up to three short lower-case words, a short number or an API version. Generated tokens are none of these. */
const PLAIN_SEGMENT = /^([a-z]{1,12}([-_.][a-z]{1,12}){0,2}|v?\d{1,4})$/;

/** Receivers take their tokens anywhere and under any name, so this shows only what is known to be plain. */
export function hideSecrets(request: WebhookRequest): WebhookRequest {
  const hidden = (value: string | undefined): string | undefined => (value === undefined ? undefined : HIDDEN);
  return {
    method: request.method,
    url: hideInUrl(request.url),
    headers: mapValues(request.headers, (value, name) => (PLAIN_HEADER.test(name) ? value : HIDDEN)),
    body: hidden(request.body),
    username: hidden(request.username),
    password: hidden(request.password),
    signingSecret: hidden(request.signingSecret),
  };
}

function hideInUrl(url: string): string {
  const { origin, path, query } = partsOf(url);
  const isPlain = (segment: string): boolean => PLAIN_SEGMENT.test(segment) || segment.replace(PARAMETER, '') === '';
  const shownPath = path.replace(/[^/]+/g, (segment) => (isPlain(segment) ? segment : HIDDEN));
  return origin.replace(/\/\/.*@/, `//${HIDDEN}@`) + shownPath + (query === '' ? '' : `?${HIDDEN}`);
}
