import { createHash } from 'node:crypto';
import { canonicalJson, compareText, isObject, own, type Json, type JsonObject } from '../../support/json';
import { declaredSpecification } from './metadata';

export const INTERACTION_LISTS = ['interactions', 'messages'] as const;

/** Equal for pacts that ask the same of a provider, whatever their layout, names, metadata or order of interactions. */
export function contentHash(pact: JsonObject): string {
  const lists = INTERACTION_LISTS.flatMap((key): [string, Json][] => {
    const list = own(pact, key);
    return Array.isArray(list) ? [[key, list.map(withoutId).map(canonicalJson).sort(compareText)]] : [];
  });
  const content = lists.length === 0 ? pact : [Object.fromEntries(lists), declaredSpecification(pact) ?? null];
  return digestOf(canonicalJson(content));
}

/** SHA-256, because two contents with one hash would share their results, and SHA-1 collisions can be made. */
export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** A broker gives each interaction an `_id` when it serves a pact. */
export function withoutId(interaction: Json): Json {
  if (!isObject(interaction) || !Object.hasOwn(interaction, '_id')) return interaction;
  const { _id, ...rest } = interaction;
  return rest;
}
