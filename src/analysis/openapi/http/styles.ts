import { type Json, type JsonObject } from '../../../support/json';
import { Budget } from '../limits';
import { armsOf } from '../schema/arms';
import { Schema } from '../schema/schema';

export type Pairs = [name: string, text: string][];

const DELIMITERS = new Map([
  ['spaceDelimited', ' '],
  ['pipeDelimited', '|'],
]);

export interface Shape {
  types: string[];
  fields: string[];
}

/** What any branch of a schema may be, which says how a parameter's text is to be taken apart. */
export function shapeOf(schemas: Schema[]): Shape {
  const arms = armsOf(schemas, new Budget()).filter(({ isTyped, values }) => isTyped && values === undefined);
  return { types: arms.flatMap(({ kinds }) => kinds), fields: arms.flatMap(({ declared }) => [...declared]) };
}

export interface ParameterValue {
  /** As text in lists and objects. */
  value: Json;
  /** The pairs that it was made from. */
  used: Pairs;
  /** For a list: what stands between its items, which is `&` if its name is repeated. */
  separator?: string;
  /** It is an object whose fields are sent as parameters of their own. */
  isSpread?: boolean;
  /** What its style puts before the text, if the text lacks that. */
  missingPrefix?: string;
}

export function readParameter(parameter: JsonObject, name: string, shape: Shape, pairs: Pairs): ParameterValue {
  const isForm = parameter.in === 'query' || parameter.in === 'cookie';
  const style = typeof parameter.style === 'string' ? parameter.style : isForm ? 'form' : 'simple';
  const explodes = parameter.explode === undefined ? style === 'form' : parameter.explode === true;
  const isOnly = (type: string): boolean => shape.types.includes(type) && !shape.types.includes('string');

  if (style === 'deepObject') {
    const used = pairs.filter(([key]) => key.startsWith(`${name}[`));
    return { value: nest(used.map(([key, text]) => [key.slice(name.length), text])), used };
  }
  if (isForm && explodes && isOnly('object')) {
    const used = pairs.filter(([key]) => shape.fields.length === 0 || shape.fields.includes(key));
    return { value: nest(used), used, isSpread: true };
  }
  const used = pairs.filter(([key]) => key === name);
  const prefix = style === 'label' ? '.' : style === 'matrix' ? `;${name}=` : '';
  const texts = used.map(([, text]) => (text.startsWith(prefix) ? text.slice(prefix.length) : text));
  const delimiter = DELIMITERS.get(style) ?? (explodes && prefix !== '' ? prefix : ',');
  const items = isForm && explodes ? texts : texts.flatMap((text) => text.split(delimiter).map((item) => item.trim()));
  if (isOnly('object')) return { value: objectOf(items, explodes), used };
  const missingPrefix = used.some(([, text]) => !text.startsWith(prefix)) ? prefix : undefined;
  if (isOnly('array')) return { value: items, used, missingPrefix, separator: isForm && explodes ? '&' : delimiter };
  return { value: texts.length === 1 ? (texts[0] ?? '') : texts, used, missingPrefix };
}

function objectOf(items: string[], explodes: boolean): JsonObject {
  const pairs = explodes
    ? items.map((item) => item.split(/=(.*)/s))
    : items.flatMap((item, index) => (index % 2 === 0 ? [[item, items[index + 1]]] : []));
  return Object.fromEntries(pairs.map(([key = '', text = '']) => [key, text]));
}

/** Form fields as an object: a repeated name is a list, and `a[b]` is the field `b` of `a`. */
export function nest(pairs: Pairs): JsonObject {
  const groups = new Map<string, Pairs>();
  for (const [key, text] of pairs) {
    const [, name = key, rest = ''] = /^\[?([^[\]]+)\]?((?:\[[^[\]]*\]){0,20})$/.exec(key) ?? [];
    const group = groups.get(name) ?? [];
    group.push([rest, text]);
    groups.set(name, group);
  }
  return Object.fromEntries([...groups].map(([name, group]) => [name, valueOf(group)]));
}

function valueOf(group: Pairs): Json {
  const texts = group.map(([, text]) => text);
  if (group.length === 1 && group[0]?.[0] === '') return texts[0] ?? '';
  if (group.every(([rest]) => rest === '' || rest === '[]')) return texts;
  const object = nest(group);
  return Object.keys(object).every((key) => /^\d+$/.test(key)) ? Object.values(object) : object;
}
