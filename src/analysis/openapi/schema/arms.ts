import { codedError } from '../../../support/errors';
import type { Segment } from '../../../support/json-path';
import { Budget, MAX_ARMS, MAX_DEPTH, PastLimit } from '../limits';
import { Arm, type Exclusion } from './arm';
import { hasDiscriminator, inheritedTagOf, subtypesOf, tagOf } from './discriminators';
import { keyOf, madeSchema, type Schema } from './schema';

interface Way {
  parts: Schema[];
  exclusions: Exclusion[];
}

const BRANCHING = ['allOf', 'anyOf', 'oneOf', 'discriminator', 'nullable'];
const NULL = madeSchema({ type: 'null' });
const ANY_WAY: Way = { parts: [], exclusions: [] };
const UNBOUNDED = [new Arm([])];

/** The alternatives of a value for which all the schemas hold. */
export function armsOf(schemas: Schema[], budget: Budget): Arm[] {
  const last = schemas.at(-1);
  if (last === undefined) return UNBOUNDED;
  const key = keyOf(schemas);
  const known = last.arms?.get(key);
  if (known !== undefined) return known;
  const choices = schemas.map((schema) => waysOf(schema, [], budget));
  const arms = combine(choices, budget)
    .map(({ parts, exclusions }) => new Arm(parts.concat(inheritedTagOf(parts) ?? []), exclusions))
    .filter(({ kinds }) => kinds.length > 0);
  (last.arms ??= new Map()).set(key, arms);
  return arms;
}

/** What holds at a place, in any arm on the way there. */
export function documentedAt(root: Schema, at: readonly Segment[]): Schema[] {
  const budget = new Budget();
  const down = (outer: Schema[], step: Segment): Schema[] => {
    const members = armsOf(outer, budget).map((arm) => arm.member(step));
    const [first = [], ...others] = members.filter(({ length }) => length > 0);
    return others.length === 0
      ? first
      : [madeSchema({ anyOf: [first, ...others].map((allOf) => madeSchema({ allOf })) })];
  };
  return at.reduce(down, [root]);
}

function combine([first = [ANY_WAY], ...choices]: Way[][], budget: Budget): Way[] {
  return choices.reduce((ways, next) => {
    if (ways.length * next.length > MAX_ARMS) throw new PastLimit(`more than ${MAX_ARMS} arms`);
    return ways.flatMap(({ parts, exclusions }) =>
      next.map((way) => {
        budget.spend(30 + parts.length + way.parts.length);
        return { parts: [...new Set([...parts, ...way.parts])], exclusions: [...exclusions, ...way.exclusions] };
      }),
    );
  }, first);
}

function waysOf(schema: Schema, open: Schema[], budget: Budget): Way[] {
  if (open.includes(schema)) return [ANY_WAY];
  if (schema.isNever) return [];
  if (open.length > MAX_DEPTH) throw new PastLimit(`more than ${MAX_DEPTH} levels`);
  budget.spend(30);
  if (schema.source && '$dynamicRef' in schema.keywords) {
    throw codedError('unsupported-openapi', `${String(schema.source.place)}: Handfast does not follow $dynamicRef.`);
  }
  if (!BRANCHING.some((keyword) => keyword in schema.keywords)) return [{ parts: [schema], exclusions: [] }];
  const inside = [...open, schema];
  const members = schema.list('allOf');
  const unions = ['anyOf', 'oneOf'].filter((keyword) => Array.isArray(schema.keywords[keyword]));
  const subtypes = unions.length > 0 || isInherited(open) ? [] : subtypesOf(schema);
  const ways = combine(
    [
      [{ parts: [schema], exclusions: [] }],
      ...members.map((member) => waysOf(member, inside, budget)),
      ...unions.map((keyword) => waysThrough(schema, schema.list(keyword), keyword === 'oneOf', inside, budget)),
      ...(subtypes.length === 0 ? [] : [waysThrough(schema, subtypes, false, inside, budget)]),
    ],
    budget,
  );
  // In OpenAPI 3.1, beside an enum, or in an `allOf` with a `$ref`, `nullable` strictly has no effect.
  // Its author means null all the same.
  const flagged = [schema, ...members.filter(({ keywords }) => keywords.type === undefined)];
  const isNullable = flagged.some(({ keywords }) => keywords.nullable === true);
  return isNullable ? [...ways, { parts: [NULL], exclusions: [] }] : ways;
}

function waysThrough(union: Schema, arms: Schema[], isExclusive: boolean, open: Schema[], budget: Budget): Way[] {
  if (arms.length > MAX_ARMS) throw new PastLimit(`more than ${MAX_ARMS} arms`);
  // A subtype that extends the union of all subtypes has made its choice.
  const chosen = hasDiscriminator(union) ? arms.find((arm) => arm !== union && open.includes(arm)) : undefined;
  return (chosen ? [chosen] : arms).flatMap((taken) =>
    waysOf(taken, open, budget).map(({ parts, exclusions }) => {
      // springdoc leaves the discriminator on the parent that the arms extend.
      const owner = [union, ...parts].find(hasDiscriminator);
      const isTagged = parts.some(({ origin }) => origin.isTag);
      const tag = owner && !isTagged ? tagOf(owner, taken, parts, budget) : undefined;
      if (tag !== undefined) return { parts: [...parts, tag], exclusions };
      return { parts, exclusions: isExclusive && !isTagged ? [...exclusions, { arms, taken }] : exclusions };
    }),
  );
}

/** A parent's discriminator must not turn one of its children into another. */
function isInherited(open: Schema[]): boolean {
  const outer = open.at(-1);
  return (
    outer !== undefined &&
    Array.isArray(outer.keywords.allOf) &&
    (outer.keywords.allOf.length > 1 || 'properties' in outer.keywords || open.slice(0, -1).some(hasDiscriminator))
  );
}
