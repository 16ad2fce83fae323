import { isObject, type Json, type JsonObject } from '../../../support/json';
import { ANY_ITEM, ANY_KEY } from '../../../support/json-path';
import { UNKNOWN, type Unknown } from '../unknowns';
import type { Member, Outline, Step } from './outline';

/** How to move about in a consumer's schema, or in an OpenAPI document. */
export interface SchemaReader<Node extends { value: Json | undefined }> {
  child(node: Node, ...keys: (string | number)[]): Node;
  /** The same for a schema however it was reached. */
  identity(node: Node): unknown;
  /** Where its `$ref` leads, unless `child` has followed that. */
  target?(node: Node): Node | undefined;
}

const COMBINATIONS = ['allOf', 'anyOf', 'oneOf'];
const WRAPPERS = ['x-catch', 'then', 'else'];
const SCALARS: Json[] = ['string', 'number', 'integer', 'boolean', 'null'];
const STRUCTURE = ['properties', 'patternProperties', 'additionalProperties', 'items', 'prefixItems', 'required'];

/** Members are worked out when they are first asked for, so that a large document costs only what is looked at. */
export class SchemaOutlines<Node extends { value: Json | undefined }> {
  private readonly known = new Map<unknown, Outline>();

  constructor(private readonly reader: SchemaReader<Node>) {}

  of(node: Node): Outline {
    const identity = this.reader.identity(node);
    const outline = this.known.get(identity) ?? this.create(node);
    this.known.set(identity, outline);
    return outline;
  }

  private create(node: Node): Outline {
    const all = this.armsOf(node, new Set());
    const arms = all.filter(({ schema }) => !isScalar(schema));
    const load = (): Member[] => {
      const required = new Set(
        arms.flatMap(({ schema }) => [schema.required].flat().filter((name) => typeof name === 'string')),
      );
      const members = arms.flatMap((arm) => this.membersOf(arm.node, arm.schema, required));
      const undescribed = [...required].filter((name) => !members.some(({ step }) => step === name));
      return [...members, ...undescribed.map((step) => ({ step, outline: { members: [] }, optional: false }))];
    };
    let members: Member[] | undefined;
    return {
      get members(): Member[] {
        return (members ??= load());
      },
      isRecord: arms.some(({ schema }) => isObject(schema.additionalProperties) || schema.patternProperties),
      isDescribed: true,
      isFreeText: all.some(({ schema }) => isFreeText(schema)),
      unknown: arms.map(({ schema }) => unknownIn(schema)).find(Boolean),
    };
  }

  /** The schema and all that it combines. */
  private armsOf(node: Node, seen: Set<unknown>): { node: Node; schema: JsonObject }[] {
    const { reader } = this;
    const schema = node.value === true ? {} : node.value;
    if (!isObject(schema) || seen.has(reader.identity(node))) return [];
    seen.add(reader.identity(node));
    if (isScalar(schema)) return [{ node, schema }];
    const inner = [
      ...COMBINATIONS.flatMap((keyword) => this.childrenOf(node, schema, keyword).map(([, child]) => child)),
      ...WRAPPERS.filter((keyword) => keyword in schema).map((keyword) => reader.child(node, keyword)),
      reader.target?.(node) ?? [],
    ].flat() as Node[];
    return [{ node, schema }, ...inner.flatMap((arm) => this.armsOf(arm, seen))];
  }

  private membersOf(node: Node, schema: JsonObject, required: Set<string>): Member[] {
    const member = (step: Step, child: Node): Member => ({
      step,
      outline: this.of(child),
      optional: typeof step === 'string' && !required.has(step),
      owner: this.reader.identity(node),
    });
    const each = (keyword: string, step?: Step): Member[] =>
      this.childrenOf(node, schema, keyword).map(([name, child]) => member(step ?? name, child));
    const one = (keyword: string, step: Step): Member[] =>
      isObject(schema[keyword]) ? [member(step, this.reader.child(node, keyword))] : [];
    const named = Object.keys(isObject(schema.properties) ? schema.properties : {});
    return [
      ...each('properties'),
      ...each('patternProperties', ANY_KEY),
      ...one('additionalProperties', ANY_KEY).map((others) => ({ ...others, except: named })),
      ...each('prefixItems', ANY_ITEM),
      ...one('items', ANY_ITEM),
    ];
  }

  private childrenOf(node: Node, schema: JsonObject, keyword: string): [string, Node][] {
    const value = schema[keyword];
    const keys = Array.isArray(value) ? [...value.keys()] : Object.keys(isObject(value) ? value : {});
    return keys.map((key) => [String(key), this.reader.child(node, keyword, key)]);
  }
}

function isScalar(schema: JsonObject): boolean {
  if (schema.type !== undefined) return [schema.type].flat().every((type) => SCALARS.includes(type));
  return 'enum' in schema || ('x-after' in schema && Object.keys(schema).length === 1);
}

function isFreeText(schema: JsonObject): boolean {
  return schema.type === 'string' && !['enum', 'format', 'x-format'].some((keyword) => keyword in schema);
}

function unknownIn(schema: JsonObject): Unknown | undefined {
  if (takesAnything(schema)) return UNKNOWN.anyContent;
  // The subtypes refer to this schema, and it does not lead to them.
  return 'discriminator' in schema && !('oneOf' in schema || 'anyOf' in schema) ? UNKNOWN.subtypes : undefined;
}

/** An object that names no field is passed on whole, like an unknown value. */
function takesAnything(schema: JsonObject): boolean {
  const isEmpty = (value: Json | undefined): boolean => isObject(value) && Object.keys(value).length === 0;
  const saysMore = (keyword: string): boolean => keyword in schema && !isEmpty(schema[keyword]);
  const takesNothing = isEmpty(schema.not) || schema.maxItems === 0;
  return !takesNothing && ![...STRUCTURE, ...COMBINATIONS, ...WRAPPERS, '$ref'].some(saysMore);
}
