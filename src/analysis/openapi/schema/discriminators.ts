/** A discriminator names the field whose value, the tag, says which subtype an object is. */
import { HandfastError, resultOrError } from '../../../support/errors';
import { isObject, type Json } from '../../../support/json';
import { PARTS_KEY, schemaName } from '../bundle';
import { keysOf, type OpenApiDocument } from '../document';
import type { Budget } from '../limits';
import type { Located } from '../place';
import { refOf } from '../references';
import { valueAt } from '../values';
import { Arm } from './arm';
import { documentSchema, madeSchema, Schema } from './schema';

export function hasDiscriminator({ keywords }: Schema): boolean {
  return typeof valueAt(keywords, ['discriminator', 'propertyName']) === 'string';
}

type Mapping = [tag: string, target: string][];

function mappingOf({ keywords }: Schema): Mapping {
  const mapping = valueAt(keywords, ['discriminator', 'mapping']);
  return Object.entries(isObject(mapping) ? mapping : {}).flatMap(([tag, target]) =>
    typeof target === 'string' ? [[tag, target]] : [],
  );
}

interface Components {
  /** A component may be a reference to a schema in another file. */
  names: Map<unknown, string>;
  /** By a schema, the components that extend it with `allOf`. */
  children: Map<unknown, Located[]>;
}

const componentsByDocument = new WeakMap<OpenApiDocument, Components>();

function componentsOf(document: OpenApiDocument): Components {
  const known = componentsByDocument.get(document);
  if (known !== undefined) return known;
  const components: Components = { names: new Map(), children: new Map() };
  const listed = document.child(document.root, 'components', 'schemas');
  for (const name of keysOf(listed)) {
    // A broken reference is reported when something needs that component.
    const node = resultOrError(() => document.child(listed, name));
    if (node instanceof HandfastError) continue;
    components.names.set(node.value, name);
    for (const ref of [valueAt(node.value, ['allOf'])].flat().flatMap((member) => refOf(member) ?? [])) {
      const parent = resultOrError(() => document.resolve(ref, node.place));
      if (parent instanceof HandfastError) continue;
      components.children.set(parent.value, [...(components.children.get(parent.value) ?? []), node]);
    }
  }
  componentsByDocument.set(document, components);
  return components;
}

/** What a mapping may call a schema. The first is its tag if there is no mapping. */
function namesOf({ source }: Schema): string[] {
  if (source === undefined) return [];
  const { document, place, value } = source;
  const { path } = place;
  const isPart = path.length === 3 && path[0] === PARTS_KEY;
  const isNamed = isPart || path.length <= 1 || ['schemas', 'definitions', '$defs'].includes(String(path.at(-2)));
  const isElsewhere = isPart || place.file !== document.root.place.file;
  const names = [
    isElsewhere ? componentsOf(document).names.get(value) : undefined,
    isNamed ? schemaName(place) : undefined,
  ];
  return names.filter((name) => name !== undefined);
}

/** A child with a discriminator of its own tells its children apart by another field. */
export function descendantsOf(parent: Schema): Schema[] {
  const found = new Set([parent]);
  for (const member of found) {
    const { source } = member;
    if (source === undefined || (member !== parent && hasDiscriminator(member))) continue;
    for (const child of componentsOf(source.document).children.get(source.value) ?? []) {
      found.add(documentSchema(source.document, child, source.direction));
    }
  }
  return [...found].slice(1);
}

/** The name that a reference, or a bare name, ends in. */
function lastName(target: string): string {
  return target.includes('#') || !target.includes('/')
    ? target.replace(/.*\//, '').replace(/\.(ya?ml|json)$/, '')
    : target.replace(/.*\/|\.\w+$/g, '');
}

/** For a parent with a discriminator and no `oneOf`: the schemas that it maps to, and those that extend it. */
export function subtypesOf(parent: Schema): Schema[] {
  if (parent.source === undefined || !hasDiscriminator(parent)) return [];
  const { document, direction, place } = parent.source;
  const components = document.child(document.root, 'components', 'schemas');
  const resolve = (target: string): Located =>
    keysOf(components).includes(target) ? document.child(components, target) : document.resolve(target, place);
  const mapped = mappingOf(parent).map(([, target]) => documentSchema(document, resolve(target), direction));
  return [...new Set([...mapped, ...descendantsOf(parent)])];
}

function tagsMappedTo(names: string[], mapping: Mapping): string[] {
  return mapping.filter(([, target]) => names.includes(lastName(target))).map(([tag]) => tag);
}

/** The values that the parts themselves list for a field. */
function listedFor(key: string, parts: Schema[]): Json[] | undefined {
  const fields = parts.flatMap((part) => part.sub('properties', key) ?? []);
  const { values } = new Arm(fields.flatMap((field) => [field, ...field.list('allOf')]));
  return values && [...values.values()];
}

/** What a discriminator says of one arm: the tags that are mapped to it, else those it lists itself, else its name. */
export function tagOf(owner: Schema, arm: Schema, parts: Schema[], budget: Budget): Schema | undefined {
  const key = valueAt(owner.keywords, ['discriminator', 'propertyName']);
  const names = [arm, ...arm.list('allOf').slice(-1)].map(namesOf).find(({ length }) => length > 0);
  if (typeof key !== 'string' || names === undefined) return undefined;
  const mapping = mappingOf(owner);
  budget.spend(mapping.length);
  const [mapped, values] = [tagsMappedTo(names, mapping), listedFor(key, parts)];
  const tags = (mapped.length > 0 ? mapped : names.slice(0, 1)).filter((tag) => values?.includes(tag) ?? true);
  const field = madeSchema(
    { enum: tags.length > 0 ? tags : values },
    { isGuess: mapping.length === 0 && values === undefined },
  );
  return madeSchema({ required: [key], properties: { [key]: field } }, { isTag: true });
}

/** A subtype that is used by itself, outside any union, still has the tag that its parent maps to it. */
export function inheritedTagOf(parts: Schema[]): Schema | undefined {
  const owner =
    parts.length > 1 && !parts.some(({ origin }) => origin.isTag) ? parts.find(hasDiscriminator) : undefined;
  const key = valueAt(owner?.keywords, ['discriminator', 'propertyName']);
  if (owner === undefined || typeof key !== 'string' || listedFor(key, parts) !== undefined) return undefined;
  const mapping = mappingOf(owner);
  const subtype = parts.find((part) => part !== owner && tagsMappedTo(namesOf(part), mapping).length > 0);
  if (subtype === undefined) return undefined;
  const tags = [subtype, ...descendantsOf(subtype)].map(namesOf).flatMap((names) => {
    const mapped = tagsMappedTo(names, mapping);
    return mapped.length > 0 ? mapped : names.slice(0, 1);
  });
  return madeSchema({ properties: { [key]: madeSchema({ enum: tags }) } }, { isTag: true });
}
