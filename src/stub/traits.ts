/**
 * A trait is a short text that states one fact about a request, such as a query value. A request that lacks a trait
 * which an expected one requires cannot match it, and so need not be compared with it. Traits never accept a request.
 */
import type { Content } from '../core/match/body/content';
import { formFields } from '../core/match/fields';
import { graphQLPartOf } from '../core/match/graphql';
import { isPlain, type HeaderTree } from '../core/match/headers';
import { decodePath, type PathTree } from '../core/match/path';
import { outlineOf } from '../core/match/patterns/path-outline';
import type { RequestTree } from '../core/match/request';
import { isExact, type Node } from '../core/match/tree';
import type { ActualRequest, MultiMap } from '../core/pact/model';
import { asText, ExactNumber, isObject, type Json } from '../support/json';

const MAX_LENGTH = 200;

/** These are read, and not just compared. */
const PARSED_HEADERS = /^(accept|content-type|cookie|set-cookie)$/i;

/** A long text keeps its two ends, which can only make more traits equal. */
function trait(...words: (string | number)[]): string {
  const shorten = (text: string): string =>
    text.length > 2 * MAX_LENGTH ? text.slice(0, MAX_LENGTH) + text.slice(-MAX_LENGTH) : text;
  return shorten(words.map((word) => shorten(String(word))).join(' '));
}

const headerTrait = (name: string, value: string): string =>
  trait('header', name.toLowerCase(), value.replace(/\W/g, ''));
const valueTrait = (name: string, value: Json): string =>
  trait(name, '=', asText(value instanceof ExactNumber ? value.toJSON() : value));

/** `formats` are those of the expected bodies. A body is not parsed as any other. */
export function traitsOf(
  { method, path, query, headers }: ActualRequest,
  content: Content | undefined,
  formats: ReadonlySet<string>,
): Set<string> {
  const segments = decodePath(path).split('/');
  const traits = new Set([
    trait('method', method),
    trait('path', segments.join('/')),
    trait('depth', segments.length - 1),
  ]);
  for (const segment of segments) traits.add(trait('segment', segment));
  for (const [name, values] of Object.entries(headers))
    traits.add(trait('header', name.toLowerCase())).add(headerTrait(name, values.join()));
  const addFields = (part: string, fields: MultiMap): void => {
    for (const [name, values] of Object.entries(fields))
      for (const value of values) traits.add(trait(part, name)).add(trait(part, name, value));
  };
  const addJson = (value: Json, name: string): void => {
    traits.add(name);
    if (!Array.isArray(value) && !isObject(value)) traits.add(valueTrait(name, value));
    else
      for (const [key, member] of Object.entries<Json>(value as Record<string, Json>))
        addJson(member, trait(name, key));
  };
  addFields('query', query);
  if (content && formats.has('form')) addFields('form', formFields(content.text));
  if (formats.has('json') && content?.json) addJson(content.json.plain, '$');
  return traits;
}

export function requiredPathTraits({ node }: PathTree): string[] {
  const example = asText(node.example);
  if (isExact(node)) return [trait('path', decodePath(example))];
  return (node.alternatives ? [] : node.matchers)
    .flatMap((matcher) =>
      matcher.kind === 'regex' && matcher.pattern.matchesWhole(example) ? outlineOf(matcher.pattern) : [],
    )
    .flatMap(({ segments, depth }) => [
      ...segments.map((segment) => trait('segment', decodePath(segment))),
      ...(depth ? [trait('depth', depth)] : []),
    ]);
}

export function requiredTraits({ method, path, query, headers, body, checks }: RequestTree): string[] {
  // A GraphQL document has many spellings.
  if (graphQLPartOf(checks))
    return [trait('method', method), ...requiredPathTraits(path), ...headers.flatMap(headerTraits)];
  const { format, root } = body?.tree ?? {};
  return [
    trait('method', method),
    ...requiredPathTraits(path),
    ...fieldTraits('query', query),
    ...headers.flatMap(headerTraits),
    ...(root && format === 'form' ? fieldTraits('form', root) : []),
    ...(root && format === 'json' ? jsonTraits(root, '$') : []),
  ];
}

function headerTraits({ name, field }: HeaderTree): string[] {
  if (/^content-type$/i.test(name)) return [];
  const value = asText([field.example].flat().map(asText).join());
  const isFixed = isPlain(field) && !PARSED_HEADERS.test(name) && !/[^ -~]/.test(value);
  return [trait('header', name.toLowerCase()), ...(isFixed ? [headerTrait(name, value)] : [])];
}

/** Whether each member of the example must be there, under the same key or index. */
function fixedMembers({ members, isOpen, alternatives, matchers }: Node): [string | number, Node][] {
  return isOpen || alternatives || matchers[0]?.kind === 'unread' ? [] : [...(members ?? [])];
}

function fieldTraits(part: string, root: Node): string[] {
  return fixedMembers(root).flatMap(([name, field]) => [
    trait(part, name),
    ...fixedMembers(field).flatMap(([, value]) => (isExact(value) ? trait(part, name, asText(value.example)) : [])),
  ]);
}

function jsonTraits(node: Node, name: string): string[] {
  if (node.members === undefined) return isExact(node) && name !== '$' ? [valueTrait(name, node.example)] : [];
  return fixedMembers(node).flatMap(([key, member]) => [trait(name, key), ...jsonTraits(member, trait(name, key))]);
}
