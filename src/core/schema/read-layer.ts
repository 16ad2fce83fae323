import { Cache } from '../../support/cache';
import { codedError, HandfastError, messageOf } from '../../support/errors';
import { hasExactNumber, isObject, own, withPlainNumbers, type Json, type JsonObject } from '../../support/json';
import { withinBudget } from '../match/budget';
import type { HttpInteraction, MessageInteraction } from '../pact/model';
import type { JsonSchema } from './json-schema';
import { formatCheckPath, LAYER_KEY, type Check, type Layer, type SchemaCheck } from './layer';
import { Validator } from './validator';
import { checkWellFormed } from './well-formed';

type Side = 'request' | 'response';

const PARTS = {
  http: { request: ['body', 'header', 'path', 'params', 'query'], response: ['body', 'header'] },
  message: { request: ['body', 'metadata'], response: ['body', 'metadata'] },
};

/**
 * Undefined if the interaction has no second layer. One that cannot be read in full is an error.
 * Trying a schema means compiling it, so a caller may name the only side whose checks it uses.
 */
export function readLayer(
  { kind, comments }: HttpInteraction | MessageInteraction,
  sides: Side[] = ['request', 'response'],
): Layer | undefined {
  const stored = own(comments, LAYER_KEY);
  if (stored === undefined) return undefined;
  const plain = hasExactNumber(stored) ? withPlainNumbers(stored) : stored;
  const version = isObject(plain) ? plain.version : undefined;
  if (typeof version === 'number' && version > 1) throw unreadable(`it has version ${version}. Upgrade Handfast`);
  const cause = LAYER(plain);
  if (cause !== undefined) throw unreadable(`comments.${LAYER_KEY}${cause}`);

  const layer = { ...(plain as unknown as Layer) };
  for (const side of sides) {
    const tried = (check: Check, isTop: boolean): Check => {
      if (isTop && !PARTS[kind][side].some((part) => part === check.at[0]))
        throw unreadable(`a check names no part of the ${side}`);
      const each = (checks: Check[]): Check[] => checks.map((inner) => tried(inner, false));
      if ('some' in check) return { ...check, some: each(check.some) };
      const { inside } = check;
      return { ...tryOut(check), ...(inside && { inside: { ...inside, checks: each(inside.checks) } }) };
    };
    if (layer[side] !== undefined) layer[side] = layer[side].map((check) => tried(check, true));
  }
  return layer;
}

/** Checks a part of the layer. Gives the path and the cause of an error, such as `.path: must be a string`. */
type Form = (value: Json | undefined) => string | undefined;

const must =
  (words: string, test: (value: Json | undefined) => boolean): Form =>
  (value) =>
    test(value) ? undefined : `: must be ${words}`;

const optional =
  (form: Form): Form =>
  (value) =>
    value === undefined ? undefined : form(value);

const listOf =
  (form: Form): Form =>
  (value) => {
    if (!Array.isArray(value)) return ': must be a list';
    const index = value.findIndex((item) => form(item) !== undefined);
    return index === -1 ? undefined : `[${index}]${form(value[index])}`;
  };

const objectOf =
  (forms: Record<string, Form>): Form =>
  (value) => {
    if (!isObject(value)) return ': must be an object';
    for (const key of Object.keys(value))
      if (!Object.hasOwn(forms, key)) return `: has the unknown key ${JSON.stringify(key)}`;
    for (const [key, form] of Object.entries(forms)) {
      const cause = form(value[key]);
      if (cause !== undefined) return `.${key}${cause}`;
    }
    return undefined;
  };

const TEXT = must('a string', (value) => typeof value === 'string');
const WILDCARD = objectOf({ any: must('"item" or "key"', (value) => value === 'item' || value === 'key') });
const STEP = must(
  'a key or an index',
  (value) => typeof value === 'string' || (Number.isInteger(value) && Number(value) >= 0),
);
const PATH = listOf((step) => (isObject(step) ? WILDCARD : STEP)(step));
const CHECK: Form = (value) => (isObject(value) && 'some' in value ? SOME_ITEM_CHECK : SCHEMA_CHECK)(value);
const SOME_ITEM_CHECK = objectOf({ at: PATH, some: listOf(CHECK) });
const SCHEMA_CHECK = objectOf({
  at: PATH,
  schema: must('an object', isObject),
  example: must('there', (value) => value !== undefined),
  unchecked: optional(listOf(objectOf({ at: PATH, reason: TEXT }))),
  inside: optional(
    objectOf({
      example: must('there', (value) => value !== undefined),
      rules: must('an object', isObject),
      checks: listOf(CHECK),
      isRequest: optional(must('true', (value) => value === true)),
    }),
  ),
});
const LAYER = objectOf({
  version: must('1', (value) => value === 1),
  path: optional(TEXT),
  request: optional(listOf(CHECK)),
  response: optional(listOf(CHECK)),
});

/** By their text. Many interactions share one schema, which is then checked and compiled once. */
const known = new Cache<JsonSchema>();

function tryOut(check: SchemaCheck): SchemaCheck {
  let schema: JsonSchema;
  let acceptsExample: boolean;
  try {
    schema = known.get(JSON.stringify(check.schema), () => {
      checkWellFormed(check.schema as JsonObject);
      Validator.of(check.schema).checkOf();
      return check.schema;
    });
    acceptsExample = withinBudget(0, () => Validator.of(schema).accepts(check.example));
  } catch (error) {
    throw unreadable(`the schema of ${formatCheckPath(check.at)}: ${messageOf(error)}`);
  }
  if (!acceptsExample) throw unreadable(`the schema of ${formatCheckPath(check.at)} rejects its own example`);
  return { ...check, schema };
}

function unreadable(cause: string): HandfastError {
  return codedError('unreadable-schema', `The consumer's schema in this pact cannot be read: ${cause}.`);
}
