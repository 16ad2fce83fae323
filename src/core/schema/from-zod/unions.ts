import type * as core from 'zod/v4/core';
import { own } from '../../../support/json';
import { both, NOTHING, oneOfValues, type JsonSchema } from '../json-schema';
import { combined, type Converted, type ZodContext } from './conversion';

/** Unions in which zod knows the arm without looking at unknown keys. */
const decidedWithoutKeys = new WeakSet<JsonSchema[]>();

export function isDecidedWithoutKeys(arms: JsonSchema[]): boolean {
  return decidedWithoutKeys.has(arms);
}

export function convertNullable(inner: Converted): Converted {
  const arms: JsonSchema[] = [{ type: 'null' }, inner.schema];
  decidedWithoutKeys.add(arms);
  return { schema: { anyOf: arms }, effect: combined([inner]) };
}

/** `isExact` says, once the arms are converted, whether they carry all that zod checks. */
export function convertUnion(union: core.$ZodUnion, context: ZodContext, isExact: () => boolean): Converted {
  const def = union._zod.def as core.$ZodUnionDef & Partial<core.$ZodDiscriminatedUnionDef>;
  const arms = def.options.flatMap((option) => {
    const converted = context.convertArm(option);
    return converted === undefined ? [] : [{ option, ...converted }];
  });
  const [firstOption] = def.options;
  if (arms.length === 0) return firstOption ? context.convert(firstOption) : { schema: NOTHING, effect: [] };

  const effect = combined(arms);
  const { discriminator } = def;
  if (discriminator !== undefined && !def.unionFallback) {
    const tagsOf = (option: core.$ZodType): unknown[] => [...(option._zod.propValues?.[discriminator] ?? [])];
    const untagged = def.options.filter((option) => tagsOf(option).includes(undefined));
    const oneOf = arms.map(({ option, schema }) =>
      withTag(schema, discriminator, tagsOf(option), untagged.length === 1 && untagged[0] === option),
    );
    decidedWithoutKeys.add(oneOf);
    return { schema: { oneOf }, effect };
  }

  // Arms that lost a refinement may overlap where zod's do not, so only exact ones can be told to exclude each other.
  const isExclusive = union._zod.traits.has('$ZodXor') && isExact();
  return { schema: { [isExclusive ? 'oneOf' : 'anyOf']: arms.map(({ schema }) => schema) }, effect };
}

/** zod picks the arm by the raw tag, before a `catch` or `default` on that field could step in. */
function withTag(arm: JsonSchema, key: string, tags: unknown[], mayBeAbsent: boolean): JsonSchema {
  const isStated = own(arm.properties, key)?.enum !== undefined && (mayBeAbsent || arm.required?.includes(key));
  if (isStated) return arm;
  return both(arm, {
    type: 'object',
    properties: { [key]: oneOfValues(tags) },
    ...(!mayBeAbsent && { required: [key] }),
  });
}
