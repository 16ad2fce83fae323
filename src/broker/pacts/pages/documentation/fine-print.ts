import { withPlainNames } from '../../../../core/match/fields';
import { readKeyedRules, readRule, type Matcher, type Rule } from '../../../../core/match/matchers';
import { guessType } from '../../../../core/pact/body';
import { mediaType } from '../../../../core/pact/body/media-type';
import type { Body, Expectations, Interaction, MultiMap } from '../../../../core/pact/model';
import { LAYER_KEY } from '../../../../core/schema/layer';
import { HandfastError } from '../../../../support/errors';
import {
  canonicalJson,
  compareText,
  isObject,
  mapValues,
  own,
  withPlainNumbers,
  type Json,
  type JsonObject,
} from '../../../../support/json';
import { formatPath, type Segment } from '../../../../support/json-path';

/**
 * An interaction's rules, generators and schemas, in one spelling whichever specification it was written in.
 * The words beside an example leave some of these out, and no change may go unseen.
 */
export function finePrintOf(interaction: Exclude<Interaction, { kind: 'unsupported' }>): Json {
  const schemas = withoutExamples(own(interaction.comments, LAYER_KEY) ?? {});
  if (interaction.kind === 'message') {
    const [request, ...replies] = [interaction.request, ...interaction.messages].map(
      (message) => message && sideOf(message, message.contents, {}),
    );
    return { request: request ?? {}, messages: replies.map((reply) => reply ?? {}), schemas };
  }
  const { request, response } = interaction;
  const isOneText = own(request.rules.query, '$') !== undefined;
  return {
    request: {
      ...sideOf(request, request.body, { header: request.headers, query: request.query }),
      ...(isOneText && { order: Object.keys(request.query) }),
    },
    response: sideOf(response, response.body, { header: response.headers }),
    schemas,
  };
}

function sideOf(
  { rules, generators }: Expectations,
  body: Body | undefined,
  fields: Record<string, MultiMap>,
): JsonObject {
  const byPlace = Object.entries(rules).flatMap(([category, written]) => {
    try {
      return rulesIn(category, written, own(fields, category));
    } catch (error) {
      if (!(error instanceof HandfastError)) throw error;
      return [[category, written] as const];
    }
  });
  return {
    rules: joinedByPlace(byPlace),
    generators: Object.fromEntries(Object.entries(generators).filter(([, all]) => Object.keys(all).length > 0)),
    ...(body?.bytes.length && { bodyType: mediaType(body.contentType ?? guessType(body)) }),
  };
}

function rulesIn(category: string, written: JsonObject, fields?: MultiMap): (readonly [string, Json])[] {
  if (category === 'path' || category === 'status') {
    const rule = readRule(written);
    return rule === undefined ? [] : [[category, ruleJson(rule)]];
  }
  const fold = (name: string): string => (category === 'header' ? name.toLowerCase() : name);
  const placeOf = ([name, ...rest]: Segment[]): Segment[] => {
    if (fields === undefined || typeof name !== 'string') return name === undefined ? [] : [name, ...rest];
    // Of a field with one value, some tools name the field and some the value.
    return own(fields, name)?.length === 1 && rest[0] === 0 ? [fold(name)] : [fold(name), ...rest];
  };
  const keyed = readKeyedRules(written);
  return (fields ? withPlainNames(keyed, Object.keys(fields), fold) : keyed).map(({ path, rule }) => [
    formatPath(placeOf(path), category),
    ruleJson(rule),
  ]);
}

/** Two keys may spell one place, and then both rules hold. */
function joinedByPlace(rules: (readonly [string, Json])[]): JsonObject {
  const joined = new Map<string, Json>();
  for (const [place, rule] of rules) {
    const earlier = joined.get(place);
    joined.set(place, earlier === undefined ? rule : { and: [earlier, rule] });
  }
  return Object.fromEntries(joined);
}

function ruleJson({ isOr, matchers }: Rule): Json {
  const all = [...new Map(matchers.map(matcherJson).map((json) => [canonicalJson(json), json]))]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, json]) => json);
  return all.length === 1 ? (all[0] ?? null) : { [isOr ? 'or' : 'and']: all };
}

function matcherJson(matcher: Matcher): Json {
  const match = matcher.kind;
  if (matcher.kind === 'regex') return { match, regex: matcher.pattern.source };
  if ('pattern' in matcher) return { match, format: matcher.pattern.format };
  if ('matchers' in matcher) return { match, rules: matcher.matchers.map(matcherJson) };
  if ('ranges' in matcher) return { match, ranges: matcher.ranges };
  if ('variants' in matcher) {
    const variants = matcher.variants.map(({ index, rules }) => ({
      index,
      rules: joinedByPlace(rules.map(({ path, rule }) => [formatPath(path), ruleJson(rule)])),
    }));
    return { match, variants };
  }
  const { kind: _, ...attributes } = matcher;
  return withPlainNumbers({ match, ...attributes });
}

/** Each check repeats a part of the example, whose changes are shown already. */
function withoutExamples(layer: Json): Json {
  const withoutExample = (check: Json): Json =>
    isObject(check) ? Object.fromEntries(Object.entries(check).filter(([key]) => key !== 'example')) : check;
  return isObject(layer) ? mapValues(layer, (side) => (Array.isArray(side) ? side.map(withoutExample) : side)) : layer;
}
