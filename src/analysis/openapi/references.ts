import { codedError, HandfastError, reworded } from '../../support/errors';
import { isObject, own, type Json, type JsonObject } from '../../support/json';
import { Place, type Key, type Located, type SourceFile } from './place';
import type { Sources } from './sources';

const MAX_HOPS = 100;
export const ANNOTATION = /^(\$ref|\$comment|summary|description|title|examples?|x-.*)$/;
/** OpenAPI 3.0 ignores all that stands beside a `$ref`, but authors write these there and mean them. */
const MEANT_IN_3_0 = /^(nullable|deprecated|readOnly|writeOnly)$/;

/** One step down, which follows no reference. */
export function step({ value, place }: Located, key: Key): Located {
  if (Array.isArray(value)) {
    return /^\d+$/.test(String(key))
      ? { value: value[Number(key)], place: place.at(Number(key)) }
      : { value: undefined, place: place.at(key) };
  }
  return { value: isObject(value) ? own(value, String(key)) : undefined, place: place.at(String(key)) };
}

/** A `$ref` that leads to the place from within its own file. */
export function refTo({ pointer }: Place): string {
  return pointer.replaceAll('%', '%25');
}

/** None for what is no object. */
export function fieldsOf({ value }: Located): JsonObject {
  return isObject(value) ? value : {};
}

export function refOf(value: Json | undefined): string | undefined {
  return isObject(value) && typeof value.$ref === 'string' ? value.$ref : undefined;
}

/** Each object in a tree, with its place. */
export function* objectsIn(node: Located): Generator<Located & { value: JsonObject }> {
  const { value, place } = node;
  if (isObject(value)) yield { value, place };
  if (!isObject(value) && !Array.isArray(value)) return;
  for (const [key, member] of Object.entries(value)) {
    if (typeof member === 'object') yield* objectsIn(step(node, key));
  }
}

export class References {
  private readonly joined = new WeakMap<JsonObject, JsonObject>();
  private readonly untagged = new WeakMap<JsonObject, JsonObject>();

  constructor(
    private readonly sources: Sources,
    private readonly version: '3.0' | '3.1',
  ) {}

  /** A schema's `$ref` with keywords beside it becomes those keywords and an `allOf` that ends in the reference. */
  follow(start: Located): Located {
    let node = start;
    for (let hops = 0; hops < MAX_HOPS; hops += 1) {
      const ref = refOf(node.value);
      if (ref === undefined) return this.withoutDefaultMapping(node);
      const joined = node.place.isInSchema ? this.withSiblings(node.value as JsonObject, ref) : undefined;
      if (joined !== undefined) return this.withoutDefaultMapping({ value: joined, place: node.place });
      node = this.target(ref, node.place);
    }
    throw codedError('circular-ref', `${String(start.place)}: this $ref leads only to further $refs.`);
  }

  /** What a reference names, which may be a reference again. */
  target(ref: string, from: Place): Located {
    const deferred = from.file.conversion?.errors.get(ref);
    if (deferred !== undefined) throw deferred;
    const [address = '', fragment = ''] = ref.split(/#(.*)/s);
    try {
      const { value, place } = find(this.sources.open(address, from.file), decode(fragment));
      return { value, place: new Place(place.file, place.path, from.isInSchema) };
    } catch (error) {
      if (!(error instanceof HandfastError)) throw error;
      const shown = ref.replace(/\/\/[^/]*@/, '//').replace(/\?[^#]*/, '');
      const cause = error.message.replace(/\.$/, '');
      throw reworded(error, `${String(from)}: cannot follow the $ref "${shown}": ${cause}.`);
    }
  }

  /** With OpenAPI 3.2's `defaultMapping` a tag may be anything or absent, so only the alternatives say what is valid. */
  private withoutDefaultMapping(node: Located): Located {
    const { value, place } = node;
    if (!place.isInSchema || !isObject(value) || !isObject(value.discriminator)) return node;
    if (typeof value.discriminator.defaultMapping !== 'string') return node;
    if (value.oneOf === undefined && value.anyOf === undefined) {
      throw codedError('unsupported-openapi', `${String(place)}: "defaultMapping" is read only beside oneOf or anyOf.`);
    }
    const { discriminator: _, ...rest } = value;
    if (!this.untagged.has(value)) this.untagged.set(value, rest);
    return { value: this.untagged.get(value), place };
  }

  private withSiblings(schema: JsonObject, $ref: string): JsonObject | undefined {
    const counts = (key: string): boolean => (this.version === '3.0' ? MEANT_IN_3_0.test(key) : !ANNOTATION.test(key));
    const siblings = Object.fromEntries(Object.entries(schema).filter(([key]) => counts(key)));
    if (Object.keys(siblings).length === 0) return undefined;
    const others = Array.isArray(siblings.allOf) ? siblings.allOf : [];
    if (!this.joined.has(schema)) this.joined.set(schema, { ...siblings, allOf: [...others, { $ref }] });
    return this.joined.get(schema);
  }
}

function find(file: SourceFile, fragment: string): Located {
  const root = { value: file.value, place: new Place(file) };
  const keys = fragment.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  const found =
    keys[0] === ''
      ? keys.slice(1).reduce<Located>(step, root)
      : [...objectsIn(root)].find(({ value }) => value.$anchor === fragment);
  if (found?.value === undefined) throw codedError('dangling-ref', `${file.name} has nothing there`);
  return found;
}

/** Many documents leave a `%` in a pointer unescaped, and some pacts one in a path. */
export function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
