import type { Json } from '../../../support/json';
import type { Segment } from '../../../support/json-path';
import type { CompareOptions } from '../compare';
import type { MismatchReport } from '../mismatch';
import type { Compiler, Node, RuleScope } from '../tree';
import type { Content } from './content';
import type { ElementTree } from './xml';

/** A body's example and rules, compiled. */
export interface BodyTree {
  /** The name of its format. */
  format: string;
  /** For a body that is one value, or has fields. */
  root?: Node;
  /** For XML. */
  element?: ElementTree;
  /** `actual` is never empty. */
  compare(actual: Content, options: CompareOptions, report: MismatchReport): void;
}

/** What a generator does: it gives a new value for each one that its path names. */
export interface Change {
  path: Segment[];
  valueFor: (old: Json) => Json;
}

export interface Compiling {
  compiler: Compiler;
  scope: RuleScope;
  /** A `schema()` judges the body too. */
  hasSchema: boolean;
  /** For a format whose parts are bodies again. */
  compilePart: (example: Content, scope: RuleScope) => BodyTree;
}

/** One way of writing a body. To add one, list it in `FORMATS`. */
export interface BodyFormat {
  /** By the media type, in lower case. */
  fits(type: string): boolean;
  /** Undefined if the example is not what its type says. The next format then gets it. */
  compile(example: Content, compiling: Compiling): BodyTree | undefined;
  /** The body with generated values, or undefined if the example is not what its type says. */
  rewrite(example: Content, changes: readonly Change[]): Uint8Array | undefined;
}
