/** A discriminator names the field whose value, the tag, says which subtype an object is. */
import { isObject } from '../../../support/json';
import { keysOf } from '../document';
import { Budget } from '../limits';
import type { Located } from '../place';
import { refOf } from '../references';
import { valueAt } from '../values';
import { Arm } from './arm';
import { documentSchema, madeSchema, Schema } from './schema';

export function hasDiscriminator({ keywords }: Schema): boolean {
  return typeof valueAt(keywords, ['discriminator', 'propertyName']) === 'string';
}

function mappingOf({ keywords }: Schema): [tag: string, target: string][] {
  const mapping = valueAt(keywords, ['discriminator', 'mapping']);
  return Object.entries(isObject(mapping) ? mapping : {}).flatMap(([tag, target]) =>
    typeof target === 'string' ? [[tag, target]] : [],
  );
}

function nameOf({ source }: Schema): string | undefined {
  const path = source?.place.path ?? [];
  if (path.length === 0) return source && /([^/\\]+?)(\.\w+)?$/.exec(source.place.file.name)?.[1];
  return ['schemas', 'definitions', '$defs'].includes(String(path.at(-2))) || path.length === 1
    ? String(path.at(-1))
    : undefined;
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
  const extendsParent = (key: string): boolean => {
    const members = valueAt(components.value, [key, 'allOf']);
    return Array.isArray(members) && members.some((member) => lastName(refOf(member) ?? '') === nameOf(parent));
  };
  const resolve = (target: string): Located =>
    keysOf(components).includes(target) ? document.child(components, target) : document.resolve(target, place);
  const targets = [...mappingOf(parent).map(([, target]) => target), ...keysOf(components).filter(extendsParent)];
  return [...new Set(targets.map((target) => documentSchema(document, resolve(target), direction)))];
}

/** What a discriminator says of one arm: the tags that are mapped to it, else those it lists itself, else its name. */
export function tagOf(owner: Schema, arm: Schema, parts: Schema[], budget: Budget): Schema | undefined {
  const key = valueAt(owner.keywords, ['discriminator', 'propertyName']);
  const name = nameOf(arm) ?? arm.list('allOf').map(nameOf).at(-1);
  if (typeof key !== 'string' || name === undefined) return undefined;
  const mapping = mappingOf(owner);
  budget.spend(mapping.length);
  const mapped = mapping.filter(([, target]) => lastName(target) === name).map(([tag]) => tag);
  const fields = parts.flatMap((part) => part.sub('properties', key) ?? []);
  const own = new Arm(fields.flatMap((field) => [field, ...field.list('allOf')])).values;
  const values = own && [...own.values()];
  const tags = (mapped.length > 0 ? mapped : [name]).filter((tag) => values?.includes(tag) ?? true);
  const field = madeSchema(
    { enum: tags.length > 0 ? tags : values },
    { isGuess: mapping.length === 0 && own === undefined },
  );
  return madeSchema({ required: [key], properties: { [key]: field } }, { isTag: true });
}
