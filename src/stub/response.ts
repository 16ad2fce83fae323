import { generatedResponse } from '../core/generate';
import { readRule } from '../core/match/matchers';
import {
  headerValues,
  toPairs,
  Unsupported,
  type ActualResponse,
  type HttpInteraction,
  type HttpResponse,
} from '../core/pact/model';
import { asUtf8, fromText, toLatin1 } from '../support/bytes';
import { realChance } from '../support/chance';
import { CONNECTION_HEADERS, isValidHeader } from '../support/http-syntax';
import { mapValues } from '../support/json';

/** The example as it can go on the wire. Throws `Unsupported` if it cannot. */
export function servableResponse({ request, response: written }: HttpInteraction): ActualResponse {
  const status = written.status || statusByRule(written);
  // Some tools leave an example blank for its generator to fill. All other examples are served as they are.
  const response = generatedResponse({ ...written, status }, { chance: realChance, onlyBlanks: true });
  if (status < 200) throw new Unsupported(`Its status ${status} is not a final answer.`);
  const hasBody = request.method !== 'HEAD' && ![204, 205, 304].includes(status);
  const body = hasBody && response.body?.bytes.length ? response.body : undefined;

  const isStale = (name: string): boolean => {
    if (name === 'content-length') return request.method !== 'HEAD';
    // Most pacts keep the decoded body beside this header. Compressed bytes are not text.
    if (name === 'content-encoding') return hasBody && (body === undefined || asUtf8(body.bytes) !== undefined);
    return [...CONNECTION_HEADERS, 'keep-alive', 'trailer'].includes(name);
  };
  const kept = Object.entries(response.headers).filter(([name]) => !isStale(name.toLowerCase()));
  const type = headerValues(response.headers, 'content-type') ? undefined : body?.contentType;
  if (type !== undefined) kept.push(['Content-Type', [type]]);
  // Some tools split a value at its commas, even a date. Only cookies cannot be joined again.
  const headers = mapValues(Object.fromEntries(kept), (values, name) =>
    (/^set-cookie$/i.test(name) ? values : [values.join(', ')]).map(asHeaderText),
  );
  for (const [name, value] of toPairs(headers)) {
    if (!isValidHeader(name, value))
      throw new Unsupported(`Its response header "${name}" has a character that a header cannot hold.`);
  }
  return { status, headers, body };
}

function statusByRule({ rules }: HttpResponse): number {
  const ranges =
    readRule(rules.status)?.matchers.flatMap((matcher) => ('ranges' in matcher ? matcher.ranges : [])) ?? [];
  const [from, to] = ranges[0] ?? [200, 200];
  return from < 200 && to >= 200 ? 200 : from;
}

function asHeaderText(value: string): string {
  return /[^\0-\xff]/.test(value) ? toLatin1(fromText(value)) : value;
}
