import { HandfastError } from '../../../support/errors';
import { type Json, type JsonObject } from '../../../support/json';
import { Place, type Key, type Located, type SourceFile } from '../place';
import { fieldsOf, step, type References } from '../references';

/** Remembers where each converted part was written, so that findings name the user's own lines. */
export class Conversion {
  private readonly origins = new WeakMap<object, { place: Place; renamed?: Record<string, string> }>();
  private readonly errors = new Map<string, HandfastError>();

  constructor(readonly references: References) {}

  /** `renamed` gives the written key for each key of the part that had another. */
  from<Part extends object>({ place }: Located, part: Part, renamed?: Record<string, string>): Part {
    this.origins.set(part, { place, renamed });
    return part;
  }

  /** A part that cannot be converted becomes a `$ref` that throws its error, once a comparison needs that part. */
  deferringErrors(convert: () => JsonObject): JsonObject {
    try {
      return convert();
    } catch (error) {
      if (!(error instanceof HandfastError)) throw error;
      const $ref = `#/x-handfast-errors/${this.errors.size}`;
      this.errors.set($ref, error);
      return { $ref };
    }
  }

  fileOf(written: SourceFile, value: JsonObject): SourceFile {
    const originOf = (path: readonly Key[]): Place => this.originOf(value, new Place(written), path);
    const lineOf = (path: readonly Key[]): number => originOf(path).line;
    return { ...written, value, lineOf, conversion: { originOf, errors: this.errors } };
  }

  private originOf(root: JsonObject, start: Place, path: readonly Key[]): Place {
    let node: Located = { value: root, place: start };
    for (const key of path) {
      const renamed = this.origins.get(node.value as object)?.renamed;
      const { value, place } = step(node, key);
      const written = renamed && Object.hasOwn(renamed, key) ? node.place.at(renamed[key] ?? key) : place;
      node = { value, place: this.origins.get(value as object)?.place ?? written };
    }
    return node.place;
  }
}

/** The members of a list or an object, by their keys. */
export function membersOf(node: Located): [string, Located][] {
  return Object.keys(Array.isArray(node.value) ? node.value : fieldsOf(node)).map((key) => [key, step(node, key)]);
}

export function mapMembers(node: Located, convert: (member: Located, key: string) => Json): JsonObject {
  return Object.fromEntries(membersOf(node).map(([key, member]) => [key, convert(member, key)]));
}
