import { encodeComponent } from '../../../core/pact/model';
import { mapValues } from '../../../support/json';
import type { WebhookRequest } from '../interface';
import { bodyTypeOf, fillBody, fillFields, inText } from './body';
import type { Escape, Fill } from './parameters';

export interface FilledRequest {
  method: string;
  url: URL;
  headers: Record<string, string>;
  body?: string;
}

const inHeader: Escape = (value) => value.replace(/[^ -~]+|["\\]/gu, encodeComponent);
const inUsername: Escape = (value) => inText(value).replaceAll(':', '%3A');

/** Splits the text, since a URL parser would encode the braces of parameters. */
export function partsOf(url: string): { origin: string; path: string; query: string } {
  const [, origin = '', path = '', query = ''] = /^(https?:\/\/[^/?#]+)([^?#]*)(\?[^#]*)?/i.exec(url) ?? [];
  return { origin, path, query };
}

export function render(request: WebhookRequest, fill: Fill): FilledRequest {
  const { method, body, username, password } = request;
  const headers = mapValues(request.headers, (value) => fill(value, inHeader));
  if (username !== undefined || password !== undefined) {
    const user = `${fill(username ?? '', inUsername)}:${fill(password ?? '', inText)}`;
    headers.Authorization = `Basic ${Buffer.from(user).toString('base64')}`;
  }
  const url = fillUrl(request.url, fill);
  if (body === undefined) return { method, url, headers };
  const type = bodyTypeOf(request);
  return { method, url, headers: { 'Content-Type': type, ...headers }, body: fillBody(body, type, fill) };
}

function fillUrl(template: string, fill: Fill): URL {
  const { origin, path, query } = partsOf(template);
  const filledPath = path.replace(/[^/]+/g, (segment) => {
    const filled = fill(segment, encodeComponent);
    // A value of "." or ".." would lead to another path even when encoded once, so it is encoded twice.
    return filled !== segment && /^(\.|%2e){1,2}$/i.test(filled) ? filled.replace(/\.|%2e/gi, '%252E') : filled;
  });
  return new URL(origin + filledPath + fillFields(query, fill));
}
