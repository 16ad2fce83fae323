/** A discriminator names the field whose value, the tag, says which subtype an object is. */
import { HandfastError, resultOrError } from '../../../support/errors';
import { canonicalJson, isObject, type Json } from '../../../support/json';
import { PARTS_KEY, schemaName } from '../bundle';
import { keysOf, type OpenApiDocument } from '../document';
import type { Budget } from '../limits';
import type { Located } from '../place';
import { refOf } from '../references';
import { valueAt } from '../values';
import { Arm } from './arm';
import { documentSchema, madeSchema, type Schema, type Source } from './schema';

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

function resolveTarget({ document, place }: Source, target: string): Located {
  const components = document.child(document.root, 'components', 'schemas');
  return valueAt(components.value, [target]) === undefined
    ? document.resolve(target, place)
    : document.child(components, target);
}

/** For a parent with a discriminator and no `oneOf`: the schemas that it maps to, and those that extend it. */
export function subtypesOf(parent: Schema): Schema[] {
  const { source } = parent;
  if (source === undefined || !hasDiscriminator(parent)) return [];
  const mapped = mappingOf(parent).map(([, target]) =>
    documentSchema(source.document, resolveTarget(source, target), source.direction),
  );
  return [...new Set([...mapped, ...descendantsOf(parent)])];
}

const targetsByOwner = new WeakMap<Schema, unknown[]>();

/** By where the mapping leads. An entry that leads nowhere, as generators write some, counts by its name. */
function tagsMappedTo(subtype: Schema, owner: Schema): string[] {
  const [mapping, { source }] = [mappingOf(owner), owner];
  const valueOf = (target: string): unknown => {
    const node = source && resultOrError(() => resolveTarget(source, target));
    return node instanceof HandfastError ? undefined : node?.value;
  };
  const targets = targetsByOwner.get(owner) ?? mapping.map(([, target]) => valueOf(target));
  targetsByOwner.set(owner, targets);
  const isMeant = (target: string, value: unknown): boolean =>
    value === undefined ? namesOf(subtype).includes(lastName(target)) : value === subtype.source?.value;
  return mapping.filter(([, target], index) => isMeant(target, targets[index])).map(([tag]) => tag);
}

/** Of these tags, those that the parts allow for the field, else all that they list. A tag may stand for a number. */
function allowedTags(tags: string[], key: string, parts: Schema[]): { values: Json[]; isListed: boolean } {
  const fields = parts.flatMap((part) => part.sub('properties', key) ?? []);
  const arm = new Arm(fields.flatMap((field) => [field, ...field.list('allOf')]));
  const { values } = arm;
  const typed = arm.isOnly('number') ? tags.map(Number) : tags;
  const allowed = typed.filter((tag) => values?.has(canonicalJson(tag)) ?? true);
  return { values: allowed.length > 0 ? allowed : [...(values?.values() ?? [])], isListed: values !== undefined };
}

/** What a discriminator says of one arm: the tags that are mapped to it, else those it lists itself, else its name. */
export function tagOf(owner: Schema, arm: Schema, parts: Schema[], budget: Budget): Schema | undefined {
  const key = valueAt(owner.keywords, ['discriminator', 'propertyName']);
  const named = [arm, ...arm.list('allOf').slice(-1)].find((one) => namesOf(one).length > 0);
  const count = mappingOf(owner).length;
  budget.spend(count);
  const mapped = tagsMappedTo(named ?? arm, owner);
  if (typeof key !== 'string' || (named === undefined && mapped.length === 0)) return undefined;
  const { values, isListed } = allowedTags(mapped.length > 0 ? mapped : namesOf(named ?? arm).slice(0, 1), key, parts);
  const field = madeSchema({ enum: values }, { isGuess: count === 0 && !isListed });
  // Documents also use `allOf` to make a fuller view of a subtype, which keeps that subtype's tag.
  const mayBeNoSubtype =
    mapped.length === 0 &&
    arm.list('allOf').some((parent) => parent !== owner && tagsMappedTo(parent, owner).length > 0);
  return madeSchema({ required: [key], properties: { [key]: field } }, { isTag: true, mayBeNoSubtype });
}

/** A subtype that is used by itself, outside any union, still has the tags that its parent maps to it and its subtypes. */
export function inheritedTagOf(parts: Schema[]): Schema | undefined {
  const owner =
    parts.length > 1 && !parts.some(({ origin }) => origin.isTag) ? parts.find(hasDiscriminator) : undefined;
  const key = valueAt(owner?.keywords, ['discriminator', 'propertyName']);
  if (owner === undefined || typeof key !== 'string') return undefined;
  const subtype = parts.find((part) => part !== owner && tagsMappedTo(part, owner).length > 0);
  if (subtype === undefined) return undefined;
  const tags = [subtype, ...descendantsOf(subtype)].flatMap((one) => tagsMappedTo(one, owner));
  return madeSchema(
    { properties: { [key]: madeSchema({ enum: allowedTags(tags, key, parts).values }) } },
    { isTag: true },
  );
}
