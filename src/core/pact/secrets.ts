import { isObject, mapValues, type Json } from '../../support/json';
import { isSecretName } from '../../support/secret-names';
import type { Mismatch } from '../match/mismatch';
import { encodeComponent } from './model';

export const HIDDEN = '(hidden)';

/** By the last name in a path such as `header.Cookie`, `$.user.tokens[0]` or `$.login.password['#text']`. */
export function isSecretPath(path: string): boolean {
  return isSecretName(/[^.[]*$/.exec(path.replace(/(\[(\d+|\*|'#text')\]|\.#text)+$/, ''))?.[0] ?? '');
}

const SECRET_IN_JSON = /("((?:[^"\\]|\\.){1,80})"\s*:\s*)"(?:[^"\\]|\\.)*("|$)/g;

/** The same, where the JSON is itself quoted in a message. */
const SECRET_IN_QUOTED_JSON = /(\\"([^"\\]{1,80})\\"\s*:\s*\\")[^"]*/g;

/** The text of an element, and the value of an attribute, whose quotes a message may have escaped. */
const SECRET_IN_XML = /(<([\w:.-]{1,80})(?:\s[^<>]{0,200})?(?<!\/)>(?:<!\[CDATA\[)?)(?!\s*<)[^<]+(?=<\/|…)/g;
const SECRET_IN_ATTRIBUTE = /(\s([\w:.-]{1,80})=\\?(["']))(?:(?!\\?\3)[^<])+/g;

/** Such as the examples `password`, `string` and `Bearer expired`. */
const PLAIN_WORD = /^(\w+ +)?([A-Za-z][a-z]{0,11}|[A-Z]{1,12})$/;

/** Shorter texts would hide ordinary words. */
const MIN_LENGTH = 6;

/** Hides credentials by their names, in URLs and in JSON, and any that are known by their value. */
export class Secrets {
  /** By their last characters, since a hook may make a fresh one for each of thousands of requests. */
  private readonly known = new Map<string, Set<string>>();

  add(value: string): void {
    // In `Bearer abc`, the token may turn up without its scheme.
    for (const text of [value, value.replace(/^\w+ +/, '')].filter(({ length }) => length >= MIN_LENGTH)) {
      for (const form of [text, encodeComponent(text), JSON.stringify(text).slice(1, -1)]) {
        const end = form.slice(-MIN_LENGTH);
        this.known.set(end, (this.known.get(end) ?? new Set<string>()).add(form));
      }
    }
  }

  /** A contract's example of a credential. A plain word is hidden only under the credential's name, and not wherever it stands. */
  addExample(value: string): void {
    if (!PLAIN_WORD.test(value)) this.add(value);
  }

  hideIn(text: string): string {
    const hideNamed = (all: string, start: string, name: string): string => (isSecretName(name) ? start + HIDDEN : all);
    return this.knownIn(text)
      .sort((a, b) => b.length - a.length)
      .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
      .replace(/(:\/\/)[^/\s]+@/g, `$1${HIDDEN}@`)
      .replace(/((?:^|[?&\s'"])([^=?&\s'"]{1,80})=)(?!\\")[^&\s'"]+/g, hideNamed)
      .replace(SECRET_IN_XML, hideNamed)
      .replace(SECRET_IN_ATTRIBUTE, hideNamed)
      .replace(SECRET_IN_QUOTED_JSON, (all, start: string, name: string) =>
        isSecretName(name) ? `${start}${HIDDEN}\\` : all,
      )
      .replace(SECRET_IN_JSON, (all, start: string, name: string) =>
        isSecretName(name) ? `${start}"${HIDDEN}"` : all,
      );
  }

  /** A long value in a message is cut short with `…`, so a credential may be there without its end. */
  private knownIn(text: string): string[] {
    if (this.known.size === 0) return [];
    const found = new Set<string>();
    for (let end = MIN_LENGTH; end <= text.length; end += 1) {
      for (const secret of this.known.get(text.slice(end - MIN_LENGTH, end)) ?? [])
        if (text.endsWith(secret, end)) found.add(secret);
    }
    for (const beforeCut of text.split('…').slice(0, -1)) {
      for (const secrets of this.known.values()) for (const secret of secrets) found.add(startAtEnd(secret, beforeCut));
    }
    return [...found].filter((secret) => secret !== '');
  }

  hideInValue(value: Json): Json {
    if (typeof value === 'string') return this.hideIn(value);
    if (Array.isArray(value)) return value.map((item) => this.hideInValue(item));
    if (!isObject(value)) return value;
    return mapValues(value, (item, key) =>
      isSecretName(key) && typeof item === 'string' ? HIDDEN : this.hideInValue(item),
    );
  }

  hideInMismatch({ code, path, expected, actual, message }: Mismatch): Mismatch {
    const isSecret = isSecretPath(path);
    if (isSecret && typeof actual === 'string' && actual !== '') {
      return {
        code,
        path,
        expected: HIDDEN,
        actual: HIDDEN,
        message: 'Not the expected value. It is a credential, so neither is shown',
      };
    }
    const hidden = {
      expected: this.hideInValue(expected),
      actual: this.hideInValue(actual),
      message: this.hideIn(message),
    };
    return isSecret
      ? { code, path, ...hidden, expected: HIDDEN, message: withoutQuoted(hidden.message, expected) }
      : { code, path, ...hidden };
  }
}

/** The longest start of the secret with which the text ends, or nothing. */
function startAtEnd(secret: string, text: string): string {
  const head = secret.slice(0, MIN_LENGTH);
  for (let at = text.indexOf(head); at !== -1; at = text.indexOf(head, at + 1))
    if (secret.startsWith(text.slice(at))) return text.slice(at);
  return '';
}

/** The contract's own example of a credential may be a real one. */
function withoutQuoted(message: string, example: Json): string {
  if (typeof example !== 'string' || example === '') return message;
  return message.replaceAll(`"${example}"`, HIDDEN).replaceAll(`'${example}'`, HIDDEN);
}
