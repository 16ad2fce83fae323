import { createHash } from 'node:crypto';
import { Content } from '../../../../core/match/body/content';
import { formFields } from '../../../../core/match/fields';
import { bodyKind, partsOf } from '../../../../core/pact/body';
import { isJsonType, mediaType } from '../../../../core/pact/body/media-type';
import type { Part } from '../../../../core/pact/body/multipart';
import { toMultiMap, type HttpMessage, type MultiMap } from '../../../../core/pact/model';
import type { Secrets } from '../../../../core/pact/secrets';
import { isObject, stringifyJson, type Json } from '../../../../support/json';
import { formatPath, type ValuePath } from '../../../../support/json-path';
import { plural } from '../../../../support/text';
import { concealed, lastNameIn } from '../../../server/pages/parts/credentials';
import { fieldItem } from './field-items';
import { noteFor, type Item } from './items';
import type { Requirements } from './requirements';
import type { SchemaView } from './schema-words';
import { xmlItem } from './xml-items';

const MAX_BYTES = 256 * 1024;
const WHOLE = { key: '$', place: '$' };

export function bodyItems(message: HttpMessage, requirements: Requirements, secrets: Secrets): Item[] {
  const content = Content.of(message);
  if (content === undefined) return [];
  const { bytes, type } = content;
  const tree = requirements.body;
  if (bytes.length === 0 && tree === undefined)
    return [{ ...WHOLE, example: '', value: '(none)', note: 'there must be no body' }];
  // The matcher says how a body is read, unless the rules cannot be read.
  const format = tree?.format ?? bodyKind(message);
  if (format === 'form') return formItems(formFields(content.text), requirements, secrets);
  if (format === 'multipart') return partItems(partsOf(message) ?? [], requirements, secrets);
  const size = `(${sizeOf(bytes.length)} of ${type || 'data'})`;
  const summary = bytes.length > MAX_BYTES ? size : undefined;
  if (tree?.element) return [{ ...xmlItem(tree.element, requirements, secrets), summary }];
  if (format === 'json') return [{ ...jsonItem(content.json?.exact ?? null, [], requirements, secrets), summary }];
  const note = noteFor('', requirements.inBody([], '').words, secrets);
  return format === 'text' || bodyKind(message) === 'text'
    ? [{ ...WHOLE, example: content.text, value: secrets.hideIn(content.text), note, summary }]
    : [{ ...WHOLE, example: digestOf(bytes), value: size, note }];
}

function sizeOf(bytes: number): string {
  return bytes < 1024 ? plural(bytes, 'byte') : `${Math.round(bytes / 1024).toLocaleString('en')} KB`;
}

function digestOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

function formItems(fields: MultiMap, requirements: Requirements, secrets: Secrets): Item[] {
  return Object.entries(fields).map(([name, values]) =>
    fieldItem({ key: name, place: formatPath([name]), name }, requirements.ofField('body', name, values), secrets),
  );
}

function partItems(parts: Part[], requirements: Requirements, secrets: Secrets): Item[] {
  const isField = ({ filename, contentType }: Part): boolean =>
    filename === undefined && ['', 'text/plain'].includes(mediaType(contentType));
  const fields = parts
    .filter(isField)
    .map(({ name, content, contentType }) => [name, new Content(content, contentType).text] as const);
  const others = parts
    .filter((part) => !isField(part))
    .map(({ name, filename, content, contentType }): Item => {
      const json = filename === undefined && isJsonType(contentType) ? new Content(content).json : undefined;
      if (json !== undefined) return { ...jsonItem(json.exact, [name], requirements, secrets), name };
      const what = filename === undefined ? 'a part' : `the file ${filename}`;
      const value = `(${what}, ${sizeOf(content.length)} of ${mediaType(contentType) || 'data'})`;
      const note = noteFor(name, requirements.inBody([name], '').words, secrets);
      return { key: name, place: formatPath([name]), example: [value, digestOf(content)], name, value, note };
    });
  return [...formItems(toMultiMap(fields), requirements, secrets), ...others];
}

function jsonItem(
  example: Json,
  at: ValuePath,
  requirements: Requirements,
  secrets: Secrets,
  outer?: SchemaView,
): Item {
  const { words, schema } = requirements.inBody(at, example, outer);
  const [step, owner] = [at.at(-1), lastNameIn(at)];
  const item = {
    ...(typeof step === 'string' ? { key: step, name: JSON.stringify(step) } : { key: '$' }),
    place: formatPath(at),
    example,
    note: noteFor(owner, words, secrets),
  };
  const member = (key: string | number, value: Json): Item =>
    jsonItem(value, [...at, key], requirements, secrets, schema?.child(key, value));
  if (Array.isArray(example)) {
    const list = (): Item[] => example.map((value, index) => member(index, value));
    return { ...item, value: '[', members: { kind: 'list', list, close: ']' } };
  }
  if (!isObject(example)) return { ...item, value: stringifyJson(concealed(example, owner, secrets)) };
  const list = (): Item[] => [
    ...Object.entries(example).map(([key, value]) => member(key, value)),
    ...(schema?.absentFields() ?? []).map(([key, note]) => ({
      key,
      place: formatPath([...at, key]),
      example: null,
      name: JSON.stringify(key),
      value: '(absent)',
      note: noteFor(key, note, secrets),
      isAbsent: true,
    })),
  ];
  return { ...item, value: '{', members: { kind: 'object', list, close: '}' } };
}
