import { codedError, HandfastError } from '../../../support/errors';
import { isObject, own, type Json, type JsonObject } from '../../../support/json';
import { fieldName, type Segment } from '../../../support/json-path';
import { misspeltKey } from '../../../support/nearest-name';

/** A value in a pact file, which knows its path so that an error can name it. */
export class Field {
  constructor(
    readonly value: Json | undefined,
    private readonly source: string,
    private readonly parent?: Field,
    private readonly key?: Segment,
  ) {}

  private get at(): Segment[] {
    return this.parent && this.key !== undefined ? [...this.parent.at, this.key] : [];
  }

  get isAbsent(): boolean {
    return this.value === undefined || this.value === null;
  }

  /** The first of these spellings that is there. */
  get(...keys: [string, ...string[]]): Field {
    const object = this.isAbsent ? undefined : this.object();
    const key = (keys.length > 1 && keys.find((candidate) => (own(object, candidate) ?? null) !== null)) || keys[0];
    return new Field(own(object, key), this.source, this, key);
  }

  /** Another value, at the same path. */
  with(value: Json | undefined): Field {
    return new Field(value, this.source, this.parent, this.key);
  }

  object(): JsonObject {
    if (!isObject(this.value)) throw this.mustBe('an object');
    return this.value;
  }

  entries(): [string, Field][] {
    return this.isAbsent ? [] : Object.keys(this.object()).map((key) => [key, this.get(key)]);
  }

  items(): Field[] {
    if (this.isAbsent) return [];
    if (!Array.isArray(this.value)) throw this.mustBe('a list');
    return this.value.map((item, index) => new Field(item, this.source, this, index));
  }

  text(): string {
    if (typeof this.value !== 'string') throw this.mustBe('a string');
    return this.value;
  }

  /** Tools add keys of their own, so only a near miss is refused. What it holds would be skipped without a word. */
  refuseMisspelt(known: readonly string[], otherSpellings: readonly string[] = []): void {
    const misspelt = misspeltKey(this.object(), known, otherSpellings);
    if (misspelt !== undefined) throw this.get(misspelt.key).invalid(`should be "${misspelt.meant}"`);
  }

  /** The value itself is not shown, because it may be a credential. */
  mustBe(wanted: string): HandfastError {
    const { value } = this;
    const type = Array.isArray(value)
      ? 'a list'
      : isObject(value)
        ? 'an object'
        : `a ${typeof value === 'object' ? 'number' : typeof value}`;
    const found =
      value === undefined ? 'missing' : value === null ? 'null' : type === wanted.slice(0, type.length) ? 'not' : type;
    return this.invalid(`must be ${wanted}, but is ${found}`);
  }

  invalid(cause: string): HandfastError {
    const path = fieldName(this.at) || 'the top level';
    return codedError('invalid-pact', `${this.source} is not a valid pact: ${path} ${cause}.`);
  }
}
