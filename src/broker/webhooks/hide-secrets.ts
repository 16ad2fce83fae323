import { HIDDEN } from '../../core/pact/secrets';
import { mapValues } from '../../support/json';
import { isSecretName } from '../../support/secret-names';
import { PARAMETER } from './delivery/parameters';
import { partsOf } from './delivery/render';
import type { WebhookRequest } from './interface';

const PLAIN_HEADER = /^(content-type|accept|user-agent)$/i;
/** Up to three short lower-case words, a short number or an API version. Generated tokens are none of these. */
const PLAIN_SEGMENT = /^([a-z]{1,12}([-_.][a-z]{1,12}){0,2}|v?\d{1,4})$/;
/** A word, perhaps in camel case, or a short number. */
const PLAIN_WORD = /^([A-Z]?[a-z]{1,14}([A-Z][a-z]{2,12}){0,3}|[A-Z]{1,12}|v?\d{1,4})$/;
const MAY_NAME_A_SECRET = /key|auth|token|secret|cred|session|cookie|jwt|pass|pwd|code|sig|pin\b/i;

/** Receivers take their tokens anywhere and under any name, so this shows only what is known to be plain. */
export function hideSecrets(request: WebhookRequest): WebhookRequest {
  const { username, password, body } = request;
  const hidden = (value: string | undefined): string | undefined => (value === undefined ? undefined : HIDDEN);
  return {
    method: request.method,
    url: hideInUrl(request.url),
    headers: mapValues(request.headers, (value, name) =>
      PLAIN_HEADER.test(name) || isPlainText(`${name} ${value}`) ? value : HIDDEN,
    ),
    body: body !== undefined && isPlainText(body) ? body : hidden(body),
    // A username that stands alone is a token.
    username: username !== undefined && password && isPlainText(username) ? username : hidden(username),
    password: hidden(password),
    signingSecret: hidden(request.signingSecret),
  };
}

/** Nothing but ordinary words, parameters and punctuation, and no word that announces a secret. */
function isPlainText(text: string): boolean {
  const rest = text.replace(PARAMETER, ' ');
  const words = rest.match(/[\p{L}\p{N}]+/gu) ?? [];
  return (
    !isSecretName(rest) &&
    !MAY_NAME_A_SECRET.test(rest) &&
    !rest.includes('@') &&
    words.every((word) => PLAIN_WORD.test(word))
  );
}

function hideInUrl(url: string): string {
  const { origin, path, query } = partsOf(url);
  const isPlain = (segment: string): boolean => PLAIN_SEGMENT.test(segment) || segment.replace(PARAMETER, '') === '';
  const shownPath = path.replace(/[^/]+/g, (segment) => (isPlain(segment) ? segment : HIDDEN));
  return origin.replace(/\/\/.*@/, `//${HIDDEN}@`) + shownPath + (isPlainText(query) ? query : `?${HIDDEN}`);
}
