/** What can be said of a union's arms without trying a value on them. */
import { targetOf, type JsonSchema } from './json-schema';

/** The fields with listed values that an arm asks for. A value that breaks these is not of that arm. */
export function tagsOnly(arm: JsonSchema, root: JsonSchema): JsonSchema {
  const parts = [arm, targetOf(arm, root) ?? {}].flatMap((part) => [part, ...(part.allOf ?? [])]);
  const tags = parts.flatMap(({ properties = {} }) => Object.entries(properties)).filter(([, field]) => field.enum);
  const required = parts.flatMap((part) => part.required ?? []).filter((key) => tags.some(([tag]) => tag === key));
  return { properties: Object.fromEntries(tags.map(([key, field]) => [key, { enum: field.enum }])), required };
}

/**
 * The same schema, in which each arm of a union looks at its tags first. Ajv would otherwise walk all the children
 * once for each arm, and in a recursive union that multiplies at each level.
 */
export function withTagsFirst(text: string, root: JsonSchema): JsonSchema {
  return JSON.parse(text, (key, value: unknown) => {
    if ((key !== 'anyOf' && key !== 'oneOf') || !Array.isArray(value)) return value;
    return (value as JsonSchema[]).map((arm) => {
      const tags = tagsOnly(arm, root);
      return Object.keys(tags.properties ?? {}).length === 0
        ? arm
        : { type: arm.type, if: tags, then: arm, else: false };
    });
  }) as JsonSchema;
}

export function withoutGuard(arm: JsonSchema): JsonSchema {
  return 'if' in arm && 'else' in arm && arm.else === false && 'then' in arm ? (arm.then as JsonSchema) : arm;
}

/** Whether the arms are those of `z.json()`, which take any value. */
export function takeAnything(arms: JsonSchema[], root: JsonSchema): boolean {
  const isSame = (member: JsonSchema | false | undefined): boolean =>
    member !== false && (!member || targetOf(member, root)?.anyOf === arms);
  const isAnyKey = (names: JsonSchema = {}): boolean => ['{}', '{"type":"string"}'].includes(JSON.stringify(names));
  const whole = arms.filter(
    ({ type: _type, items, additionalProperties, propertyNames, ...rest }) =>
      Object.keys(rest).length === 0 && isSame(items) && isSame(additionalProperties) && isAnyKey(propertyNames),
  );
  return ['string', 'number', 'boolean', 'null', 'array', 'object'].every((name) =>
    whole.some(({ type }) => type === name),
  );
}

/** The one JSON type of an arm that takes only strings, only numbers or only booleans. */
export function scalarTypeOf({ type }: JsonSchema): string | undefined {
  return type === 'integer'
    ? 'number'
    : type === 'string' || type === 'number' || type === 'boolean'
      ? type
      : undefined;
}

/** Whether an arm may accept some value of this type, as `typeof` names it. */
export function mayTake(arm: JsonSchema, type: string): boolean {
  if (arm.enum !== undefined) return arm.enum.some((value) => value !== null && typeof value === type);
  if (arm.type !== undefined) return scalarTypeOf(arm) === type;
  return (arm.anyOf ?? arm.oneOf)?.some((inner) => mayTake(inner, type)) ?? arm.not === undefined;
}
