/** How a pact's response and the provider's are put to the engine, so that its HTTP client changes neither. */
import { isUtf8 } from 'node:buffer';
import { textOf } from '../../core/pact/body';
import { contentTypeOf, kindOf, parameterOf } from '../../core/pact/body/media-type';
import {
  headerValues,
  type ActualResponse,
  type Body,
  type HttpMessage,
  type HttpResponse,
} from '../../core/pact/model';
import { matchersIn } from '../../core/pact/read/rules';
import { codedError } from '../../support/errors';
import { own, stringifyJson, type Json, type JsonObject } from '../../support/json';
import type { Replay } from './judge-protocol';

/**
 * The engine's client acts on some headers, and splits others at their commas on one side only.
 * Under another name they are just compared. Two keep their own, since the engine knows their parameters.
 */
export const HEADER_PREFIX = 'x-as-sent-';

export function forEngine(expected: HttpResponse, actual: ActualResponse): Omit<Replay, 'request'> {
  const headers: JsonObject = {};
  const rules: JsonObject = {};
  const answered: [string, string][] = [];
  for (const [name, values] of Object.entries(expected.headers)) {
    const rule = own(expected.rules.header, name);
    const isAccept = /^accept$/i.test(name) && rule === undefined;
    const alias = isAccept || /^content-type$/i.test(name) ? name : HEADER_PREFIX + name;
    const [wanted, found] = aligned(name, values, headerValues(actual.headers, name) ?? [], rule);
    headers[alias] = (isAccept ? itemsOf(wanted) : wanted).map(toAscii);
    if (rule !== undefined) rules[alias] = rule;
    for (const value of found) answered.push([alias, toAscii(asSent(name, value, rule))]);
  }
  const type = headerValues(expected.headers, 'content-type') ? undefined : contentTypeOf(actual);
  if (type !== undefined) answered.push(['content-type', toAscii(type)]);

  const body = expected.body && { ...expected.body, bytes: inUtf8(expected) };
  const matchingRules = { ...expected.rules, header: rules };
  return {
    response: stringifyJson({ status: expected.status, headers, matchingRules, ...bodyForEngine(body) }),
    answer: { status: actual.status, headers: answered, body: body ? inUtf8(actual).toString('base64') : '' },
  };
}

/** As base64, the engine gets the very bytes that the pact means, whatever the pact's version. */
export function bodyForEngine(body: Body | undefined): JsonObject {
  if (body === undefined) return {};
  const type: JsonObject = body.contentType === undefined ? {} : { contentType: body.contentType };
  return { body: { ...type, content: body.bytes.toString('base64'), encoded: 'base64' } };
}

/** A client sees a repeated header as one, joined by commas. Only cookies, and a rule for each item, need a list. */
function aligned(name: string, wanted: string[], found: string[], rule: Json | undefined): [string[], string[]] {
  if (found.length === 0 || /^set-cookie$/i.test(name)) return [wanted, found];
  const matchers = matchersIn(rule);
  const isList = matchers.some(({ match }) => match === 'arrayContains' || match === 'eachValue');
  if (!isList && (rule === undefined || wanted.length === 1)) return [[wanted.join(', ')], [found.join(', ')]];
  const items = found.length > 1 ? found : itemsOf(found);
  // One value against one is no list to the engine. Twice the same value is, and says no more.
  const isSingle = wanted.length === 1 && items.length === 1 && !matchers.some(({ min, max }) => min ?? max);
  return isSingle
    ? [
        [...wanted, ...wanted],
        [...items, ...items],
      ]
    : [wanted, items];
}

function itemsOf(lines: string[]): string[] {
  return lines.flatMap((line) => line.split(/\s*,\s*/));
}

const NOT_ASCII = /[^\0-\x7f]/;

/** The engine drops a value that is not ASCII, and a rule then has nothing to reject. */
function toAscii(value: string): string {
  return value.replace(new RegExp(NOT_ASCII, 'g'), (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Node reads a header as Latin-1, and most servers write UTF-8. */
function asSent(name: string, value: string, rule: Json | undefined): string {
  if (!NOT_ASCII.test(value)) return value;
  if (matchersIn(rule).some(({ match }) => match !== 'type' && match !== 'equality' && match !== 'notEmpty')) {
    throw codedError(
      'not-judged',
      `The header ${name} is not ASCII, and the Pact engine cannot try a rule on such a value.`,
    );
  }
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : value;
}

/** The engine reads all text as UTF-8. */
function inUtf8(message: HttpMessage): Buffer {
  const type = contentTypeOf(message);
  const isOther = kindOf(type) === 'text' && /^(iso-8859-1|latin1)$/i.test(parameterOf(type, 'charset') ?? '');
  const bytes = message.body?.bytes ?? Buffer.alloc(0);
  return isOther && !isUtf8(bytes) ? Buffer.from(textOf(message)) : bytes;
}
