import type * as fc from 'fast-check';

export interface Target {
  /** `corpus` is a folder of further pacts to start from. */
  inputs(corpus?: string): fc.Arbitrary<Buffer>;
  /** Returns if the input is read, and throws a `HandfastError` if it is refused. Anything else is a finding. */
  run(input: Buffer): void | Promise<void>;
  /** What a refusal must say, so that the user can find the fault. */
  place: RegExp;
}

export type Outcome =
  | { kind: 'read' | 'refused' }
  /** Findings with one `signature` are taken for one bug. */
  | { kind: 'finding'; signature: string; detail: string };
