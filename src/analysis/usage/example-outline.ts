import type { Node } from '../../core/match/tree';
import { bodyKind, fieldsOf, jsonOf, partsOf } from '../../core/pact/body';
import { contentTypeOf, mediaType } from '../../core/pact/body/media-type';
import type { HttpMessage } from '../../core/pact/model';
import { toText } from '../../support/bytes';
import { isObject, type Json } from '../../support/json';
import type { Segment } from '../../support/json-path';
import { ANY_ITEM, ANY_KEY } from '../../support/json-path';
import { grow, toStep, type Outline, type Step } from './outline';

/** Text such as "OK", in which no field can hide. */
const PLAIN_WORDS = /^[\p{L}\d .!'-]*\n?$/u;

const GRAPHQL = /^\s*((query|mutation|subscription)\b[^{]*\{|\{\s*\w+\s*[({])/;

/** The compiled example, and the paths of the rules that name nothing in it. */
export interface RulesRead {
  root: Node | undefined;
  idle: Segment[][];
}

/** What the example of a body shows, and what its matching rules name. */
export function bodyOutline(message: HttpMessage, { root, idle }: RulesRead, hasSchema: boolean): Outline {
  const tree: Outline = { members: [] };
  const kind = bodyKind(message);
  if (kind === 'json') addExample(tree, jsonOf(message.body), hasSchema);
  else if (kind === 'form') for (const [name, texts] of Object.entries(fieldsOf(message))) addTexts(tree, name, texts);
  else if (kind === 'multipart')
    for (const part of partsOf(message) ?? []) addTexts(tree, part.name, [toText(part.content)]);
  else if (!PLAIN_WORDS.test(toText(message.body?.bytes))) {
    return { members: [], opaque: `a body of type ${mediaType(contentTypeOf(message)) || 'unknown'} cannot be read` };
  }
  if (root !== undefined) addRecords(tree, root);
  // Such a rule checks nothing, but it shows that the consumer knows of the field.
  for (const path of idle) path.map(toStep).reduce(growAsRulesDo, tree);
  return tree;
}

/** A form's field, a query parameter or a header may hold a whole document. */
export function addTexts(tree: Outline, name: string, texts: readonly string[]): void {
  const field = grow(tree, name);
  const [step, ...inner] = name.endsWith(']') ? (name.match(/[^[\]]+/g) ?? []) : [];
  if (step !== undefined) {
    const nest = (outline: Outline, key: string): Outline => ({
      members: [{ step: /^\d+$/.test(key) ? ANY_ITEM : key, outline }],
    });
    tree.members.push({ step, outline: inner.reduceRight(nest, field), isAlias: true });
  }
  for (const text of texts) {
    addExample(field, text, false);
    if (/^\s*</.test(text)) field.opaque = 'XML cannot be read';
  }
}

/** A cookie is a field of its header. */
export function addCookies(tree: Outline, header: string, texts: readonly string[]): void {
  const separate = (text: string): string[] => text.split(';', header === 'set-cookie' ? 1 : undefined);
  const cookies = header === 'cookie' || header === 'set-cookie' ? texts.flatMap(separate) : [];
  for (const cookie of cookies.filter((text) => text.includes('=')))
    grow(grow(tree, header), cookie.replace(/=.*/s, '').trim());
}

function addExample(tree: Outline, value: Json | undefined, hasSchema: boolean): void {
  if (Array.isArray(value)) for (const item of value) addExample(grow(tree, ANY_ITEM), item, hasSchema);
  if (typeof value === 'string') addText(tree, value);
  if (!isObject(value)) return;
  for (const [key, member] of Object.entries(value)) addExample(grow(tree, key), member, hasSchema);
  if (!hasSchema && Object.keys(value).length === 0) tree.opaque = 'the example is an object with any content';
}

function addText(tree: Outline, text: string): void {
  const inner = /^\s*[[{]/.test(text) ? jsonOf({ bytes: Buffer.from(text) }) : undefined;
  if (inner !== undefined) addExample(tree, inner, false);
  else if (GRAPHQL.test(text)) tree.opaque = 'a GraphQL query cannot be read';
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
