import { posix } from 'node:path';
import { HandfastError } from '../../support/errors';
import { isObject, mapValues, type Json, type JsonObject } from '../../support/json';
import { Place, type Located, type SourceFile } from './place';
import { refTo, step, type References } from './references';

export const PARTS_KEY = 'x-handfast-parts';

/** A discriminator's mapping holds references and the names of schemas. */
export function isSchemaName(text: string): boolean {
  return /^[\w.-]+$/.test(text) && !/\.(json|ya?ml)$/i.test(text);
}

/** What a discriminator calls a schema that it has no mapping for. */
export function schemaName({ path, file }: Place): string {
  return String(path.at(-1) ?? posix.parse(file.url?.pathname ?? file.name).name);
}

/** The document with the parts of other files that it refers to. A broken reference stays broken. */
export function bundle(root: SourceFile, references: References): JsonObject {
  const document = root.value as JsonObject;
  const earlier = document[PARTS_KEY];
  const parts: Json[] = Array.isArray(earlier) ? [...earlier] : [];
  const wanted = new Map<string, { node: Located; index: number }>();
  const first = parts.length;

  const rewrite = (ref: string, from: Place): string => {
    if (from.file === root && ref.startsWith('#')) return ref;
    try {
      const node = references.target(ref, from);
      if (node.place.file === root) return refTo(node.place);
      const part = wanted.get(node.place.id) ?? { node, index: first + wanted.size };
      wanted.set(node.place.id, part);
      return refTo(new Place(root, [PARTS_KEY, part.index, schemaName(node.place)]));
    } catch (error) {
      if (!(error instanceof HandfastError)) throw error;
      return ref.startsWith('#')
        ? posix.basename(from.file.name) + ref
        : ref.replace(/\/\/[^/]*@|\?[^#]*/g, withoutSecret);
    }
  };
  const copy = (node: Located): Json => {
    const { value = null, place } = node;
    if (Array.isArray(value)) return value.map((_, index) => copy(step(node, index)));
    if (!isObject(value)) return value;
    const isMapping = place.path.at(-1) === 'mapping' && place.path.at(-2) === 'discriminator';
    return mapValues(value, (member, key) => {
      if (typeof member !== 'string') return copy(step(node, key));
      return key === '$ref' || (isMapping && !isSchemaName(member)) ? rewrite(member, place) : member;
    });
  };

  const whole = copy({ value: document, place: new Place(root) }) as JsonObject;
  // Copying a part may add further ones, which the loop then reaches.
  for (const { node } of wanted.values()) parts.push({ [schemaName(node.place)]: copy(node) });
  return parts.length === 0 ? whole : { ...whole, [PARTS_KEY]: parts };
}

function withoutSecret(piece: string): string {
  return piece.startsWith('//') ? '//' : '';
}
