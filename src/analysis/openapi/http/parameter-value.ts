/** Compares the value of one parameter, or of a response's header, which is described in the same way. */
import { isExact, type Node } from '../../../core/match/tree';
import { kindOf } from '../../../core/pact/body/media-type';
import { asText, canonicalJson, isObject, type Json, type JsonObject } from '../../../support/json';
import { valueFindings } from '../compare';
import type { PactValue } from '../compare/from-pact';
import { keysOf, type OpenApiDocument } from '../document';
import { below, finding, isError, type Draft } from '../finding';
import type { Located } from '../place';
import { fieldsOf } from '../references';
import { documentSchema, madeSchema, type Direction, type Schema } from '../schema/schema';
import { readParameter, shapeOf, type Pairs, type ParameterValue } from './styles';

/** The matchers and schemas that a pact has for one name. */
export type Said = Pick<PactValue, 'node' | 'checks'>;

export const NOTHING_SAID: Said = { node: undefined, checks: [] };

/** What is sent for a parameter, as a document reads it. */
export interface SentValue extends ParameterValue {
  node: Located;
  name: string;
  direction: Direction;
  schema: Schema;
  isJson: boolean;
}

export function readSent(
  document: OpenApiDocument,
  node: Located,
  name: string,
  pairs: Pairs,
  direction: Direction,
): SentValue {
  const fields = fieldsOf(node);
  const candidates = fields.in === 'query' || fields.in === 'cookie' ? pairs : pairs.filter(([key]) => key === name);
  const [type] = keysOf(document.child(node, 'content'));
  const owner = type === undefined ? node : document.child(node, 'content', type);
  // An error in the schema of an optional parameter does not matter to a request that has nothing there.
  const isNeeded = candidates.length > 0 || fields.required === true;
  const schema = isNeeded ? documentSchema(document, document.child(owner, 'schema'), direction) : madeSchema({});
  const value = readParameter(fields, name, shapeOf(type === undefined ? [schema] : []), candidates);
  return { ...value, node, name, direction, schema, isJson: kindOf(type) === 'json' };
}

/** `earlier` is how the earlier document read the same text. */
export function compareParameter(sent: SentValue, said: (key: string) => Said, earlier?: SentValue): Draft[] {
  const { node, name, schema, value, used, isJson, direction } = sent;
  if (used.length === 0) return [];
  const { allowEmptyValue, deprecated } = fieldsOf(node);
  const [example, own] = [isJson ? parseText(value) : value, said(name)];
  const findings: Draft[] = [];
  if (example === undefined) {
    findings.push(
      finding('error', 'type-changed', [], undefined, 'The document has JSON here, and the pact does not.'),
    );
  } else if (value !== '' || allowEmptyValue !== true) {
    const rules = isJson
      ? NOTHING_SAID
      : isObject(example)
        ? saidOfFields(sent, example, said)
        : saidOfWhole(sent, own);
    findings.push(...valueFindings(schema, { example, ...rules, isText: !isJson }, direction));
  }
  findings.push(...otherListFindings(sent, own));
  findings.push(...styleFindings(sent, own, earlier).filter((one) => isError(one) || !findings.some(isError)));
  if (deprecated === true) {
    findings.push(finding('warning', 'deprecated-parameter', [], node.place.at('deprecated'), 'It is deprecated.'));
  }
  return below([], findings, node.place);
}

function hasListSchema({ checks }: Said): boolean {
  return checks.some(({ at, example }) => at.length === 0 && Array.isArray(example));
}

/** A pact's rules are for the text as it is sent, and say nothing of the pieces that it is taken apart into. */
function saidOfWhole({ value, separator = '&' }: SentValue, said: Said): Said {
  if (separator === '&' || hasListSchema(said)) return said;
  const listed = said.checks.flatMap(({ schema }) => schema.enum ?? []);
  const isOnePiece =
    Array.isArray(value) && value.length === 1 && !listed.some((one) => asText(one).includes(separator));
  return isOnePiece ? said : NOTHING_SAID;
}

/** The consumer may list whole joined texts, such as `a,b`, in an enum. */
function otherListFindings({ schema, separator = '&', direction }: SentValue, { checks }: Said): Draft[] {
  const texts = checks.flatMap((check) => check.schema.enum ?? []).map(asText);
  if (direction === 'response' || separator === '&' || !texts.some((text) => text.includes(separator))) return [];
  return texts.flatMap((text) =>
    valueFindings(schema, { example: text.split(separator), ...NOTHING_SAID, isText: true }, direction),
  );
}

/** What a pact says of the pieces of an object, such as `filter[status]`, as if it said that of the object's fields. */
function saidOfFields({ name, used }: SentValue, example: JsonObject, said: (key: string) => Said): Said {
  const members = new Map<string, Node>();
  const checks = used.flatMap(([key]) => {
    const [field, own] = [key.startsWith(`${name}[`) ? key.slice(name.length + 1, -1) : key, said(key)];
    if (own.node !== undefined && Object.hasOwn(example, field) && key !== name) members.set(field, own.node);
    return own.checks.map((check) => ({ ...check, at: [field, ...check.at] }));
  });
  const isFlat = members.size === Object.keys(example).length;
  return isFlat ? { node: { example, matchers: [], isNamed: false, members }, checks } : NOTHING_SAID;
}

/** Whether the document takes the text apart as the consumer means it. */
function styleFindings(sent: SentValue, said: Said, earlier: SentValue | undefined): Draft[] {
  const { node, value, used, separator, missingPrefix } = sent;
  const found = (severity: Draft['severity'], message: string): Draft =>
    finding(severity, 'style-changed', [], undefined, message);
  if (missingPrefix !== undefined) {
    return [
      found('undecided', `The document's style puts "${missingPrefix}" before the value, and the consumer does not.`),
    ];
  }
  if (fieldsOf(node).in === 'query' && separator !== undefined && separator !== '&') {
    const message = 'The consumer repeats the name for each item, but the document joins the items into one value.';
    if (used.length > 1 || hasListSchema(said)) return [found('error', message)];
    const mayRepeat = said.node?.matchers.some((one) => one.kind === 'type' && one.min !== undefined && one.max !== 1);
    if (mayRepeat) return [{ ...found('undecided', message), onlyIfNew: true }];
  }
  if (separator === '&' && used.some(([, text]) => text.includes(','))) {
    const message =
      'The consumer sends a value with commas. The document repeats the name for each item, so that is one item.';
    return [found('undecided', message)];
  }
  if (earlier?.separator === undefined || earlier.separator === '&' || earlier.separator === separator) return [];
  const mayVary = said.checks.length > 0 || (said.node !== undefined && !isExact(said.node));
  if (!mayVary && canonicalJson([value].flat()) === canonicalJson(earlier.value)) return [];
  return [found('undecided', `The document no longer splits this value at "${earlier.separator}".`)];
}

export function parseText(text: Json): Json | undefined {
  try {
    return typeof text === 'string' ? (JSON.parse(text) as Json) : undefined;
  } catch {
    return undefined;
  }
}
