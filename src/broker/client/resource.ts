import { codedError, HandfastError } from '../../support/errors';
import type { PactText } from '../../support/files/read-files';
import { isObject, own, parseJson, type Json, type JsonObject } from '../../support/json';
import { expandTemplate, linkedUrl } from './addresses';

/** A broker's JSON document, or a part of one. Reading what it lacks gives nothing; requiring it is an error. */
export class Resource {
  constructor(
    readonly json: Json | undefined,
    private readonly source: string,
    /** What its links lead beneath. */
    private readonly base: URL,
  ) {}

  static parse({ source, text }: PactText, base: URL): Resource {
    const json = parseJson(text, `The answer from ${source}`);
    if (!isObject(json)) throw unexpectedAnswer(source, 'it is not a JSON object');
    return new Resource(json, source, base);
  }

  value(...path: string[]): Json | undefined {
    return path.reduce((value, key) => (isObject(value) ? own(value, key) : undefined), this.json);
  }

  /** Empty where the value is no object. */
  object(...path: string[]): JsonObject {
    const value = this.value(...path);
    return isObject(value) ? value : {};
  }

  text(...path: string[]): string | undefined {
    const value = this.value(...path);
    return typeof value === 'string' ? value : undefined;
  }

  requireText(...path: string[]): string {
    const text = this.text(...path);
    if (text === undefined) throw unexpectedAnswer(this.source, `it has no text ${path.join('.')}`);
    return text;
  }

  list(...path: string[]): Resource[] {
    const value = this.value(...path);
    return Array.isArray(value) ? value.map((item) => new Resource(item, this.source, this.base)) : [];
  }

  requireList(...path: string[]): Resource[] {
    if (!Array.isArray(this.value(...path))) throw unexpectedAnswer(this.source, `it has no list ${path.join('.')}`);
    return this.list(...path);
  }

  hasLink(relation: string): boolean {
    return this.text('_links', relation, 'href') !== undefined;
  }

  /** For a relation that holds a list of links. */
  links(relation: string): { name?: string; url: URL }[] {
    return this.requireList('_links', relation).map((link) => ({
      name: link.text('name'),
      url: linkedUrl(this.base, link.requireText('href')),
    }));
  }

  requireLink(relation: string, values: Record<string, string> = {}): URL {
    const href = this.text('_links', relation, 'href');
    if (href === undefined) throw unexpectedAnswer(this.source, `the link "${relation}" is missing`);
    return linkedUrl(this.base, expandTemplate(href, values));
  }
}

function unexpectedAnswer(source: string, cause: string): HandfastError {
  return codedError('unexpected-answer', `The answer from ${source} is not that of a Pact Broker: ${cause}.`);
}
