/** The one place that knows the formats of bodies. */
import { guessType } from '../../pact/body';
import type { Compiler, RuleScope } from '../tree';
import { Content } from './content';
import { formFormat } from './form';
import type { BodyFormat, BodyTree, Change } from './format';
import { jsonFormat } from './json';
import { multipartFormat } from './multipart';
import { compileByType, wholeFormat } from './whole';
import type * as Xml from './xml';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- its parser is slow to load, and most pacts have no XML
const xml = (): BodyFormat => (require('./xml') as typeof Xml).xmlFormat;

const lazyXmlFormat: BodyFormat = {
  fits: (type) => /[/+]xml$/.test(type),
  compile: (example, compiling) => xml().compile(example, compiling),
  rewrite: (example, changes) => xml().rewrite(example, changes),
};

/** The first that fits and can read the example is taken. The last takes all. */
const FORMATS = [jsonFormat, lazyXmlFormat, formFormat, multipartFormat, wholeFormat];

export function compileBody(example: Content, compiler: Compiler, scope: RuleScope, hasSchema = false): BodyTree {
  const compiling = {
    compiler,
    scope,
    hasSchema,
    compilePart: (part: Content, below: RuleScope) => compileBody(part, compiler, below),
  };
  return (
    compileByType(example, compiling) ?? byFirstFormat(example, (format, typed) => format.compile(typed, compiling))
  );
}

export function rewriteBody(example: Content, changes: readonly Change[]): Uint8Array {
  return byFirstFormat(example, (format, typed) => format.rewrite(typed, changes));
}

function byFirstFormat<T>(example: Content, use: (format: BodyFormat, typed: Content) => T | undefined): T {
  const typed = example.type === '' ? new Content(example.bytes, guessType(example)) : example;
  for (const format of FORMATS) {
    const result = format.fits(typed.type) ? use(format, typed) : undefined;
    if (result !== undefined) return result;
  }
  throw new Error('The last format takes every body.');
}

/** Whether a client that reads the first type can read the second. */
export function isSameFormat(wanted: string, found: string): boolean {
  const formatOf = (type: string): BodyFormat | undefined => FORMATS.find((format) => format.fits(type));
  return wanted === found || (formatOf(wanted) !== wholeFormat && formatOf(wanted) === formatOf(found));
}
