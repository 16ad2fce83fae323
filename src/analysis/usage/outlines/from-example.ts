import { jsonStringTree } from '../../../core/match/json-string';
import type { Node } from '../../../core/match/tree';
import { bodyKind, fieldsOf, jsonOf, partsOf } from '../../../core/pact/body';
import { contentTypeOf, mediaType } from '../../../core/pact/body/media-type';
import type { HttpMessage, MultiMap } from '../../../core/pact/model';
import { schemaChecks, type SchemaCheck } from '../../../core/schema/layer';
import { fromText, toText } from '../../../support/bytes';
import { isObject, type Json } from '../../../support/json';
import { ANY_ITEM, ANY_KEY, type Segment } from '../../../support/json-path';
import { UNKNOWN, type Unknown } from '../unknowns';
import { checkOutline } from './from-check';
import { below, grow, toStep, type Outline, type Step } from './outline';

/** What a pact says of a body, a query or the like beside its example. All paths start inside it. */
export interface Expected {
  /** The example, compiled with its rules. */
  root?: Node;
  /** The paths of the rules that name nothing in the example. */
  idle: Segment[][];
  checks: SchemaCheck[];
}

/** The outline of the example comes first, and those of the schemas follow. */
export type Outlines = [Outline, ...Outline[]];

/** Text such as "OK", in which no field can hide. */
const PLAIN_WORDS = /^[\p{L}\d .!'-]*\n?$/u;

const LOOKS_LIKE_GRAPHQL = /^\s*((query|mutation|subscription|fragment)\b[^{]*\{|\{\s*\w+\s*[({])/;

export function bodyOutlines(message: HttpMessage, expected: Expected): Outlines {
  const kind = bodyKind(message);
  if (kind === 'json') return jsonOutlines(jsonOf(message.body), expected);
  const tree: Outline = { members: [] };
  if (kind === 'form') for (const [name, texts] of Object.entries(fieldsOf(message))) addTexts(tree, name, texts);
  else if (kind === 'multipart')
    for (const part of partsOf(message) ?? []) addTexts(tree, part.name, [toText(part.content)]);
  else if (!PLAIN_WORDS.test(toText(message.body?.bytes)))
    tree.unknown = { reason: `a body of type ${mediaType(contentTypeOf(message)) || 'unknown'} cannot be read` };
  return withExpected(tree, expected);
}

export function jsonOutlines(example: Json | undefined, expected: Expected): Outlines {
  const tree: Outline = { members: [] };
  addExample(tree, example);
  return withExpected(tree, expected);
}

/** Of a query, or of headers, whose names are given in lower case. */
export function namesOutlines(values: MultiMap, { idle, checks }: Expected, isHeaders = false): Outlines {
  const spell = (name: string): string => (isHeaders ? name.toLowerCase() : name);
  const spelt = (path: Segment[]): Segment[] =>
    path.slice(0, 1).map((name) => (isObject(name) ? name : spell(`${name}`)));
  const tree: Outline = { members: [] };
  for (const [name, texts] of Object.entries(values)) {
    addTexts(tree, spell(name), texts);
    if (isHeaders) addCookies(tree, spell(name), texts);
  }
  return withExpected(tree, {
    idle: idle.filter(([name]) => typeof name === 'string').map(spelt),
    // Any other schema here is about one text, and names no field.
    checks: checks.filter(({ inside }) => inside !== undefined).map((check) => ({ ...check, at: spelt(check.at) })),
  });
}

/** A form's field, a query parameter or a header may hold a whole document. */
function addTexts(tree: Outline, name: string, texts: readonly string[]): void {
  const field = grow(tree, name);
  const [step, ...inner] = name.endsWith(']') ? (name.match(/[^[\]]+/g) ?? []) : [];
  if (step !== undefined) {
    const nest = (outline: Outline, key: string): Outline => ({
      members: [{ step: /^\d+$/.test(key) ? ANY_ITEM : key, outline }],
    });
    tree.members.push({ step, outline: inner.reduceRight(nest, field), isAlias: true });
  }
  for (const text of texts) {
    addExample(field, text);
    // A Link header starts with an address in angle brackets.
    if (/^\s*<(\?xml|[\w:.-]+(\s|\/?>))/.test(text)) field.unknown = UNKNOWN.xml;
  }
}

/** A cookie is a field of its header. */
function addCookies(tree: Outline, header: string, texts: readonly string[]): void {
  const separate = (text: string): string[] => text.split(';', header === 'set-cookie' ? 1 : undefined);
  const cookies = header === 'cookie' || header === 'set-cookie' ? texts.flatMap(separate) : [];
  for (const cookie of cookies.filter((text) => text.includes('=')))
    grow(grow(tree, header), cookie.replace(/=.*/s, '').trim());
}

function addExample(tree: Outline, value: Json | undefined): void {
  if (value === undefined) return;
  if (value === null) return leaveBlank(tree, UNKNOWN.null);
  tree.isDescribed = true;
  if (typeof value === 'string') addText(tree, value);
  else if (Array.isArray(value)) {
    const items = grow(tree, ANY_ITEM);
    if (value.length === 0) leaveBlank(items, UNKNOWN.emptyList);
    for (const item of value) addExample(items, item);
  } else if (isObject(value)) {
    if (Object.keys(value).length === 0) tree.unknown = UNKNOWN.emptyObject;
    for (const [key, member] of Object.entries(value)) addExample(grow(tree, key), member);
  }
}

function leaveBlank(tree: Outline, why: Unknown): void {
  tree.unknown ??= why;
}

function addText(tree: Outline, text: string): void {
  // `{"` is `eyJ` in base64.
  const isEncoded = /^eyJ[\w+/-]+=*$/.test(text);
  const bytes = isEncoded ? Buffer.from(text, 'base64') : /^\s*"?[[{]/.test(text) ? fromText(text) : undefined;
  const inner = bytes && jsonOf({ bytes });
  if (inner !== undefined) {
    addExample(tree, inner);
    tree.unknown = isEncoded ? UNKNOWN.encodedJson : UNKNOWN.jsonInText;
  } else if (LOOKS_LIKE_GRAPHQL.test(text)) tree.unknown = UNKNOWN.graphQL;
  else if (/^\s*<\?xml/.test(text)) tree.unknown = UNKNOWN.xml;
}

function withExpected(tree: Outline, expected: Expected): Outlines {
  const schemas = addExpected(tree, expected);
  settleEmptyObjects(tree, schemas);
  return [tree, ...schemas];
}

/** Adds to the example's outline what its rules say, and gives the outlines of its schemas. */
function addExpected(tree: Outline, { root, idle, checks }: Expected): Outline[] {
  if (root !== undefined) addRecords(tree, root);
  // Such a rule checks nothing, but it shows that the consumer knows of the field.
  for (const path of idle) path.map(toStep).reduce(growAsRulesDo, tree);
  return checks.flatMap((check) => {
    const steps = check.at.map(toStep);
    const outlines =
      check.inside === undefined
        ? [checkOutline(check, placesAt(tree, steps))]
        : addJsonString(placesAt(tree, steps), check.inside);
    return outlines.map((outline) =>
      steps.reduceRight((inner, step): Outline => ({ members: [{ step, outline: inner }] }), outline),
    );
  });
}

/** Where any key is meant, each key of the example is. */
function placesAt(tree: Outline, steps: readonly Step[]): Outline[] {
  const down = (outlines: Outline[], step: Step): Outline[] =>
    step === ANY_KEY ? outlines.flatMap(({ members }) => members.map(({ outline }) => outline)) : below(outlines, step);
  return steps.reduce(down, [tree]);
}

function addJsonString(strings: Outline[], inside: NonNullable<SchemaCheck['inside']>): Outline[] {
  const { root, idleRules } = jsonStringTree(inside);
  const expected = { root, idle: idleRules.map(({ path }) => path), checks: schemaChecks(inside.checks) };
  return strings.flatMap((tree) => {
    if (tree.unknown === UNKNOWN.jsonInText) delete tree.unknown;
    addExample(tree, inside.example);
    return addExpected(tree, expected);
  });
}

/** Under a schema that has fields, an empty object is one whose fields are all optional. */
function settleEmptyObjects(tree: Outline, schemas: readonly Outline[]): void {
  if (schemas.length === 0) return;
  if (tree.unknown === UNKNOWN.emptyObject && schemas.some(({ isDescribed }) => isDescribed)) delete tree.unknown;
  for (const { step, outline } of tree.members) settleEmptyObjects(outline, below(schemas, step));
}

/**
 * A null or an empty list hides nothing where one of `others` describes the place. They are the outlines of the same
 * part in all that the consumer says of this call, the example's own among them.
 */
export function fillBlanks(example: Outline, others: readonly Outline[]): void {
  if (example.unknown?.isBlank && others.some(({ isDescribed }) => isDescribed)) delete example.unknown;
  for (const { step, outline } of example.members) if (hasBlank(outline)) fillBlanks(outline, below(others, step));
}

function hasBlank({ unknown, members }: Outline): boolean {
  return unknown?.isBlank === true || members.some(({ outline }) => hasBlank(outline));
}

/** Marks the objects whose keys may vary. */
function addRecords(tree: Outline, { example, isOpen, members, variants = [] }: Node): void {
  if (isOpen && isObject(example)) {
    tree.isRecord = true;
    grow(tree, ANY_KEY);
  }
  for (const [key, member] of [...(members ?? []), ...variants.map(({ index, node }) => [index, node] as const)]) {
    // A form's field is a list of texts in the tree, and one value here.
    if (typeof key === 'string' || tree.members.some(({ step }) => step === ANY_ITEM))
      addRecords(grow(tree, toStep(key)), member);
  }
}

/** In a rule, `*` is an item of a list too, and so is `.0`. */
function growAsRulesDo(tree: Outline, step: Step): Outline {
  const isList = tree.members.some((member) => member.step === ANY_ITEM);
  if (typeof step === 'string') return grow(tree, isList && /^\d+$/.test(step) ? ANY_ITEM : step);
  if (isList) return grow(tree, ANY_ITEM);
  return grow(tree, tree.members.length > 0 ? ANY_KEY : step);
}
