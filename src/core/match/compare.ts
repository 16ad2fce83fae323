/** Walks a value along its tree. Requests and responses, and all that is in them, are judged here. */
import { isObject, type Json, type JsonObject } from '../../support/json';
import { type ValuePath } from '../../support/json-path';
import { plural } from '../../support/text';
import { spend } from './budget';
import type { Matcher } from './matchers';
import { mismatch, show, showPath, type MismatchCode, type MismatchReport } from './mismatch';
import type { Node } from './tree';
import { holds, typeInWords, typeOf, wantedBy } from './values';

export interface CompareOptions {
  /** A request may have no field that its example lacks, since the provider is verified with the example alone. */
  isRequest: boolean;
  /** All values travel as text. */
  isText?: boolean;
  /** Gives the name of a path in a mismatch. Default: as in a body, such as `$.id`. */
  nameOf?: (at: ValuePath) => string;
}

export function pathName({ nameOf = showPath }: CompareOptions, at: ValuePath = []): string {
  return nameOf(at);
}

const EQUALITY: Matcher[] = [{ kind: 'equality' }];
const VALUE_STEPS = 20;

/** Whether the value passes. With no report to add to, it stops at the first mismatch. */
export function compare(
  node: Node,
  actual: Json | undefined,
  options: CompareOptions,
  report?: MismatchReport,
): boolean {
  return new Walk(options, report).value(node, actual);
}

class Walk {
  private readonly at: (string | number)[] = [];

  constructor(
    private readonly options: CompareOptions,
    private readonly report: MismatchReport | undefined,
  ) {}

  value(node: Node, actual: Json | undefined): boolean {
    spend(VALUE_STEPS);
    const { example, matchers, alternatives, members, variants } = node;
    if (actual === undefined) return this.fail(() => ['missing', `a field like ${show(example)}`], node, actual);
    if (alternatives !== undefined) return this.oneOf(node, alternatives, actual);
    if (members === undefined && variants === undefined) {
      const isText = this.options.isText === true;
      for (const matcher of matchers.length > 0 ? matchers : EQUALITY) {
        if (!holds(matcher, example, actual, isText))
          return this.fail(() => wantedBy(matcher, example, actual), node, actual);
      }
      return true;
    }
    const isUnread = matchers[0]?.kind === 'unread';
    if (Array.isArray(example) && Array.isArray(actual)) return this.list(node, example, actual);
    if (isObject(example) && isObject(actual)) return this.object(node, example, actual, isUnread);
    if (isUnread && !asksAnything(node)) return true;
    return this.fail(() => ['wrong-type', typeInWords(example)], node, actual);
  }

  private fail(wanted: () => [MismatchCode, string], node: Node | undefined, actual: Json | undefined): false {
    this.report?.add(() => {
      const [code, words] = wanted();
      return mismatch(code, pathName(this.options, this.at), words, actual, node?.example);
    });
    return false;
  }

  private fits(node: Node, actual: Json): boolean {
    return new Walk(this.options, undefined).value(node, actual);
  }

  private member(key: string | number, node: Node | undefined, actual: Json | undefined): boolean {
    this.at.push(key);
    const passes = node
      ? this.value(node, actual)
      : this.fail(() => ['unexpected', 'no such field'], undefined, actual);
    this.at.pop();
    return passes;
  }

  private oneOf(node: Node, alternatives: Node[], actual: Json): boolean {
    if (alternatives.some((alternative) => this.fits(alternative, actual))) return true;
    // Where an object or a list is the right thing, what is wrong lies inside it.
    const nearest = alternatives.find(({ members, example }) => members && typeOf(example) === typeOf(actual));
    if (nearest !== undefined && this.report !== undefined) return this.value(nearest, actual);
    const wanted = (): [MismatchCode, string] => {
      const each = node.matchers.map((matcher) => wantedBy(matcher, node.example, actual));
      return [each[0]?.[0] ?? 'wrong-value', [...new Set(each.map(([, words]) => words))].join(' or ')];
    };
    return this.fail(wanted, node, actual);
  }

  private list(node: Node, example: Json[], actual: Json[]): boolean {
    const hasLength = node.isOpen || example.length === actual.length;
    const wanted =
      example.length === 0
        ? 'an empty list'
        : this.options.isText
          ? plural(example.length, 'value')
          : `a list of ${plural(example.length, 'item')}`;
    let passes = hasLength
      ? this.size(node, actual.length, actual, 'item')
      : this.fail(() => ['wrong-length', wanted], node, actual);
    for (const { node: variant } of node.variants ?? []) {
      if (!actual.some((item) => this.fits(variant, item)))
        passes = this.fail(() => ['no-such-item', `an item like ${show(variant.example)}`], node, actual);
    }
    if (node.members === undefined) return passes;
    for (let index = 0; index < actual.length && (passes || this.report); index += 1) {
      const item = node.members.get(index) ?? node.others;
      if (item !== undefined && !this.member(index, item, actual[index])) passes = false;
    }
    return passes;
  }

  private object(node: Node, example: JsonObject, actual: JsonObject, isUnread: boolean): boolean {
    const { members, matchers, isOpen } = node;
    let passes = !matchers.some(isAboutSize) || this.size(node, Object.keys(actual).length, actual, 'field');
    if (isOpen) {
      const ofKeys = matchers.flatMap((matcher) => (matcher.kind === 'eachKey' ? matcher.matchers : []));
      const [exampleKey = ''] = Object.keys(example);
      for (const key of Object.keys(actual)) {
        const field = members?.get(key) ?? node.others;
        const isRight = this.key(ofKeys, Object.hasOwn(example, key) ? key : exampleKey, key);
        if (!(isRight && (field === undefined || this.member(key, field, actual[key])))) passes = false;
        if (!passes && !this.report) return false;
      }
      return passes;
    }
    for (const [key, field] of members ?? []) {
      const value = Object.hasOwn(actual, key) ? actual[key] : undefined;
      if (value === undefined && isUnread && !asksAnything(field)) continue;
      if (!this.member(key, field, value)) passes = false;
      if (!passes && !this.report) return false;
    }
    const isClosed = !isUnread && (this.options.isRequest || matchers.some(({ kind }) => kind === 'equality'));
    for (const key of isClosed ? Object.keys(actual) : []) {
      if (!Object.hasOwn(example, key)) passes = this.member(key, undefined, actual[key]);
    }
    return passes;
  }

  private key(matchers: Matcher[], example: string, key: string): boolean {
    const broken = matchers.find((matcher) => !holds(matcher, example, key, true));
    if (broken === undefined) return true;
    this.at.push(key);
    this.fail(() => ['wrong-format', `a key that is ${wantedBy(broken, example, key)[1]}`], undefined, key);
    this.at.pop();
    return false;
  }

  private size(node: Node, size: number, actual: Json, noun: string): boolean {
    const wanted = brokenBound(node.matchers, size, noun);
    return wanted === undefined || this.fail(() => ['wrong-length', wanted], node, actual);
  }
}

function isAboutSize(matcher: Matcher): boolean {
  return matcher.kind === 'notEmpty' || (matcher.kind === 'type' && (matcher.min ?? matcher.max) !== undefined);
}

/** In words, such as "at least 2 items". Undefined if the size is within all bounds. */
export function brokenBound(matchers: readonly Matcher[], size: number, noun: string): string | undefined {
  for (const matcher of matchers) {
    const { min = 0, max = Infinity } =
      matcher.kind === 'type' ? matcher : { min: Number(matcher.kind === 'notEmpty') };
    if (size < min) return `at least ${plural(min, noun)}`;
    if (size > max) return `at most ${plural(max, noun)}`;
  }
  return undefined;
}

/** `eachKey` is about keys, so a value below it is checked only if it has a rule of its own. */
function asksAnything({ matchers, members, others }: Node): boolean {
  return (
    matchers[0]?.kind !== 'unread' || others?.isNamed === true || [...(members?.values() ?? [])].some(asksAnything)
  );
}
