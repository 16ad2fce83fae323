import { fillExpression } from '../../core/generate/state-values';
import { readRule } from '../../core/match/matchers';
import { outlineOf } from '../../core/match/patterns/path-outline';
import { RulePattern } from '../../core/match/patterns/rule-pattern';
import type { ByCategory } from '../../core/pact/model';
import { fillTemplate } from '../../core/pact/path-template';
import type { Json } from '../../support/json';
import { compareText, type JsonObject } from '../../support/json';
import type { OpenApiDocument, Operation } from '../openapi/document';
import { findOperation } from '../openapi/http/operation';
import { NEVER_AN_ID } from '../openapi/routes';

export interface Target {
  method: string;
  path: string;
  /** The path with the consumer's own placeholders. */
  template?: string;
  rules?: ByCategory;
  generators?: ByCategory;
}

/** A placeholder that nobody has named. */
const UNNAMED = '{}';

const LOOKS_LIKE_AN_ID = [
  /^-?\d[\d.:TZ-]*$/,
  /^[\da-f]{8}(-[\da-f]+){2,}$/i,
  /^[a-z]+([_-][a-z]+)?[_-](?!v\d+$)(?=[a-z]*\d)[\w-]+$/i,
  /^(?=(.*\d){3})[\da-z]+$/i,
  /^[^@]+(@|%40).+\./,
];

export function messageName(description: string): string {
  return `message "${description}"`;
}

export function isMessageName(name: string): boolean {
  return name.startsWith('message "');
}

export function documentedName({ method, template }: Pick<Operation, 'method' | 'template'>): string {
  return `${method.toUpperCase()} ${template}`;
}

/** Gives one name to all requests for one operation, whichever consumer makes them. */
export class OperationNames {
  private readonly byExample = new Map<string, string>();
  private readonly byKey = new Map<string, string>();

  constructor(
    targets: readonly Target[],
    private readonly document?: OpenApiDocument,
  ) {
    for (const target of targets) {
      const declared = declaredTemplate(target);
      const isOwnOperation = target.path.split('/').some((segment) => NEVER_AN_ID.includes(segment));
      if (declared !== undefined && !isOwnOperation) this.byExample.set(target.path, declared);
    }
    const unnamed = (name: string): number => name.split(UNNAMED).length;
    const names = targets.map((target) => this.guess(target));
    for (const name of names.sort((a, b) => unnamed(b) - unnamed(a) || compareText(b, a))) {
      this.byKey.set(keyOf(name), name);
    }
  }

  of(target: Target): string {
    const documented = this.document && findOperation(this.document, target)?.operation;
    if (documented !== undefined) return documentedName(documented);
    const guess = this.guess(target);
    let count = 0;
    return (this.byKey.get(keyOf(guess)) ?? guess).replaceAll(UNNAMED, () => `{id${++count === 1 ? '' : count}}`);
  }

  private guess(target: Target): string {
    const template = declaredTemplate(target) ?? this.byExample.get(target.path) ?? target.path;
    return documentedName({ method: target.method, template: withoutIds(template) });
  }
}

function declaredTemplate({ path, template, rules, generators }: Target): string | undefined {
  const { expression, regex }: JsonObject = generators?.path ?? {};
  const patterns = patternsOf(rules, regex);
  return [
    template,
    typeof expression === 'string' ? fillExpression(expression, (name) => `{${name}}`) : undefined,
    ...patterns.map((pattern) => templateOfPattern(pattern, path)),
  ].find((found) => found?.includes('{') && found.split('/').length === path.split('/').length);
}

/** A name is worth having even for a request whose rules cannot be read. */
function patternsOf(rules: ByCategory | undefined, generated: Json | undefined): RulePattern[] {
  try {
    const ofRule = readRule(rules?.path)?.matchers.flatMap((matcher) =>
      matcher.kind === 'regex' ? matcher.pattern : [],
    );
    return [...(ofRule ?? []), ...(typeof generated === 'string' ? [RulePattern.of(generated)] : [])];
  } catch {
    return [];
  }
}

function templateOfPattern(pattern: RulePattern, path: string): string | undefined {
  const { segments: fixed, depth } = outlineOf(pattern);
  const segments = path.split('/').map((segment) => (segment === '' || fixed.includes(segment) ? segment : UNNAMED));
  // `/api/.*` does not say which of the segments after `/api` vary.
  const isClear = depth !== undefined || segments.filter((segment) => segment === UNNAMED).length === 1;
  return fixed.length > 0 && isClear ? segments.join('/') : undefined;
}

function withoutIds(template: string): string {
  const hide = (segment: string): string => {
    const [, stem = segment, extension = ''] = /^(.+)(\.(?:json|xml|csv|pdf))$/.exec(segment) ?? [];
    return stem.length <= 200 && LOOKS_LIKE_AN_ID.some((id) => id.test(stem)) ? UNNAMED + extension : segment;
  };
  return template.split('/').map(hide).join('/');
}

/** The same for names that differ only in what their placeholders are called, or in a slash at the end. */
export function keyOf(name: string): string {
  return fillTemplate(name, String, () => UNNAMED).replace(/(?<! )\/$/, '');
}

/** As `/users/ann` and `/users/{id}` may be, or `/api/users` and `/users` behind a gateway. */
export function mayBeOneOperation(first: string, second: string): boolean {
  const [shorter = [], longer = []] = [first, second]
    .map((name) => keyOf(name).split('/'))
    .sort((a, b) => a.length - b.length);
  const base = longer.splice(1, longer.length - shorter.length);
  const mayFill = (place: string, word: string): boolean => place.includes(UNNAMED) && !NEVER_AN_ID.includes(word);
  const fits = (segment: string, index: number): boolean => {
    const other = longer[index] ?? '';
    return segment === other || mayFill(segment, other) || mayFill(other, segment);
  };
  return !base.includes(UNNAMED) && (base.length === 0 || shorter[1] === longer[1]) && shorter.every(fits);
}
