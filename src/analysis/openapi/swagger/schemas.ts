import { isObject, own, type Json, type JsonObject } from '../../../support/json';
import { isSchemaName, schemaName } from '../bundle';
import type { Located, Place } from '../place';
import { refOf, step } from '../references';
import { mapMembers, membersOf, type Conversion } from './conversion';

/** Swagger 2 lacks these keywords, so generators write them as extensions. */
const EXTENSIONS = ['nullable', 'oneOf', 'anyOf', 'not', 'deprecated', 'writeOnly'];
const COMPONENTS = '#/components/schemas/';
const HOLD_SCHEMAS = ['items', 'additionalProperties', 'not', 'allOf', 'oneOf', 'anyOf'];

/** Converts schemas to those of OpenAPI 3.0. Each that a `$ref` leads to, in any file, becomes a named component. */
export class Schemas {
  private readonly names = new Map<string, string>();
  private readonly named = new Map<string, Located>();

  constructor(
    private readonly conversion: Conversion,
    definitions: Located,
  ) {
    for (const [, definition] of membersOf(definitions)) this.nameOf(definition);
  }

  /** `fields` are the keywords, where the node holds other things too, as a parameter does. */
  convert(node: Located, fields: Json = node.value ?? {}): Json {
    if (Array.isArray(fields)) return membersOf(node).map(([, member]) => this.convert(member));
    if (!isObject(fields)) return fields;
    const renamed: Record<string, string> = {};
    const entries = Object.keys(fields).map((written): [string, Json] => {
      const key = EXTENSIONS.find((name) => written === `x-${name}` && !(name in fields)) ?? written;
      if (key !== written) renamed[key] = written;
      return [key, this.keyword(key, step(node, written))];
    });
    const schema = Object.fromEntries(entries);
    const ref = refOf(fields);
    if (ref !== undefined) Object.assign(schema, this.reference(ref, node.place));
    if (schema.type === 'file') Object.assign(schema, { type: 'string', format: 'binary' });
    return this.conversion.from(node, schema, renamed);
  }

  /** Call it last, when all else has been converted. */
  components(): JsonObject {
    const converted = new Map<string, Json>();
    // Converting one may name further ones, which the loop then reaches.
    for (const [name, node] of this.named) converted.set(name, this.convert(node));
    const schemas = Object.fromEntries(converted);
    for (const [name, schema] of converted) addToMappings(name, schema, schemas);
    return schemas;
  }

  private keyword(key: string, member: Located): Json {
    const { value = null } = member;
    if (HOLD_SCHEMAS.includes(key)) return this.convert(member, value);
    if (key === 'properties' && isObject(value)) return mapMembers(member, (property) => this.convert(property));
    if (key !== 'discriminator') return value;
    if (!isObject(value)) return { propertyName: value };
    // Some generators write it as OpenAPI 3 does.
    const mapping = mapMembers(step(member, 'mapping'), ({ value: target = null, place }) =>
      typeof target !== 'string' || isSchemaName(target) ? target : (this.reference(target, place).$ref ?? null),
    );
    return { ...value, mapping };
  }

  private reference(ref: string, from: Place): JsonObject {
    return this.conversion.deferringErrors(() => {
      const name = this.nameOf(this.conversion.references.target(ref, from));
      return { $ref: COMPONENTS + escaped(name) };
    });
  }

  private nameOf(node: Located): string {
    let name = this.names.get(node.place.id);
    if (name !== undefined) return name;
    name = schemaName(node.place);
    if (this.named.has(name)) name += `.${this.named.size}`;
    while (this.named.has(name)) name += '_';
    this.names.set(node.place.id, name);
    this.named.set(name, node);
    return name;
  }
}

/** A child's tag is its name, unless an extension gives another. OpenAPI 3 says that in the parent's mapping. */
function addToMappings(name: string, child: Json, schemas: JsonObject): void {
  const tag = isObject(child) ? (child['x-discriminator-value'] ?? child['x-ms-discriminator-value']) : undefined;
  if (typeof tag !== 'string') return;
  const family = new Set([child]);
  for (const member of family) {
    if (!isObject(member)) continue;
    const { discriminator, allOf } = member;
    if (isObject(discriminator)) {
      const mapping = isObject(discriminator.mapping) ? discriminator.mapping : {};
      member.discriminator = { ...discriminator, mapping: { ...mapping, [tag]: COMPONENTS + escaped(name) } };
    }
    for (const parent of Array.isArray(allOf) ? allOf : []) {
      family.add(own(schemas, unescaped(refOf(parent)?.slice(COMPONENTS.length) ?? '')) ?? null);
    }
  }
}

function escaped(name: string): string {
  return name.replaceAll('~', '~0').replaceAll('/', '~1').replaceAll('%', '%25');
}

function unescaped(key: string): string {
  return key.replaceAll('%25', '%').replaceAll('~1', '/').replaceAll('~0', '~');
}
