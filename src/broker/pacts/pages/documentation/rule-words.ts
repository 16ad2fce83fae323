import type { Matcher } from '../../../../core/match/matchers';
import { show } from '../../../../core/match/mismatch';
import type { Node } from '../../../../core/match/tree';
import { isObject, type Json } from '../../../../support/json';

export const EXACT = 'exactly this';

/** Undefined where the rule adds nothing to an object's own fields. */
export function ruleWords(
  { matchers, alternatives }: Pick<Node, 'matchers' | 'alternatives'>,
  example: Json,
): string | undefined {
  const isContainer = isObject(example) || Array.isArray(example);
  const words = matchers.flatMap(
    (matcher) => (isContainer ? containerWords(matcher, example) : scalarWords(matcher, example)) ?? [],
  );
  if (words.length > 0) return [...new Set(words)].join(alternatives ? ', or ' : ', and ');
  if (Array.isArray(example)) return example.length === 0 ? 'an empty list' : 'these items, in this order';
  return isContainer ? undefined : EXACT;
}

function containerWords(matcher: Matcher, example: Json): string | undefined {
  const isList = Array.isArray(example);
  switch (matcher.kind) {
    case 'type': {
      const bounds = boundsIn([matcher]);
      if (!isList) return undefined;
      return bounds === undefined ? 'a list of any length' : `a list with a length of ${bounds}`;
    }
    case 'notEmpty':
      return 'not empty';
    case 'null':
      return 'null';
    case 'arrayContains':
      return 'a list that has an item like each of these';
    case 'eachKey':
      return `each key is ${ruleWords(matcher, '')}`;
    case 'values':
    case 'eachValue':
      return isList ? 'a list of any length' : 'any keys, with values like these';
    default:
      return isList && matcher.kind !== 'equality' ? 'a list of any length' : undefined;
  }
}

/** Such as "at least 1 and at most 5". */
export function boundsIn(matchers: Matcher[]): string | undefined {
  const bounds = matchers.flatMap((matcher) => {
    if (matcher.kind !== 'type') return [];
    const { min, max } = matcher;
    return [min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`];
  });
  return [...new Set(bounds.filter(Boolean))].join(' and ') || undefined;
}

/** What a rule asks of a field's values together. People do not think of `?page=2` as a list, so most say nothing. */
export function fieldWords({ matchers, isOpen, variants, example }: Node): string | undefined {
  const bounds = boundsIn(matchers);
  if (variants !== undefined) return 'among any other values';
  if (bounds !== undefined) return `${bounds} ${/^at \w+ 1$/.test(bounds) ? 'value' : 'values'}`;
  const isList = (Array.isArray(example) && example.length > 1) || matchers.some(({ kind }) => kind === 'eachValue');
  return isOpen && isList ? 'any number of values' : undefined;
}

const FIXED_WORDS: Partial<Record<Matcher['kind'], string>> = {
  equality: EXACT,
  integer: 'any integer',
  decimal: 'any decimal number',
  number: 'any number',
  boolean: 'true or false',
  null: 'null',
  notEmpty: 'not empty',
  semver: 'a semantic version',
  anything: 'any value',
  unread: 'any value',
};

function scalarWords(matcher: Matcher, example: Json): string | undefined {
  switch (matcher.kind) {
    case 'type':
      if (example === null) return 'null';
      return typeof example === 'boolean' ? 'true or false' : typeof example === 'string' ? 'any string' : 'any number';
    case 'regex':
      return `text that matches /${matcher.pattern.source}/`;
    case 'include':
      return `text that contains ${show(matcher.text)}`;
    case 'date':
    case 'time':
    case 'datetime':
      return `a ${matcher.kind === 'datetime' ? 'date and time' : matcher.kind} as ${matcher.pattern.format}`;
    case 'contentType':
      return `any content of the type ${show(matcher.type)}`;
    case 'statusCode':
      return `any status in ${matcher.name}`;
    default:
      return FIXED_WORDS[matcher.kind];
  }
}
