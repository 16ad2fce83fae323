import { bodyKind, jsonOf } from '../../core/pact/body';
import { toPairs, type HttpRequest } from '../../core/pact/model';
import { isObject } from '../../support/json';

/** A word in a value of the request, which by custom is the name of a field. */
export interface Mention {
  name: string;
  /** Such as `the query parameter "sort"`. */
  where: string;
}

const NAMES_FIELDS =
  /^[$_]?((sort|order|group)[_-]?(by|field)?|fields?|select|include|expand|embed|filter|columns)(\[|$)/i;

/** As in `?sort=-price`, or the `path` of a JSON Patch. */
export function mentionsIn(request: HttpRequest): Mention[] {
  const wordsIn = (text: unknown, where: string): Mention[] =>
    typeof text === 'string' ? (text.match(/[\p{L}_][\p{L}\d_-]*/gu) ?? []).map((name) => ({ name, where })) : [];
  const body = bodyKind(request) === 'json' ? jsonOf(request.body) : undefined;
  const steps = Array.isArray(body) ? body.filter((step) => isObject(step)).filter(({ op }) => op !== undefined) : [];
  return [
    ...toPairs(request.query).flatMap(([key, text]) =>
      NAMES_FIELDS.test(key) ? wordsIn(text, `the query parameter "${key}"`) : [],
    ),
    ...steps.flatMap(({ path, from }) => [path, from].flatMap((text) => wordsIn(text, 'a JSON Patch'))),
  ];
}
