import { fromBase64, fromLatin1, fromText, NO_BYTES } from '../../../support/bytes';
import { isJsonText, isObject, stringifyJson, type Json } from '../../../support/json';
import { readAllRules, readRule } from '../../match/matchers';
import { jsonBody } from '../body';
import { kindOf, parameterOf } from '../body/media-type';
import {
  encodeComponent,
  headerValues,
  toMultiMap,
  type Body,
  type Expectations,
  type HttpMessage,
  type HttpRequest,
  type HttpResponse,
  type MultiMap,
} from '../model';
import type { Field } from './field';
import { liftRubyMatchers } from './ruby';
import { readGenerators, readRules } from './rules';

const MESSAGE_KEYS = ['headers', 'body', 'matchingRules', 'generators'];
const OLD_KEYS = ['matching_rules'];

/** V1 compares a query as one text. V1.1 gave that up. */
const V1_QUERY_RULES = { $: { combine: 'AND', matchers: [{ match: 'equality' }] } };

export function readRequest(original: Field, isV4: boolean, isV1: boolean): HttpRequest {
  original.refuseMisspelt(['method', 'path', 'query', ...MESSAGE_KEYS], OLD_KEYS);
  const field = liftRubyMatchers(original);
  const method = field.get('method');
  if (!/^[A-Za-z-]+$/.test(method.text())) throw method.invalid('is not an HTTP method');
  const written = field.get('path').text();
  const [path = '', ...inPath] = (written === '' ? written : written.replace(/^\/?/, '/')).split('?');
  const search = [inPath.join('?'), searchOf(field.get('query'))].filter((part) => part !== '').join('&');
  const message = readMessage(field, isV4, 'requestMatchingRules');
  const isOneText = isV1 && search !== '' && typeof field.get('query').value === 'string';
  return {
    ...message,
    ...(isOneText && { rules: { query: V1_QUERY_RULES, ...message.rules } }),
    method: method.text().toUpperCase(),
    path,
    query: toMultiMap(new URLSearchParams(search)),
    ...(search !== '' && { search }),
  };
}

export function readResponse(original: Field, isV4: boolean): HttpResponse {
  original.refuseMisspelt(['status', ...MESSAGE_KEYS], OLD_KEYS);
  const field = liftRubyMatchers(original);
  const message = readMessage(field, isV4, 'responseMatchingRules');
  const given = field.get('status');
  if (given.isAbsent && !field.get('statusCode').isAbsent) throw field.get('statusCode').invalid('should be "status"');
  const status = given.isAbsent ? 200 : Number(stringifyJson(given.value ?? null).replaceAll('"', ''));
  // Pact PHP writes 0 where a rule says which statuses will do.
  const isLeftToRule = status === 0 && readRule(message.rules.status) !== undefined;
  if (!isLeftToRule && (!Number.isInteger(status) || status < 100 || status > 599))
    throw given.invalid('is not an HTTP status');
  // A request's rules matter only to a mock, so an unknown one there does not stop a verification.
  readAllRules(message.rules, 'a response');
  return { ...message, status };
}

const WRAPPER_KEYS = ['content', 'encoded', 'contentType', 'contentTypeHint'];

function readMessage(field: Field, isV4: boolean, oldRulesKey: string): HttpMessage & Expectations {
  const headers = readHeaders(field.get('headers'));
  const declaredType = headerValues(headers, 'content-type')?.join(', ');
  return {
    headers,
    body: readBody(field.get('body'), isV4, declaredType),
    rules: readRules(field.get('matchingRules', 'matching_rules', oldRulesKey)),
    generators: readGenerators(field.get('generators')),
  };
}

export function readBody(body: Field, isV4: boolean, declaredType: string | undefined): Body | undefined {
  // Taken for a wrapper, a bare body that happens to have a `contentType` would not be compared at all.
  const keys = isV4 && isObject(body.value) ? Object.keys(body.value) : [];
  const isWrapped = keys.length > 0 && keys.every((key) => WRAPPER_KEYS.includes(key));
  return isWrapped ? readV4Body(body, declaredType) : readBareBody(body.value, declaredType);
}

function valuesOf(field: Field): (string | null)[] {
  return (Array.isArray(field.value) ? field.items() : [field]).map((item) => {
    const { value = null } = item;
    if (Array.isArray(value) || isObject(value)) throw item.mustBe('a string');
    return value === null || typeof value === 'string' ? value : stringifyJson(value);
  });
}

function readHeaders(field: Field): MultiMap {
  return Object.fromEntries(
    field.entries().map(([name, values]) => [name, valuesOf(values).map((value) => value ?? '')]),
  );
}

/** Older pacts have the query as one text, which is kept as it is. A null value is a name with no `=`. */
function searchOf(query: Field): string {
  if (typeof query.value === 'string') return query.value.replace(/^\?/, '');
  return query
    .entries()
    .flatMap(([name, values]) =>
      valuesOf(values).map((value) => [name, value ?? []].flat().map(encodeComponent).join('=')),
    )
    .join('&');
}

function isBase64(text: string): boolean {
  return text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text);
}

function readV4Body(field: Field, declaredType: string | undefined): Body | undefined {
  const [content, encoded, type] = [field.get('content'), field.get('encoded'), field.get('contentType')];
  const contentType = type.isAbsent ? declaredType : type.text();
  const { value } = content;
  if (value === undefined) return undefined;
  if (value === null || value === '') return { bytes: NO_BYTES, contentType };

  const encoding = typeof encoded.value === 'string' ? encoded.value.toLowerCase() : encoded.value || false;
  if (encoding === 'base64' || encoding === true) {
    const text = content.text().replace(/\s/g, '');
    if (!isBase64(text)) throw content.invalid('is not base64');
    return { bytes: fromBase64(text), contentType };
  }
  if (encoding !== false && encoding !== 'json') throw encoded.invalid('must be false, "base64" or "json"');
  const isJson = typeof value !== 'string' || (encoding === false && kindOf(contentType) === 'json');
  return isJson ? jsonBody(value, contentType) : textBody(value, contentType);
}

function textBody(text: string, contentType: string | undefined): Body {
  const isLatin1 = /^(iso-8859-1|latin1)$/i.test(parameterOf(contentType, 'charset') ?? '') && !/[^\0-\xff]/.test(text);
  return { bytes: isLatin1 && kindOf(contentType) === 'text' ? fromLatin1(text) : fromText(text), contentType };
}

/** Before V4 a string body does not say what it is, so the content type decides. */
function readBareBody(value: Json | undefined, contentType: string | undefined): Body | undefined {
  if (value === undefined) return undefined;
  if (value === null || value === '') return { bytes: NO_BYTES, contentType };
  if (typeof value !== 'string') return jsonBody(value, contentType);
  const kind = contentType === undefined ? 'text' : kindOf(contentType);
  if (kind === 'json' && !isJsonText(value)) return jsonBody(value, contentType);
  const isEncoded = (kind === 'binary' || kind === 'multipart') && isBase64(value);
  return isEncoded ? { bytes: fromBase64(value), contentType } : textBody(value, contentType);
}
