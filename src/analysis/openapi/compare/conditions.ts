import { digestOf } from '../../../core/pact/content-identity';
import { canonicalJson, isObject } from '../../../support/json';
import type { OpenApiDocument } from '../document';
import type { Draft } from '../finding';
import type { Located } from '../place';
import { ANNOTATION } from '../references';
import type { Schema } from '../schema/schema';
import { unsettled, type Pair } from './gap';

const CONDITIONS = ['not', 'if', 'dependentSchemas', 'dependentRequired', 'contains'];

/** Conditions are not worked out. One that starts from a field which is never sent asks for nothing. */
export function conditionGaps(pair: Pair): Draft[] {
  const { sentArm, acceptedArm, search } = pair;
  if (!acceptedArm.has(...CONDITIONS)) return [];
  const isClosed = search.direction === 'request' && sentArm.isTyped && sentArm.others.every(({ isNever }) => isNever);
  const maySend = (key: string): boolean => !isClosed || sentArm.names(key);
  const applies = (part: Schema, keyword: string): boolean => {
    if (keyword.startsWith('dependent')) return part.names(keyword).some(maySend);
    const [condition, isAboutFields] = [
      part.sub(keyword),
      keyword === 'not' || (keyword === 'if' && !part.sub('else')),
    ];
    return condition !== undefined && (!isAboutFields || condition.names('required').every(maySend));
  };
  const parts = acceptedArm.parts.filter((part) => CONDITIONS.some((keyword) => applies(part, keyword)));
  const stated = parts.flatMap(({ source }) =>
    [...CONDITIONS, 'then', 'else'].map(
      (keyword) => source && digestAt(source.document, source.document.child(source, keyword)),
    ),
  );
  const detail = stated.join();
  return parts.length === 0 ? [] : [{ ...unsettled(pair, 'a value that meets its conditions'), detail }];
}

/** It changes with all that a part of a document says or refers to, but for remarks. */
function digestAt(document: OpenApiDocument, start: Located): string {
  const [queue, seen, said] = [[start], new Set<unknown>(), [] as string[]];
  for (const node of queue) {
    const { value = null } = node;
    if (!isObject(value) && !Array.isArray(value)) said.push(canonicalJson(value));
    if (typeof value !== 'object' || value === null || seen.has(value)) continue;
    seen.add(value);
    const isRemark = (key: string): boolean => ANNOTATION.test(key) && node.place.path.at(-1) !== 'properties';
    const keys = Object.keys(value)
      .filter((key) => !isRemark(key))
      .sort();
    said.push(keys.join());
    for (const key of keys) queue.push(document.child(node, key));
  }
  return digestOf(said.join());
}
