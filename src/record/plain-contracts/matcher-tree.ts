import type { JsonSchema } from '../../core/schema/json-schema';
import { isObject, own, type Json } from '../../support/json';
import type { ValuePath } from '../../support/json-path';
import { ANY_ITEM, ANY_KEY, formatPath, parsePath, type Segment } from '../../support/json-path';
import { suggestion } from '../../support/nearest-name';
import type { Matcher, Matchers } from './format';
import { PlainContractError } from './format';
import { schemaOf } from './matcher-schema';

/** The matchers of a value and of what lies in it, however their paths were spelt. */
export interface MatcherTree {
  /** Of its matcher, or else of the first one below it. */
  location: ValuePath;
  matcher?: Matcher;
  schema: JsonSchema;
  below: Map<Segment, MatcherTree>;
}

const MAX_PATH_LENGTH = 40;

function emptyTree(location: ValuePath): MatcherTree {
  return { location, schema: {}, below: new Map() };
}

export function treeOfPaths(matchers: Matchers, example: Json, location: ValuePath): MatcherTree {
  const root = emptyTree(location);
  for (const [key, matcher] of Object.entries(matchers)) {
    const here = [...location, key];
    add(root, pathOf(key, example, here), matcher, here);
  }
  checkAgainst([example], root, [], false);
  return root;
}

export function treeOfOne(matcher: Matcher, location: ValuePath): MatcherTree {
  const root = emptyTree(location);
  add(root, [], matcher, location);
  return root;
}

/** A key that the example has is taken as it stands, even if it holds a dot or a space. */
function pathOf(key: string, example: Json, location: ValuePath): Segment[] {
  const path = parsePath(/^\$($|[.[])/.test(key) ? key : key.startsWith('[') ? `$${key}` : `$.${key}`);
  if (isObject(example) && Object.hasOwn(example, key) && key !== '$') {
    if (path === undefined || path[0] === key || path.reduce(membersAt, [example]).length === 0) return [key];
    throw new PlainContractError(
      location,
      `may mean a key or a path, as the example has both. Write ['${key}'] or ${formatPath(path)}`,
    );
  }
  if (path === undefined || path.length > MAX_PATH_LENGTH) {
    throw new PlainContractError(
      location,
      "is neither a key of the example nor a path such as a.b, items[*].id, items[0] or a['b c']",
    );
  }
  if (path.includes(ANY_KEY))
    throw new PlainContractError(location, 'has "*" for a key. Name each field, or write [*] for the items of a list');
  return path;
}

function add(root: MatcherTree, path: Segment[], matcher: Matcher, location: ValuePath): void {
  let tree = root;
  for (const segment of path) {
    const child = tree.below.get(segment) ?? emptyTree(location);
    tree.below.set(segment, child);
    tree = child;
  }
  if (tree.matcher !== undefined)
    throw new PlainContractError(location, 'is a second matcher for one value. Join the two');
  Object.assign(tree, { matcher, location, schema: schemaOf(matcher, location) });
  if (matcher.items) add(tree, [ANY_ITEM], matcher.items, [...location, 'items']);
  for (const [key, field] of Object.entries(matcher.properties ?? {})) {
    add(tree, [key], field, [...location, 'properties', key]);
  }
}

/** What one step of a path reaches in each of these values. */
export function membersAt(values: Json[], segment: Segment): Json[] {
  return values.flatMap((value) => {
    if (typeof segment === 'string') {
      const field = isObject(value) ? own(value, segment) : undefined;
      return field === undefined ? [] : [field];
    }
    if (!Array.isArray(value)) return [];
    return typeof segment === 'number' ? value.slice(segment, segment + 1) : value;
  });
}

/** The type that a value must have for the matchers below it. */
export function containerOf({ below }: MatcherTree): 'object' | 'array' | undefined {
  const [first] = below.keys();
  return first === undefined ? undefined : typeof first === 'string' ? 'object' : 'array';
}

/** `mayLack`: the example shows null or nothing for an object around this path, and its matcher allows that. */
function checkAgainst(values: Json[], tree: MatcherTree, path: Segment[], mayLack: boolean): void {
  const { matcher = {}, schema, below, location } = tree;
  if (matcher.optional && typeof path.at(-1) !== 'string') {
    throw new PlainContractError([...location, 'optional'], 'is for the field of an object');
  }
  const isHidden =
    values.every((value) => value === null) && (mayLack || matcher.optional === true || matcher.nullable === true);
  if (values.length === 0 && below.size === 0 && schema.type === undefined && schema.enum === undefined) {
    throw new PlainContractError(location, 'needs a type, because the example has no value for it');
  }
  const [firstSegment] = below.keys();
  for (const [segment, child] of below) {
    const at = [...path, segment];
    const isCounted = typeof segment === 'number' && (matcher.minItems ?? matcher.maxItems) !== undefined;
    if (typeof segment !== typeof firstSegment || isCounted) {
      const advice = 'A list has either positions and one length, or [*], minItems and maxItems';
      throw new PlainContractError(child.location, `contradicts another matcher of ${formatPath(path)}. ${advice}`);
    }
    if (schema.enum !== undefined || (schema.type ?? containerOf(tree)) !== containerOf(tree)) {
      throw new PlainContractError(
        child.location,
        `contradicts the matcher of ${formatPath(path)}, which allows no such member`,
      );
    }
    const members = membersAt(values, segment);
    const isExcused = typeof segment !== 'number' && (isHidden || (child.matcher?.optional && values.some(isObject)));
    if (members.length === 0 && !isExcused) {
      throw new PlainContractError(
        child.location,
        `names ${formatPath(at)}, which the example lacks.${adviceOn(segment, values)}`,
      );
    }
    checkAgainst(members, child, at, isHidden);
  }
}

function adviceOn(segment: Segment, values: Json[]): string {
  if (typeof segment !== 'string') {
    const isEmpty = values.some((value) => Array.isArray(value) && value.length === 0);
    return isEmpty ? ' An empty list stays empty, so give it an item or drop the matcher' : '';
  }
  if (values.some(Array.isArray)) return ' Write [*] for the items of a list';
  const keys = values.flatMap((value) => (isObject(value) ? Object.keys(value) : []));
  return keys.length === 0 ? '' : `${suggestion(segment, keys)} If it may be absent, add "optional": true`;
}
