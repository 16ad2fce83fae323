import { DEFINITIONS, type JsonSchema } from '../../../core/schema/json-schema';
import { isObject, type Json, type JsonObject } from '../../../support/json';
import type { Located, OpenApiDocument } from '../document';
import type { Key } from '../place';
import { numberAt, textsIn, valueAt } from '../values';

let created = 0;

/** A schema of either side, with references followed. One place has one instance, which is how recursion is noticed. */
export class Schema {
  readonly id = (created += 1);
  readonly keywords: JsonObject;
  private readonly children = new Map<string, Schema | undefined>();

  constructor(
    value: Json | undefined,
    private readonly find: (keys: Key[]) => Schema,
    /** Only a document's schemas have one. */
    readonly source?: Located,
  ) {
    this.keywords = isObject(value) ? value : value === false ? { not: {} } : {};
  }

  sub(...keys: Key[]): Schema | undefined {
    if (this.keywords[keys[0] ?? ''] === undefined) return undefined;
    const name = keys.join('/');
    if (!this.children.has(name)) {
      this.children.set(name, valueAt(this.keywords, keys) === undefined ? undefined : this.find(keys));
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

/** A consumer's schema, or one made up to narrow a document's. */
export function plainSchema(root: JsonSchema | JsonObject): Schema {
  const known = new Map<Json | undefined, Schema>();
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

const byDocument = new WeakMap<OpenApiDocument, Map<Json | undefined, Schema>>();

export function documentSchema(document: OpenApiDocument, node: Located): Schema {
  const known = byDocument.get(document) ?? new Map<Json | undefined, Schema>();
  byDocument.set(document, known);
  const schema =
    known.get(node.value) ??
    new Schema(node.value, (keys) => documentSchema(document, document.child(node, ...keys)), node);
  if (isObject(node.value)) known.set(node.value, schema);
  return schema;
}

export function keyOf(schemas: readonly Schema[]): string {
  return schemas.map(({ id }) => id).join();
}
