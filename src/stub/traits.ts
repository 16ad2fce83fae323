/**
 * A trait is a short text that states one fact about a request, such as a query value. The engine refuses a request
 * that lacks a trait which an expected one requires, so it need not be asked. Traits never accept a request.
 */
import { unescape } from 'node:querystring';
import { outlineOf } from '../core/match/path-outline';
import { bodyKind, fieldsOf, jsonOf } from '../core/pact/body';
import { contentTypeOf, kindOf } from '../core/pact/body/media-type';
import { toPairs, type ActualRequest, type HttpRequest, type MultiMap } from '../core/pact/model';
import { matchersIn } from '../core/pact/read/rules';
import { ExactNumber, isObject, type Json } from '../support/json';
import { BodyRules, holdOf, holdOnName, type Place } from './rule-reach';

const MAX_LENGTH = 200;

/** The engine reads these, and does not just compare them. */
const PARSED_HEADERS = /^(accept|content-type|last-modified)$/i;

/** A long text keeps its two ends, which can only make more traits equal. */
function trait(...words: (string | number)[]): string {
  const shorten = (text: string): string =>
    text.length > 2 * MAX_LENGTH ? text.slice(0, MAX_LENGTH) + text.slice(-MAX_LENGTH) : text;
  return shorten(words.map((word) => shorten(String(word))).join(' '));
}

const pathTrait = (path: string): string => trait('path', unescape(path));
const segmentTrait = (segment: string): string => trait('segment', unescape(segment));
const headerTrait = (name: string, value: string): string =>
  trait('header', name.toLowerCase(), value.replace(/\W/g, ''));

export function traitsOf(request: ActualRequest): Set<string> {
  const { method, path, query, headers, body } = request;
  const isForm = kindOf(contentTypeOf(request)) === 'form';
  return new Set([
    trait('method', method),
    pathTrait(path),
    trait('depth', path.split('/').length - 1),
    ...path.split('/').map(segmentTrait),
    ...fieldTraits('query', query),
    ...toPairs(headers).flatMap(([name, value]) => [
      trait('header', name.toLowerCase()),
      ...value.split(',').map((item) => headerTrait(name, item)),
    ]),
    ...(isForm ? fieldTraits('form', fieldsOf(request)) : []),
    ...jsonTraits(jsonOf(body)),
  ]);
}

export function requiredPathTraits({ path, rules: { path: rule } }: HttpRequest): string[] {
  if (holdOf(rule) === 'exact') return [pathTrait(path)];
  const regexes = matchersIn(rule).map(({ match, regex }) => (match === 'regex' ? regex : undefined));
  if (rule?.combine === 'OR' && regexes.length > 1) return [];
  return regexes
    .filter((regex) => typeof regex === 'string')
    .map(outlineOf)
    .flatMap(({ segments, depth }) => [...segments.map(segmentTrait), ...(depth ? [trait('depth', depth)] : [])]);
}

export function requiredTraits(request: HttpRequest): string[] {
  const { method, query, headers, rules } = request;
  const headerTraits = Object.entries(headers).flatMap(([name, values]) => {
    if (/^content-type$/i.test(name) || values.length === 0) return [];
    const value = values.join(', ');
    const isExact = !PARSED_HEADERS.test(name) && !/[^ -~]|[,%]/.test(value);
    const exact = isExact && holdOnName(rules.header, name) === 'exact' ? [headerTrait(name, value)] : [];
    return [trait('header', name.toLowerCase()), ...exact];
  });
  return [
    trait('method', method),
    ...requiredPathTraits(request),
    ...fieldTraits('query', query, (name) => holdOnName(rules.query, name) === 'exact'),
    ...headerTraits,
    ...requiredBodyTraits(request),
  ];
}

function requiredBodyTraits(request: HttpRequest): string[] {
  const kind = bodyKind(request);
  if (kind === 'json') return jsonTraits(jsonOf(request.body), new BodyRules(request.rules.body));
  if (kind !== 'form') return [];
  return fieldTraits('form', fieldsOf(request), (name) => holdOnName(request.rules.body, name) === 'exact');
}

function fieldTraits(part: string, fields: MultiMap, isExact = (_name: string): boolean => true): string[] {
  return toPairs(fields).flatMap(([name, value]) => [
    trait(part, name),
    ...(isExact(name) ? [trait(part, name, value)] : []),
  ]);
}

function jsonTraits(root: Json | undefined, rules?: BodyRules): string[] {
  const found: string[] = [];
  const visit = (value: Json, at: Place, name: string): void => {
    if (at.length > 0) found.push(name);
    if (Array.isArray(value) || isObject(value)) {
      if (rules?.keepsMembers(at, value) === false) return;
      const members = Array.isArray(value) ? value.entries() : Object.entries(value);
      for (const [key, member] of members) visit(member, [...at, key], trait(name, key));
    } else if (at.length > 0 && (rules?.holdOn(at) ?? 'exact') === 'exact') {
      found.push(trait(name, '=', String(value instanceof ExactNumber ? value.toJSON() : value)));
    }
  };
  if (root !== undefined) visit(root, [], '$');
  return found;
}
