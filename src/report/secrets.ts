import { isObject, mapValues, type Json } from '../pact/json';
import type { Mismatch } from '../pact/mismatch';

export const HIDDEN = '(hidden)';

const SECRET_NAME =
  /authorization|cookie|token|secret|passw(or)?d|credential|api[-_]?key|private[-_]?key|signature|session|(^|[-_])auth($|[-_])/i;

/** Whether a header, query value or field of this name holds a credential. */
export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

const SECRET_IN_JSON = /("((?:[^"\\]|\\.){1,80})"\s*:\s*)"(?:[^"\\]|\\.)*("|$)/g;

/** Hides credentials by their names, in URLs and in JSON, and any that are known by their value. */
export class Secrets {
  private readonly known = new Set<string>();

  add(value: string): void {
    // In `Bearer abc`, the token may turn up without its scheme. Very short texts would hide ordinary words.
    for (const form of [value, value.replace(/^\w+ +/, '')].filter(({ length }) => length >= 6)) {
      this.known
        .add(form)
        .add(encodeURIComponent(Buffer.from(form).toString()))
        .add(JSON.stringify(form).slice(1, -1));
    }
  }

  hideIn(text: string): string {
    return [...this.known]
      .filter((secret) => text.includes(secret))
      .sort((a, b) => b.length - a.length)
      .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
      .replace(/(:\/\/)[^/\s]+@/g, `$1${HIDDEN}@`)
      .replace(/([?&]([^=&\s]+)=)[^&\s]*/g, (all, start: string, name: string) =>
        isSecretName(name) ? start + HIDDEN : all,
      )
      .replace(SECRET_IN_JSON, (all, start: string, name: string) =>
        isSecretName(name) ? `${start}"${HIDDEN}"` : all,
      );
  }

  hideInValue(value: Json): Json {
    if (typeof value === 'string') return this.hideIn(value);
    if (Array.isArray(value)) return value.map((item) => this.hideInValue(item));
    if (!isObject(value)) return value;
    return mapValues(value, (item, key) =>
      isSecretName(key) && typeof item === 'string' ? HIDDEN : this.hideInValue(item),
    );
  }

  hideInMismatch({ path, expected, actual, message }: Mismatch): Mismatch {
    const isSecret = isSecretName(/[^.[]*$/.exec(path.replace(/(\[\d+\])+$/, ''))?.[0] ?? '');
    if (isSecret && typeof actual === 'string' && actual !== '') {
      return {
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
      ? { path, ...hidden, expected: HIDDEN, message: withoutQuoted(hidden.message, expected) }
      : { path, ...hidden };
  }
}

/** The contract's own example of a credential may be a real one. */
function withoutQuoted(message: string, example: Json): string {
  if (typeof example !== 'string' || example === '') return message;
  return message.replaceAll(`"${example}"`, HIDDEN).replaceAll(`'${example}'`, HIDDEN);
}
