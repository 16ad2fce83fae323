import { DEFINITIONS, type JsonSchema } from '../../../core/schema/json-schema';
import { codedError } from '../../../support/errors';
import { ExactNumber, isObject, type Json, type JsonObject } from '../../../support/json';
import type { OpenApiDocument } from '../document';
import type { Key, Located, Place } from '../place';
import { memberOf, textsIn, valueAt } from '../values';
import type { Arm } from './arm';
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
  /** It is the tag of a schema that extends a subtype, and that the mapping leaves out. */
  mayBeNoSubtype?: boolean;
  /** It was made from a pact's example and matchers. */
  isFromExample?: boolean;
  /** For an object of a request. */
  example?: Json;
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
  /** What `armsOf` has found for the lists of schemas that end with this one. */
  arms?: Map<string, Arm[]>;
  private children?: Map<Json, Schema>;

  /** `find` gives the subschema at some keys. A schema that was put together here holds its subschemas already. */
  constructor(
    value: Json | undefined,
    readonly origin: Origin = {},
    private readonly find?: (keys: Key[]) => Schema,
  ) {
    this.keywords = isObject(value) ? value : value === false ? { not: {} } : {};
    this.source = origin.source;
  }

  sub(keyword: string, member?: Key): Schema | undefined {
    const outer = this.keywords[keyword];
    const value = member === undefined ? outer : memberOf(outer, member);
    if (value === undefined || this.find === undefined) return value as Schema | undefined;
    const known = (this.children ??= new Map()).get(value) as Schema | undefined;
    const schema = known ?? this.find(member === undefined ? [keyword] : [keyword, member]);
    if (known === undefined && typeof value === 'object') this.children.set(value, schema);
    return schema;
  }

  /** The subschemas of a keyword such as `allOf` or `patternProperties`. */
  list(keyword: string): Schema[] {
    const members = this.keywords[keyword];
    if (members === undefined) return [];
    const keys = Array.isArray(members) ? [...members.keys()] : isObject(members) ? Object.keys(members) : [];
    return keys.flatMap((key) => this.sub(keyword, key) ?? []);
  }

  names(keyword: string): string[] {
    const members = this.keywords[keyword];
    return isObject(members) ? Object.keys(members) : textsIn(members);
  }

  number(keyword: string): number | undefined {
    const value = this.keywords[keyword];
    return value instanceof ExactNumber ? value.toJSON() : typeof value === 'number' ? value : undefined;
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
  return new Schema(keywords as JsonObject, origin);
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
        : new Schema(value, {}, (keys) => read(valueAt(value, keys))));
    known.set(value, schema);
    return schema;
  };
  return read(root as JsonObject);
}

function withTarget({ $ref: _, ...siblings }: JsonObject, target: Json = false): JsonObject {
  return { ...siblings, allOf: [target, ...(Array.isArray(siblings.allOf) ? siblings.allOf : [])] };
}

const byDocument = new WeakMap<OpenApiDocument, Record<Direction, Map<unknown, Schema>>>();

export function documentSchema(document: OpenApiDocument, node: Located, direction: Direction): Schema {
  const { value, place } = node;
  const known = byDocument.get(document) ?? {
    request: new Map<unknown, Schema>(),
    response: new Map<unknown, Schema>(),
  };
  byDocument.set(document, known);
  let schema = known[direction].get(value);
  if (schema !== undefined) return schema;

  if (value !== undefined && typeof value !== 'boolean' && !isObject(value)) {
    throw codedError('invalid-openapi', `${String(place)}: this is not a schema.`);
  }
  const find = (keys: Key[]): Schema => documentSchema(document, document.child(node, ...keys), direction);
  schema = new Schema(value, { source: { value, place, document, direction } }, find);
  if (isObject(value)) known[direction].set(value, schema);
  return schema;
}

/** In a document, an `x-` keyword means something else than in a consumer's schema. */
export function ownKeywords({ source, keywords }: Schema): JsonSchema {
  return source === undefined ? keywords : {};
}

export function keyOf(schemas: readonly Schema[]): string {
  return schemas.length === 1 ? `${schemas[0]?.id}` : schemas.map(({ id }) => id).join();
}

/** Where the first of them stands that comes from a document. */
export function placeOf(schemas: readonly Schema[]): Place | undefined {
  return schemas.find(({ source }) => source)?.source?.place;
}
