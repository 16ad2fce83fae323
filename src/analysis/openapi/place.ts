import type { Json } from '../../support/json';

export type Key = string | number;

export interface SourceFile {
  /** For messages. */
  name: string;
  /** What its references are relative to. A document that came as text has none. */
  url: URL | undefined;
  value: Json;
  lineOf(path: readonly Key[]): number;
  /** Set if `value` is not what the user wrote, but was converted from it. */
  conversion?: {
    originOf(path: readonly Key[]): Place;
    /** What could not be converted, by the `$ref` that stands in its place. */
    errors: ReadonlyMap<string, Error>;
  };
}

export interface Located {
  value: Json | undefined;
  place: Place;
}

export class Place {
  constructor(
    readonly file: SourceFile,
    readonly path: readonly Key[] = [],
    /** What stands beside a `$ref` counts only in a schema. */
    readonly isInSchema = false,
  ) {}

  at(key: Key): Place {
    const entersSchema = key === 'schema' || (key === 'schemas' && this.path.at(-1) === 'components');
    return new Place(this.file, [...this.path, key], this.isInSchema || entersSchema);
  }

  get pointer(): string {
    return `#${this.path.map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')}`;
  }

  /** The same text for the same place. It is for keys and not for messages, as an address may hold a credential. */
  get id(): string {
    return (this.file.url?.href ?? '') + this.pointer;
  }

  get line(): number {
    return this.file.lineOf(this.path);
  }

  toString(): string {
    const { file, line, pointer } = this.file.conversion?.originOf(this.path) ?? this;
    return `${file.name}:${line} ${pointer}`;
  }
}
