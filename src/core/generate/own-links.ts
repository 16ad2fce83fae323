import { fromText, toText } from '../../support/bytes';
import { isObject, mapValues, type Json } from '../../support/json';
import { changedJson } from '../match/body/json';
import { SlowPattern, UserPattern } from '../match/patterns/user-pattern';
import { parseRulePath } from '../match/rule-paths';
import { bodyKind, jsonBody, jsonOf } from '../pact/body';
import type { ActualResponse } from '../pact/model';

/** Points the links of `MockServerURL` generators at the mock or stub. Other generators leave their examples as they are. */
export function withOwnLinks(response: ActualResponse, generators: Json, baseUrl: string): ActualResponse {
  const links = new Map(linksIn(generators));
  if (links.size === 0) return response;
  const localise = (text: string): string => (links.has(text) ? baseUrl.replace(/\/$/, '') + links.get(text) : text);
  const visit = (value: Json): Json => {
    if (typeof value === 'string') return localise(value);
    if (Array.isArray(value)) return value.map(visit);
    return isObject(value) ? mapValues(value, visit) : value;
  };
  // A generator's example need not be the text that the body has at its path.
  const changes = Object.entries(isObject(generators) && isObject(generators.body) ? generators.body : {}).flatMap(
    ([key, generator]) => {
      const [[example] = []] = isObject(generator) && generator.type === 'MockServerURL' ? linksIn(generator) : [];
      const valueFor = (old: Json): Json => (typeof old === 'string' && !links.has(old) ? (example ?? old) : old);
      return example === undefined ? [] : [{ path: parseRulePath(key), valueFor }];
    },
  );
  const { body } = response;
  const json = bodyKind(response) === 'json' ? jsonOf(body) : undefined;
  const text = toText(body?.bytes);
  const other = links.has(text) ? { ...body, bytes: fromText(localise(text)) } : body;
  return {
    status: response.status,
    headers: mapValues(response.headers, (values) => values.map(localise)),
    body: json === undefined ? other : jsonBody(visit(changedJson(json, changes)), body?.contentType),
  };
}

/** Each example, with the part of it that follows the server's address. */
function linksIn(value: Json): [example: string, rest: string][] {
  if (Array.isArray(value)) return value.flatMap(linksIn);
  if (!isObject(value)) return [];
  const { type, example, regex } = value;
  if (type !== 'MockServerURL' || typeof example !== 'string') return Object.values(value).flatMap(linksIn);
  const rest = (typeof regex === 'string' && firstGroup(regex, example)) || example.replace(/^\w+:\/\/[^/]*/, '');
  return [[example, rest.replace(/^\/?/, '/')]];
}

function firstGroup(regex: string, text: string): string | undefined {
  try {
    return new UserPattern(regex).exec(text)?.[1];
  } catch (error) {
    if (error instanceof SlowPattern) throw error;
    return undefined;
  }
}
