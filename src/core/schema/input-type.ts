/** The types of the values that a schema takes and gives, without importing any library's types. */

export type InputOf<S> = S extends { _zod: { input: infer Input } }
  ? Input
  : S extends { '~standard': { types?: { input: infer Input } | undefined } }
    ? Input
    : S extends { _input: infer Input }
      ? Input
      : S extends { static: infer Input }
        ? Input
        : Described<S>;

export type OutputOf<S> = S extends { _zod: { output: infer Output } }
  ? Output
  : S extends { '~standard': { types?: { output: infer Output } | undefined } }
    ? Output
    : S extends { _output: infer Output }
      ? Output
      : InputOf<S>;

/** For TypeBox 1, whose types are JSON Schema. What this does not know may be anything. */
type Described<S> = S extends { const: infer Value }
  ? Value
  : S extends { enum: readonly (infer Value)[] }
    ? Value
    : S extends { anyOf: readonly (infer Arm)[] }
      ? Described<Arm>
      : S extends { type: 'object'; properties: infer Fields }
        ? Members<Fields>
        : S extends { type: 'array'; items: infer Items }
          ? Items extends readonly unknown[]
            ? { [Index in keyof Items]: Described<Items[Index]> }
            : Described<Items>[]
          : S extends { type: infer Name extends keyof Scalars }
            ? Scalars[Name]
            : unknown;

type Members<Fields> = {
  [Key in keyof Fields as Fields[Key] extends Optional ? never : Key]: Described<Fields[Key]>;
} & { [Key in keyof Fields as Fields[Key] extends Optional ? Key : never]?: Described<Fields[Key]> };

interface Optional {
  '~optional': true;
}

interface Scalars {
  string: string;
  number: number;
  integer: number;
  boolean: boolean;
  null: null;
}
