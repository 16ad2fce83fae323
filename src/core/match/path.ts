import { asUtf8, fromLatin1 } from '../../support/bytes';
import { encodePath } from '../pact/model';
import { paramsOf } from '../pact/path-template';
import { compare } from './compare';
import type { Rule } from './matchers';
import { mismatch, type MismatchReport } from './mismatch';
import { Compiler, isExact, type Node } from './tree';

export interface PathTree {
  node: Node;
  /** Rules see a path decoded, unless the example fits them only as it travels. */
  isEncoded: boolean;
  /** The path with its `{placeholders}`, if the consumer's test had any. */
  template?: string;
}

/** An escaped slash stays escaped, as it does not part two segments. */
export function decodePath(path: string): string {
  if (!path.includes('%')) return path;
  return path.replace(/(?:%(?!2f|25)[\da-f]{2})+|%2f/gi, (run) => {
    const bytes = fromLatin1(run.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))));
    return (/^%2f$/i.test(run) ? undefined : asUtf8(bytes)) ?? run.toUpperCase();
  });
}

const asItTravels = (path: string): string =>
  encodePath(path).replace(/%[\da-f]{2}/gi, (escape) => escape.toUpperCase());

export function compilePath(path: string, rule: Rule | undefined, template: string | undefined): PathTree {
  const [decoded, encoded] = [decodePath(path), asItTravels(path)];
  const fits = (text: string): boolean =>
    (rule?.matchers ?? []).every((matcher) => matcher.kind !== 'regex' || matcher.pattern.matchesWhole(text));
  const isEncoded = decoded !== encoded && !fits(decoded) && fits(encoded);
  return { node: Compiler.single(isEncoded ? encoded : decoded, rule), isEncoded, template };
}

export function comparePath({ node, isEncoded, template }: PathTree, path: string, report: MismatchReport): void {
  const [seen, example] = [
    isEncoded ? asItTravels(path) : decodePath(path),
    typeof node.example === 'string' ? node.example : '',
  ];
  // A client need not escape such characters as `@` and `:`. The provider reads the same path either way.
  if (isEncoded && decodePath(path) === decodePath(example)) return;
  if (!compare(node, seen, { isRequest: true, isText: true, nameOf: () => 'path' }, report) || isExact(node)) return;
  // Pact's one rule for the whole path lets a placeholder's regex, such as `.+`, run on into another route.
  if (template !== undefined && path.split('/').length !== example.split('/').length)
    report.add(() => mismatch('wrong-format', 'path', template, path));
}

export function paramIn({ template = '' }: PathTree, path: string, name: string): string[] {
  const params = paramsOf(decodePath(template), decodePath(path));
  return Object.hasOwn(params, name) ? (params[name] ?? []) : [];
}
