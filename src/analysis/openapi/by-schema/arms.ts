import { isObject, type Json } from '../../../support/json';
import { PastLimit } from '../past-limit';
import { valueAt } from '../values';
import { Arm, type Exclusion } from './arm';
import { MAX_ARMS, MAX_DEPTH, type Budget } from './limits';
import { keyOf, plainSchema, type Schema } from './schema';

interface Way {
  parts: Schema[];
  exclusions: Exclusion[];
}

const NULL = plainSchema({ type: 'null' });
const ANY_WAY: Way = { parts: [], exclusions: [] };
const UNBOUNDED = [new Arm([])];

const known = new WeakMap<Schema, Map<string, Arm[]>>();

/** The alternatives of a value for which all the schemas hold. */
export function armsOf(schemas: Schema[], budget: Budget): Arm[] {
  const last = schemas.at(-1);
  if (last === undefined) return UNBOUNDED;
  const lists = known.get(last) ?? new Map<string, Arm[]>();
  known.set(last, lists);
  const key = keyOf(schemas);
  const arms =
    lists.get(key) ??
    combine(
      schemas.map((schema) => waysOf(schema, [], budget)),
      budget,
    )
      .map(({ parts, exclusions }) => new Arm(parts, exclusions))
      .filter(({ kinds }) => kinds.length > 0);
  lists.set(key, arms);
  return arms;
}

function combine(choices: Way[][], budget: Budget): Way[] {
  return choices.reduce(
    (ways, next) => {
      if (ways.length * next.length > MAX_ARMS) throw new PastLimit(`more than ${MAX_ARMS} arms`);
      return ways.flatMap((first) =>
        next.map((second) => {
          budget.spend(30 + first.parts.length + second.parts.length);
          return {
            parts: [...new Set([...first.parts, ...second.parts])],
            exclusions: [...first.exclusions, ...second.exclusions],
          };
        }),
      );
    },
    [ANY_WAY],
  );
}

function waysOf(schema: Schema, open: Schema[], budget: Budget): Way[] {
  if (open.includes(schema)) return [ANY_WAY];
  if (schema.isNever) return [];
  if (open.length > MAX_DEPTH) throw new PastLimit(`more than ${MAX_DEPTH} levels`);
  const inside = [...open, schema];
  const members = schema.list('allOf');
  const unions = ['anyOf', 'oneOf'].filter((keyword) => Array.isArray(schema.keywords[keyword]));
  const ways = combine(
    [
      [{ parts: [schema], exclusions: [] }],
      ...members.map((member) => waysOf(member, inside, budget)),
      ...unions.map((keyword) => waysThrough(schema, keyword, inside, budget)),
    ],
    budget,
  );
  // Beside an enum, or in an `allOf` with a `$ref`, `nullable` strictly has no effect. Its author means null all the same.
  const flagged = [schema, ...members.filter(({ keywords }) => keywords.type === undefined)];
  const isNullable = flagged.some(({ keywords }) => keywords.nullable === true);
  return isNullable ? [...ways, { parts: [NULL], exclusions: [] }] : ways;
}

function waysThrough(union: Schema, keyword: string, open: Schema[], budget: Budget): Way[] {
  const arms = union.list(keyword);
  if (arms.length > MAX_ARMS) throw new PastLimit(`more than ${MAX_ARMS} arms`);
  // A subtype that extends the union of all subtypes has made its choice.
  const chosen = isObject(union.keywords.discriminator) ? arms.find((arm) => open.includes(arm)) : undefined;
  return arms.flatMap((taken, index) => {
    if (chosen !== undefined && taken !== chosen) return [];
    const reference = valueAt(union.keywords, [keyword, index, '$ref']);
    return waysOf(taken, open, budget).map(({ parts, exclusions }) => {
      const tag = tagOf(union.keywords.discriminator, reference, parts, budget);
      if (tag !== undefined) return { parts: [...parts, tag], exclusions };
      return { parts, exclusions: keyword === 'oneOf' ? [...exclusions, { arms, taken }] : exclusions };
    });
  });
}

/** What a discriminator says of one arm: the values mapped to it, else those it lists itself, else its name. */
function tagOf(
  discriminator: Json | undefined,
  reference: Json | undefined,
  parts: Schema[],
  budget: Budget,
): Schema | undefined {
  const key = valueAt(discriminator, ['propertyName']);
  if (typeof key !== 'string' || typeof reference !== 'string') return undefined;
  const name = reference.slice(reference.lastIndexOf('/') + 1);
  const mapping = valueAt(discriminator, ['mapping']);
  const entries = Object.entries(isObject(mapping) ? mapping : {});
  budget.spend(entries.length);
  const mapped = entries.filter(([, target]) => target === reference || target === name).map(([tag]) => tag);
  const fields = parts.flatMap((part) => part.sub('properties', key) ?? []);
  const { values } = new Arm(fields.flatMap((field) => [field, ...field.list('allOf')]));
  const listed = values && [...values.values()];
  const tags = (mapped.length > 0 ? mapped : [name]).filter((tag) => listed?.includes(tag) ?? true);
  return plainSchema({ required: [key], properties: { [key]: { enum: tags.length > 0 ? tags : (listed ?? []) } } });
}
