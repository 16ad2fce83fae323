/**
 * A request can rely on a field that no response shows: it may sort, filter or patch by it. APIs spell that in too
 * many ways to list, so a field's name counts wherever it is among the words of a request.
 */
import { jsonStringTree } from '../../core/match/json-string';
import type { Matcher } from '../../core/match/matchers';
import type { MessageTree } from '../../core/match/message';
import { decodePath } from '../../core/match/path';
import type { RequestTree } from '../../core/match/request';
import type { Node } from '../../core/match/tree';
import { bodyKind, jsonOf, partsOf, textOf } from '../../core/pact/body';
import type { HttpMessage, HttpRequest } from '../../core/pact/model';
import { formatCheckPath, schemaChecks, type Check } from '../../core/schema/layer';
import { toText } from '../../support/bytes';
import { asText, isObject, type Json, type JsonObject } from '../../support/json';
import { namesIn, type GraphQLRequest } from './graphql';
import type { Part } from './report';

export interface Mention {
  /** Such as `the query parameter "sort"`. It never quotes a value, which may be a secret. */
  where: string;
  /** `whole`: a name counts only if it is all of the text. `any`: any name may stand here. */
  kind: 'value' | 'key' | 'whole' | 'any';
  text: string;
}

/** The keys whose value is by custom the name of a field. */
const TAKES_A_FIELD =
  /^[$_]?(sort(ing)?|ordering|(sort|order|group)[_-]?(by|field|key|column)|fields?|select|include|expand|embed|filter|columns?|(update|field|read)[_-]?mask)(\[|$)/i;

/** Below such a key, these hold the name, as in `sort: [{ property: 'price' }]`. */
const HOLDS_THE_FIELD = /^(property|field|key|column|attribute|by|path)$/i;

/** In `filter[status]` the key names the field, and its value is a status. */
function takesAField(key: string): boolean {
  const [, inner] = /^[$_]?filter\b.*\[([a-z_][^\]]*)\]$/i.exec(key) ?? [];
  return TAKES_A_FIELD.test(key) && (inner === undefined || HOLDS_THE_FIELD.test(inner));
}

function keyBelow(outer: string, key: string): string {
  return takesAField(outer) && HOLDS_THE_FIELD.test(key) ? outer : key;
}

/** What lets a pattern match words that it does not spell out. */
const ANY_WORD = /\\[wSDp]|(?<!\\)\.|\[\^|\w-\w[^[]*\]/;

/** Their words belong to HTTP, or are credentials. */
const PROTOCOL_HEADERS =
  /^(authorization|x-api-key|user-agent|host|content-(type|length|encoding)|accept-(encoding|language|charset))$/i;

export function requestMentions(request: HttpRequest, tree: RequestTree, graphQL?: GraphQLRequest): Mention[] {
  const found = new Mentions(tree.checks, graphQL);
  found.add('value', 'its path', decodePath(request.path));
  found.addRules(tree.path.node, 'its path');
  for (const [name, texts] of Object.entries(request.query)) {
    if (found.isDocumentName(name)) continue;
    const where = `the query parameter "${name}"`;
    found.add('value', where, name);
    found.addJson(texts, where);
    found.addRules(tree.query.members?.get(name) ?? tree.query, where, name);
  }
  for (const { name, field } of tree.headers.filter((header) => !PROTOCOL_HEADERS.test(header.name))) {
    const where = `the header "${name}"`;
    found.add('value', where, name);
    // Of `application/json; fields=price`, only the parameters are the consumer's choice.
    const texts = [field.example].flat().filter((text) => typeof text === 'string');
    found.addJson(/^accept$/i.test(name) ? texts.map((text) => text.replace(/(^|,)[^;,]*/g, ' ')) : texts, where);
    if (!/^accept$/i.test(name)) found.addRules(field, where, name.replace(/^x-/i, ''));
  }
  found.addBody(request, tree.body?.tree?.root);
  return found.all;
}

/** Of the message that a consumer sends first, in request-and-reply. */
export function messageMentions(message: HttpMessage, tree: MessageTree): Mention[] {
  const found = new Mentions(tree.checks);
  found.addBody(message, tree.body?.tree?.root);
  found.addJson(tree.metadata.example, "the request's metadata");
  found.addRules(tree.metadata, "the request's metadata");
  return found.all;
}

/** Those that may mean a field in one of these parts. The keys of a request's body are fields of it already. */
export function mentionsAbout(parts: readonly Part[] | undefined, mentions: Mention[]): Mention[] {
  if (parts === undefined || parts.includes('response') || parts.includes('message')) return mentions;
  return parts.includes('request') ? mentions.filter(({ kind }) => kind === 'value' || kind === 'whole') : [];
}

/** Those that hold the name, in any case and with any separators: `unitPrice` is in `-unit_price` and `minUnitPrice`. */
export function mentionsOf(name: string, mentions: readonly Mention[]): Mention[] {
  const words = wordsOf(name);
  // A script without capitals may not part its words at all.
  const spellings = /^\p{Lo}/u.test(name) ? [words] : [` ${words} `, ` ${words.replaceAll(' ', '')} `];
  return mentions.filter(({ kind, text }) => {
    if (kind === 'any') return true;
    return words !== '' && (kind === 'whole' ? text === ` ${words} ` : spellings.some((one) => text.includes(one)));
  });
}

function wordsOf(text: string): string {
  const parted = text.replace(
    /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|(?<=\p{L})(?=\d)|(?<=\d)(?=\p{L})/gu,
    ' ',
  );
  return (parted.toLowerCase().match(/[\p{L}\p{M}\d]+/gu) ?? []).join(' ');
}

/** Without its escapes, so that `\bprice` holds the word. */
function wordsOfPattern(source: string): string {
  return source.replace(/\\[a-z]/gi, ' ');
}

class Mentions {
  readonly all: Mention[] = [];
  /** Each value that an enum lists, after its key. There the schema says more than the rule. */
  private readonly listed = new Set<string>();

  constructor(
    checks: readonly Check[],
    private readonly graphQL?: GraphQLRequest,
  ) {
    this.addChecks(checks);
    for (const document of graphQL?.documents.values() ?? []) {
      const { selected, passed } = namesIn(document);
      for (const name of selected) this.add('whole', 'a GraphQL selection', name);
      for (const text of passed) this.add('value', 'a GraphQL argument', text);
    }
  }

  add(kind: Mention['kind'], where: string, text: string): void {
    if (!this.graphQL?.documents.has(text)) this.all.push({ kind, where, text: ` ${wordsOf(text)} ` });
  }

  /** What a GraphQL document is called says nothing of what it selects. */
  isDocumentName(key: string): boolean {
    return key === 'operationName' && this.graphQL !== undefined;
  }

  addBody(message: HttpMessage, root: Node | undefined): void {
    const [kind, where] = [bodyKind(message), "the request's body"];
    if (kind === 'json') this.addJson(jsonOf(message.body), where);
    else if (kind === 'form') this.addJson(root?.example ?? textOf(message), where);
    else if (kind !== 'multipart') this.add('value', where, textOf(message));
    for (const { name, content } of kind === 'multipart' ? (partsOf(message) ?? []) : [])
      this.addJson({ [name]: toText(content) }, where);
    if (root !== undefined) this.addRules(root, where);
  }

  addJson(value: Json | undefined, where: string): void {
    if (typeof value === 'string') this.add('value', where, value);
    if (Array.isArray(value)) for (const item of value) this.addJson(item, where);
    for (const [key, member] of isObject(value) ? Object.entries(value) : []) {
      if (this.isDocumentName(key)) continue;
      this.add('key', where, key);
      this.addJson(member, where);
    }
  }

  /** A rule lets the consumer send other values than the example's. `key` is the one that the value is under. */
  addRules({ example, matchers, isOpen, members = new Map(), variants = [] }: Node, where: string, key = ''): void {
    if (typeof example === 'string' && this.graphQL?.documents.has(example)) return;
    for (const matcher of matchers.flatMap((one) => ('matchers' in one ? one.matchers : one)))
      if (matcher.kind === 'regex') this.add('value', where, wordsOfPattern(matcher.pattern.source));
    const isFree = typeof example === 'string' && takesAnyWord(matchers);
    if (isOpen && isObject(example) && takesAField(key)) this.add('any', where, '');
    if (isFree && takesAField(key) && !this.listed.has(`${key} ${example}`)) this.add('any', where, '');
    for (const [step, member] of members)
      this.addRules(member, where, typeof step === 'string' ? keyBelow(key, step) : key);
    for (const { node } of variants) this.addRules(node, where, key);
  }

  private addChecks(checks: readonly Check[], outer?: string): void {
    for (const { at, schema, inside } of schemaChecks(checks)) {
      const where = outer ?? `the schema of ${at[0] === 'body' ? "the request's " : ''}${formatCheckPath(at)}`;
      this.addSchema(schema as Json, where, at.findLast((step) => typeof step === 'string')?.replace(/^x-/i, ''));
      if (inside === undefined) continue;
      this.addChecks(inside.checks, where);
      this.addRules(jsonStringTree(inside).root, where);
    }
  }

  /** All the names and values that a schema allows, though the example has only some. */
  private addSchema(schema: Json | undefined, where: string, key = ''): void {
    if (Array.isArray(schema)) for (const one of schema) this.addSchema(one, where, key);
    if (!isObject(schema)) return;
    const { enum: values } = schema;
    if (takesAField(key) && takesAnyName(schema)) this.add('any', where, '');
    for (const value of Array.isArray(values) ? values : []) this.listed.add(`${key} ${asText(value)}`);
    for (const [keyword, value] of Object.entries(schema)) {
      if (keyword === 'enum') this.addJson(value, where);
      else if (typeof value === 'string') {
        if (keyword === 'pattern' || keyword === 'source') this.add('value', where, wordsOfPattern(value));
      } else if (/^(p|patternP)roperties$/.test(keyword) && isObject(value)) {
        for (const [name, member] of Object.entries(value)) {
          this.add('key', where, name);
          this.addSchema(member, where, keyBelow(key, name));
        }
      } else this.addSchema(value, where, ['additionalProperties', 'not', 'x-after'].includes(keyword) ? '' : key);
    }
  }
}

/** Any value, a text that nothing bounds, or a record whose keys nothing lists. */
function takesAnyName(schema: JsonObject): boolean {
  const { type, pattern, additionalProperties, propertyNames } = schema;
  if (Object.keys(schema).length === 0) return true;
  if (type === 'object') return Boolean(additionalProperties) && propertyNames === undefined;
  if (type !== 'string' || ['enum', 'format', 'oneOf', 'anyOf', 'allOf', '$ref'].some((key) => key in schema))
    return false;
  return typeof pattern !== 'string' || ANY_WORD.test(pattern) || !/^\^.*\$$/.test(pattern);
}

function takesAnyWord(matchers: readonly Matcher[]): boolean {
  const patterns = matchers.flatMap((matcher) => (matcher.kind === 'regex' ? matcher.pattern.source : []));
  if (patterns.length > 0) return patterns.some((source) => ANY_WORD.test(source));
  return matchers.some(({ kind }) => ['type', 'notEmpty', 'include', 'anything'].includes(kind));
}
