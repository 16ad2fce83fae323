import { cut } from '../../../../core/match/mismatch';
import { bodyKind, fieldsOf, jsonOf, partsOf, textOf } from '../../../../core/pact/body';
import { contentTypeOf, mediaType } from '../../../../core/pact/body/media-type';
import type { HttpMessage } from '../../../../core/pact/model';
import { type Secrets } from '../../../../core/pact/secrets';
import { isObject, stringifyJson, type Json } from '../../../../support/json';
import type { ValuePath } from '../../../../support/json-path';
import { formatPath } from '../../../../support/json-path';
import { isSecretName } from '../../../../support/secret-names';
import { plural } from '../../../../support/text';
import { concealed, lastNameIn } from '../../../server/pages/parts/credentials';
import type { Requirements } from './requirements';
import { EXACT } from './rule-words';
import type { SchemaView } from './schema-words';

/** One line of an example. Its credentials are hidden. */
export interface Line {
  /** What it is about, such as `$.items[0].price`. A closing bracket has none. */
  place?: string;
  depth?: number;
  name?: string;
  value: string;
  /** What follows the value and is no part of it. */
  comma?: boolean;
  /** What is required of it. */
  note?: string;
  /** The consumer's schema reads it, and the example does not show it. */
  isAbsent?: boolean;
}

const MAX_LINES = 200;
const MAX_BYTES = 256 * 1024;
export const MAX_VALUE = 2000;

export function bodyLines(message: HttpMessage, requirements: Requirements, secrets: Secrets): Line[] {
  if (message.body === undefined) return [];
  const size = message.body.bytes.length;
  if (size === 0) return [{ place: '$', value: '(none)', note: 'there must be no body' }];
  const summary = `(${sizeOf(size)} of ${mediaType(contentTypeOf(message)) || 'data'})`;
  if (size > MAX_BYTES) return [{ place: '$', value: summary, note: 'too large to show here' }];
  const kind = bodyKind(message);
  if (kind === 'json') return jsonLines(jsonOf(message.body) ?? null, requirements, secrets);
  if (kind === 'form' || kind === 'multipart') return formLines(message, requirements, secrets).slice(0, MAX_LINES);
  const value = kind === 'text' ? cut(secrets.hideIn(textOf(message)), MAX_VALUE) : summary;
  // XML has rules for its elements, and these are not put into words.
  const note = /xml$/.test(mediaType(contentTypeOf(message))) ? undefined : requirements.inBody([], '').words;
  return [{ place: '$', value, note }];
}

function sizeOf(bytes: number): string {
  return bytes < 1024 ? plural(bytes, 'byte') : `${Math.round(bytes / 1024).toLocaleString('en')} KB`;
}

function formLines(message: HttpMessage, requirements: Requirements, secrets: Secrets): Line[] {
  const fields = Object.entries(fieldsOf(message)).map(([name, values]) => ({
    place: formatPath([name]),
    name,
    value: cut(stringifyJson(concealed(values.join(', '), name, secrets)), MAX_VALUE),
    note: requirements.inBody([name], values.join(', ')).words,
  }));
  const files = (bodyKind(message) === 'multipart' ? (partsOf(message) ?? []) : []).flatMap(
    ({ name, filename, content }) =>
      filename === undefined
        ? []
        : {
            place: formatPath([name]),
            name,
            value: `(the file ${filename}, ${sizeOf(content.length)})`,
            note: requirements.inBody([name], '').words,
          },
  );
  return [...fields, ...files];
}

function jsonLines(root: Json, requirements: Requirements, secrets: Secrets): Line[] {
  const lines: Line[] = [];
  const write = (value: Json, at: ValuePath, comma: boolean, inherited?: SchemaView): void => {
    const { words, schema } = requirements.inBody(at, value, inherited);
    const [key, depth, owner] = [at.at(-1), at.length, lastNameIn(at)];
    const name = typeof key === 'string' ? JSON.stringify(key) : undefined;
    const start = { place: formatPath(at), depth, name, note: noteFor(owner, words, secrets) };
    if (!isObject(value) && !Array.isArray(value)) {
      lines.push({ ...start, value: cut(stringifyJson(concealed(value, owner, secrets)), MAX_VALUE), comma });
      return;
    }
    const members: [string | number, Json][] = isObject(value) ? Object.entries(value) : [...value.entries()];
    const absent = schema?.absentFields() ?? [];
    const [open, close] = isObject(value) ? ['{', '}'] : ['[', ']'];
    if (members.length + absent.length === 0) return void lines.push({ ...start, value: open + close, comma });
    lines.push({ ...start, value: open });
    for (const [index, [step, member]] of members.entries()) {
      if (lines.length >= MAX_LINES) {
        lines.push({ depth: depth + 1, value: `… and ${members.length - index} more` });
        break;
      }
      write(member, [...at, step], index < members.length - 1, schema?.child(step, member));
    }
    for (const [field, note] of absent.slice(0, MAX_LINES)) {
      const line = { place: formatPath([...at, field]), depth: depth + 1, name: JSON.stringify(field) };
      lines.push({ ...line, value: '(absent)', note: noteFor(field, note, secrets), isAbsent: true });
    }
    lines.push({ depth, value: close, comma });
  };
  write(root, [], false);
  return lines;
}

/** A rule may spell out the credential that it is about. */
export function noteFor(name: string, words: string | undefined, secrets: Secrets): string | undefined {
  if (words === undefined || words === EXACT) return words;
  return cut(secrets.hideIn(isSecretName(name) ? words.replace(/".*"/s, '(hidden)') : words), MAX_VALUE);
}
