/** The engine accepts some responses without having compared them. This looks again at what it has accepted. */
import { mismatch, show, type Mismatch } from '../../core/match/mismatch';
import { jsonOf, partsOf } from '../../core/pact/body';
import { contentTypeOf, kindOf, mediaType } from '../../core/pact/body/media-type';
import { headerValues, type ActualResponse, type HttpResponse } from '../../core/pact/model';
import type { Layer } from '../../core/schema/layer';
import { ANY_VALUE } from '../../core/schema/scalar-matchers';
import { codedError, HandfastError } from '../../support/errors';
import { ExactNumber, isObject, own, type Json, type JsonObject } from '../../support/json';
import { ANY_KEY, formatPath, keyAsPath, parsePath, type Segment } from '../../support/json-path';
import { covers, memberOf, membersAt, placesAt, reaches } from './places';

interface BodyRule {
  key: string;
  path: Segment[];
  matchers: JsonObject[];
}

/** Returns what is plainly wrong, and throws where a rule or a body was not judged at all. */
export function blindSpots(expected: HttpResponse, actual: ActualResponse, layer: Layer | undefined): Mismatch[] {
  for (const name of Object.keys(expected.rules.header ?? {})) {
    if (own(expected.headers, name) === undefined && headerValues(actual.headers, name.replace(/\[\d+\]$/, '')))
      throw notJudged(`The rule for the header ${name} has no example in the pact`);
  }
  if (!expected.body?.bytes.length) return checkNoRules(expected, actual);

  const rules = rulesOf(expected);
  const type = mediaType(contentTypeOf(expected));
  const kind = kindOf(type);
  if (kind === 'multipart') return rules.length > 0 ? [] : missingParts(expected, actual);
  if (kind === 'json') return inJson(expected, actual, rules);
  const hasFields = kind === 'form' || /^$|[/+]xml$|^multipart\/|^application\/(json|graphql)/.test(type);
  const hasSchema = layer?.response?.some(({ at }) => at[0] === 'body');
  if (!hasFields && !hasSchema && !actual.body?.bytes.equals(expected.body.bytes))
    checkWholeBody(expected, rules, type);
  return [];
}

function notJudged(cause: string): HandfastError {
  return codedError('not-judged', `${cause}, so the Pact engine did not check it. Correct the consumer's test.`);
}

function rulesOf({ rules }: HttpResponse): BodyRule[] {
  return Object.entries(rules.body ?? {}).flatMap(([key, rule]) => {
    const path = parsePath(keyAsPath(key));
    const matchers = isObject(rule) && Array.isArray(rule.matchers) ? rule.matchers.filter((m) => isObject(m)) : [];
    return path === undefined ? [] : [{ key, path, matchers }];
  });
}

function checkNoRules(expected: HttpResponse, actual: ActualResponse): Mismatch[] {
  const [key] = Object.keys(expected.rules.body ?? {});
  if (key !== undefined && expected.body === undefined && actual.body !== undefined)
    throw notJudged(`The rule for ${key} has no example body in the pact`);
  return [];
}

/** Under any other content type a body is one value to the engine, and `type` accepts whatever it holds. */
function checkWholeBody(expected: HttpResponse, rules: BodyRule[], type: string): void {
  const example = jsonOf(expected.body);
  const isAnyText = rules.some(({ matchers }) => matchers.every(({ match }) => match === 'type'));
  const isStructured = (isObject(example) || Array.isArray(example)) && type !== 'application/octet-stream';
  if (rules.some(({ path }) => path.length > 0) || (isStructured && isAnyText)) {
    throw codedError('not-judged', `The Pact engine does not look at the fields of a body of type ${type}.`);
  }
}

/** The engine compares each expected part with the first of its name. */
function missingParts(expected: HttpResponse, actual: ActualResponse): Mismatch[] {
  const [wanted = [], found = []] = [partsOf(expected), partsOf(actual)];
  return [...new Set(wanted.map(({ name }) => name))].flatMap((name) => {
    const [ours = [], theirs = []] = [wanted, found].map((parts) => parts.filter((part) => part.name === name));
    const isSame = ours.length === 1 || ours.every(({ content }, index) => theirs[index]?.content.equals(content));
    return isSame ? [] : [mismatch(formatPath([name]), `the pact's ${ours.length} parts of this name`, theirs.length)];
  });
}

/** An integer of 19 digits may not fit in 64 bits, and the engine then rounds it. */
const LONG_INTEGER = /\d{19}/;

function inJson(expected: HttpResponse, actual: ActualResponse, rules: BodyRule[]): Mismatch[] {
  const hasLongInteger = LONG_INTEGER.test(String(expected.body?.bytes));
  if (rules.length === 0 && !hasLongInteger) return [];
  const [example, body] = [jsonOf(expected.body), jsonOf(actual.body)];
  if (example === undefined || body === undefined) return [];
  const exact = hasLongInteger ? roundedIntegers(example, body, [], rules) : [];
  return [...rules.flatMap((rule) => underRule(rule, example, body, rules)), ...exact];
}

function underRule(rule: BodyRule, example: Json, body: Json, all: BodyRule[]): Mismatch[] {
  const { key, path, matchers } = rule;
  if (matchers.every(({ regex }) => regex === ANY_VALUE.regex)) return [];
  const places = placesAt(path, example, body, []);
  const compared = places.filter((place) => place.example !== undefined);
  if (places.length > 0 && compared.length === 0 && !reaches(path, example))
    throw notJudged(`The rule for ${key} has no example in the pact`);

  return compared.flatMap((place) => {
    const found = place.example === undefined ? undefined : fault(rule, place.example, place.actual);
    const isShared = (): boolean => all.some((other) => other !== rule && covers(other.path, place.at, true));
    // Where two rules name one place, which of them counts is the engine's to say.
    return found === undefined || isShared() ? [] : [mismatch(formatPath(place.at), found, place.actual)];
  });
}

const FOR_COLLECTIONS = ['arrayContains', 'eachKey', 'eachValue', 'statusCode'];
const FOR_TEXTS = ['regex', 'include'];

/** What was expected, in words, if the engine's pass does not hold. */
function fault({ key, matchers }: BodyRule, example: Json, actual: Json): string | undefined {
  const areAll = (names: string[]): boolean => matchers.every(({ match }) => names.some((name) => name === match));
  const isCollection = (value: Json): boolean => isObject(value) || Array.isArray(value);
  if (areAll(FOR_COLLECTIONS) && !isCollection(example))
    throw notJudged(`The rule for ${key} does not fit its example`);
  // A pattern is tried on the text of any value, so `\w+` accepts null.
  if (areAll(FOR_TEXTS) && typeof example === 'string' && (actual === null || isCollection(actual))) return 'a string';
  // With no item in the example, the engine skips the list's bounds.
  if (!Array.isArray(example) || example.length > 0 || !Array.isArray(actual)) return undefined;
  const { min, max } = Object.assign({}, ...matchers) as JsonObject;
  if (actual.length < Number(min ?? 0)) return `at least ${show(min)} items`;
  return actual.length > Number(max ?? Infinity) ? `at most ${show(max)} items` : undefined;
}

function roundedIntegers(example: Json, actual: Json | undefined, at: Segment[], rules: BodyRule[]): Mismatch[] {
  if (Array.isArray(example) || isObject(example)) {
    return membersAt(ANY_KEY, example).flatMap(([key, member]) =>
      roundedIntegers(member, memberOf(actual, key), [...at, key], rules),
    );
  }
  const isNumber = example instanceof ExactNumber || typeof example === 'number';
  if (!isNumber || !/^-?\d{19,}$/.test(show(example)) || show(example) === show(actual)) return [];
  const isLoosened = rules.some(
    ({ path, matchers }) => covers(path, at) && matchers.some(({ match }) => match !== 'equality'),
  );
  return isLoosened ? [] : [{ ...mismatch(formatPath(at), show(example), actual), expected: example }];
}
