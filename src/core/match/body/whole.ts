/** Bodies that are one value: a text, or bytes. */
import { asUtf8, fromText, isSameBytes } from '../../../support/bytes';
import { codedError } from '../../../support/errors';
import { asText, isObject } from '../../../support/json';
import { plural } from '../../../support/text';
import { compare, pathName } from '../compare';
import { isOfType, typesOf } from '../file-types';
import { mismatch } from '../mismatch';
import { branchesTo } from '../rule-paths';
import { isExact, type Node } from '../tree';
import type { Content } from './content';
import type { BodyFormat, BodyTree, Compiling } from './format';

export const wholeFormat: BodyFormat = {
  fits: () => true,

  compile(example, { compiler, scope, hasSchema }) {
    const isText = example.type.startsWith('text/') || asUtf8(example.bytes) !== undefined;
    const root = compiler.node(isText ? example.text : '', scope);
    const hasRulesInside =
      branchesTo(scope.branches, undefined, true).length > 0 || scope.branches.some(({ named }) => named);
    // A `type` rule on a text takes any text, although its author meant the fields of this JSON.
    const looksStructured = (): boolean =>
      example.type !== 'application/octet-stream' &&
      (isObject(example.json?.exact) || Array.isArray(example.json?.exact));
    if (isText && !isExact(root) && (hasRulesInside || (takesAnyText(root) && !hasSchema && looksStructured()))) {
      throw codedError(
        'not-judged',
        `It has rules for the fields of a body of type ${example.type}, which is read as one value. Correct the consumer's test.`,
      );
    }
    return isText && example.type !== 'application/octet-stream' ? textTree(root) : bytesTree(example, root);
  },

  rewrite({ bytes, text }, changes) {
    const whole = changes.findLast(({ path }) => path.length === 0);
    return whole === undefined ? bytes : fromText(asText(whole.valueFor(text)));
  },
};

function takesAnyText({ matchers }: Node): boolean {
  return matchers.every(({ kind }) => kind === 'type');
}

function textTree(root: Node): BodyTree {
  return {
    format: 'text',
    root,
    compare: (actual, options, report) => void compare(root, actual.text, { ...options, isText: true }, report),
  };
}

export function bytesTree(example: Content, root: Node): BodyTree {
  return {
    format: 'bytes',
    root,
    compare(actual, options, report) {
      if (!isExact(root)) return textTree(root).compare(actual, options, report);
      if (isSameBytes(example.bytes, actual.bytes)) return;
      const [wanted, found] = [plural(example.bytes.length, 'byte'), `${actual.bytes.length} other bytes`];
      report.add(() => mismatch('wrong-value', pathName(options), `the ${wanted} of the example`, found));
    },
  };
}

/** Undefined unless a `contentType` rule is on the whole body. Its format then plays no part. */
export function compileByType(example: Content, { compiler, scope }: Compiling): BodyTree | undefined {
  const { matchers, isOr } = compiler.ruleAt(scope);
  const types = matchers.flatMap((matcher) => (matcher.kind === 'contentType' ? [matcher.type] : []));
  if (types.length === 0) return undefined;
  const others = matchers.filter(({ kind }) => kind !== 'contentType');
  const asText: Node = { example: example.text, matchers: others, isNamed: true };
  return {
    format: 'file',
    root: { example: '', matchers, isNamed: true },
    compare(actual, options, report) {
      const textOptions = { ...options, isText: true };
      const wrong = types.filter((type) => !isOfType(type, actual.bytes));
      const fitsOne = (): boolean =>
        others.some((one) => compare({ ...asText, matchers: [one] }, actual.text, textOptions));
      if (isOr && (wrong.length < types.length || fitsOne())) return;
      const found = typesOf(actual.bytes)[0] ?? 'bytes of no known type';
      if (wrong.length > 0)
        report.add(() =>
          mismatch('wrong-format', pathName(options), `content of the type ${wrong.join(' or ')}`, found),
        );
      else if (others.length > 0) compare(asText, actual.text, textOptions, report);
    },
  };
}
