import type { JsonSchema } from '../../../core/schema/json-schema';
import { DEFINITIONS } from '../../../core/schema/json-schema';
import { codedError } from '../../../support/errors';
import type { Json, JsonObject } from '../../../support/json';
import { isObject } from '../../../support/json';
import type { OpenApiDocument } from '../document';
import type { Key, Located, Place } from '../place';
import { numberAt, textsIn, valueAt } from '../values';
import type { TextRule } from './formats';

/** A document's schema reads differently in the two: `readOnly`, `writeOnly` and `default` hold in only one. */
export type Direction = 'request' | 'response';

export interface Source extends Located {
  document: OpenApiDocument;
  direction: Direction;
}

/** What a schema holds beside its keywords. */
export interface Origin {
  /** Only a document's schemas have one. */
  source?: Source;
  /** It holds a discriminator's field to the values of one arm. */
  isTag?: boolean;
  /** It is a discriminator's value that the document does not state, taken from the name of a schema. */
  isGuess?: boolean;
  /** It was made from a pact's example and matchers. */
  isFromExample?: boolean;
  /** The fields that the example pins to one value. */
  exact?: [key: string, value: Json][];
  /** Matchers that no keyword can say. */
  rules?: TextRule[];
  /** For a list: one item that fits is enough. */
  needsOneItem?: boolean;
}

let created = 0;

/** A schema of either side, with references followed. One place has one instance, which is how recursion is noticed. */
export class Schema {
  readonly id = (created += 1);
  readonly keywords: JsonObject;
  readonly source: Source | undefined;
  private readonly children = new Map<string, Schema | undefined>();

  constructor(
    value: Json | undefined,
    private readonly find: (keys: Key[]) => Schema,
    readonly origin: Origin = {},
  ) {
    this.keywords = isObject(value) ? value : value === false ? { not: {} } : {};
    this.source = origin.source;
  }

  sub(...keys: [keyword: string, member?: Key]): Schema | undefined {
    if (this.keywords[keys[0]] === undefined) return undefined;
    const name = keys.length === 1 ? `${keys[0]}` : `${keys[0]}/${keys[1]}`;
    if (!this.children.has(name)) {
      this.children.set(
        name,
        valueAt(this.keywords, keys as Key[]) === undefined ? undefined : this.find(keys as Key[]),
      );
    }
    return this.children.get(name);
  }

  list(keyword: string): Schema[] {
    const members = this.keywords[keyword];
    return Array.isArray(members) ? members.flatMap((_, index) => this.sub(keyword, index) ?? []) : [];
  }

  names(keyword: string): string[] {
    const members = this.keywords[keyword];
    return isObject(members) ? Object.keys(members) : textsIn(members);
  }

  number(keyword: string): number | undefined {
    return numberAt(this.keywords, keyword);
  }

  text(keyword: string): string | undefined {
    const value = this.keywords[keyword];
    return typeof value === 'string' ? value : undefined;
  }

  get isNever(): boolean {
    const { not } = this.keywords;
    return isObject(not) && Object.keys(not).length === 0;
  }
}

/** A schema put together here. Its subschemas are `Schema`s already. */
export function madeSchema(keywords: Record<string, unknown>, origin?: Origin): Schema {
  return new Schema(
    keywords as JsonObject,
    (keys) => valueAt(keywords as JsonObject, keys) as unknown as Schema,
    origin,
  );
}

/** A consumer's schema. `standIns` replace some of its parts. */
export function plainSchema(root: JsonSchema, standIns: [JsonSchema, Schema][] = []): Schema {
  const known = new Map<unknown, Schema>(standIns);
  const read = (value: Json | undefined): Schema => {
    const reference = valueAt(value, ['$ref']);
    const schema: Schema =
      known.get(value) ??
      (typeof reference === 'string' && isObject(value)
        ? read(withTarget(value, valueAt(root as JsonObject, ['$defs', reference.slice(DEFINITIONS.length)])))
        : new Schema(value, (keys) => read(valueAt(value, keys))));
    known.set(value, schema);
    return schema;
  };
  return read(root as JsonObject);
}

function withTarget({ $ref: _, ...siblings }: JsonObject, target: Json = false): JsonObject {
  return { allOf: [target, siblings] };
}

const byDocument = new WeakMap<OpenApiDocument, Record<Direction, Map<Json | undefined, Schema>>>();

export function documentSchema(document: OpenApiDocument, node: Located, direction: Direction): Schema {
  const { value, place } = node;
  const known = byDocument.get(document) ?? {
    request: new Map<Json | undefined, Schema>(),
    response: new Map<Json | undefined, Schema>(),
  };
  byDocument.set(document, known);
  let schema = known[direction].get(value);
  if (schema !== undefined) return schema;

  if (value !== undefined && typeof value !== 'boolean' && !isObject(value)) {
    throw codedError('invalid-openapi', `${String(place)}: this is not a schema.`);
  }
  if (valueAt(value, ['$dynamicRef']) !== undefined) {
    throw codedError('unsupported-openapi', `${String(place)}: Handfast does not follow $dynamicRef.`);
  }
  const find = (keys: Key[]): Schema => documentSchema(document, document.child(node, ...keys), direction);
  schema = new Schema(value, find, { source: { value, place, document, direction } });
  if (isObject(value)) known[direction].set(value, schema);
  return schema;
}

/** In a document, an `x-` keyword means something else than in a consumer's schema. */
export function ownKeywords({ source, keywords }: Schema): JsonSchema {
  return source === undefined ? keywords : {};
}

export function keyOf(schemas: readonly Schema[]): string {
  return schemas.map(({ id }) => id).join();
}

/** Where the first of them stands that comes from a document. */
export function placeOf(schemas: readonly Schema[]): Place | undefined {
  return schemas.find(({ source }) => source)?.source?.place;
}
