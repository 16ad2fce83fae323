import { isObject, type Json } from '../../../support/json';
import { ANY_ITEM, ANY_KEY } from '../../../support/json-path';
import { allows } from './allows';
import type { Arm } from './arm';
import { armsOf } from './arms';
import { deprecated, error, shown, undecided, within, type Gap, type Pair } from './gap';
import { listOf, sampleOf, sampleOfArm } from './samples';
import { lengthGaps } from './scalars';
import { plainSchema, type Schema } from './schema';

const TEXT = plainSchema({ type: 'string' });

export function arrayGaps(pair: Pair): Gap[] {
  const { offered, wanted, search } = pair;
  const [least = 0, most = Infinity] = offered.lengths('array');
  const positions = Math.max(offered.positions, wanted.positions);
  const itemGaps = Array.from({ length: Math.min(positions + 1, most) }, (_, index) =>
    within(index < positions ? index : ANY_ITEM, search.gaps(offered.item(index), wanted.item(index)), (item) =>
      listOf(offered, Math.max(least, index + 1), search.budget)?.with(index, item),
    ),
  );
  return [...lengthGaps(pair, 'array'), ...itemGaps.flat()];
}

/** `isInOtherArm` says whether another arm of the document, which the consumer reads in the same way, has a field. */
export function objectGaps(pair: Pair, isInOtherArm: (key: string) => boolean): Gap[] {
  const { offered, wanted, search } = pair;
  const names = offered.subs('propertyNames');
  const nameArms = armsOf(names, search.budget);
  const listed = nameArms.flatMap(({ values }) => [...(values?.values() ?? [])]).map(String);
  const keys = new Set([...wanted.declared, ...wanted.required, ...offered.declared, ...offered.required, ...listed]);
  const isClosed =
    nameArms.every(({ values }) => values !== undefined) ||
    offered.parts.some(
      (part) => part.sub('additionalProperties')?.isNever && part.names('patternProperties').length === 0,
    );
  return [...[...keys].flatMap((key) => fieldGaps(pair, key, isInOtherArm)), ...(isClosed ? [] : otherKeyGaps(pair))];
}

function objectWith({ offered, search }: Pair, key: string, value: Json | undefined): Json | undefined {
  const sample = sampleOfArm(offered, 'object', search.budget);
  if (!isObject(sample)) return undefined;
  const others = Object.entries(sample).filter(([name]) => name !== key);
  return Object.fromEntries(value === undefined ? others : [...others, [key, value]]);
}

function canHold(arm: Arm, key: string, { search: { budget } }: Pair): boolean {
  return armsOf(arm.field(key), budget).length > 0 && allows(arm.subs('propertyNames'), key, budget);
}

function fieldGaps(pair: Pair, key: string, isInOtherArm: (key: string) => boolean): Gap[] {
  const { offered, wanted, search } = pair;
  search.budget.spend(5 + 100 * offered.parts.flatMap((part) => part.names('patternProperties')).length);
  const isIgnored = wanted.field(key).length === 0 && wanted.subs('propertyNames').length === 0;
  if (isIgnored && !wanted.required.has(key)) return [];
  const field = offered.field(key);
  const isPossible = canHold(offered, key, pair);
  const isDescribed = isPossible && (field.length > 0 || offered.required.has(key));
  const here = (gap: Gap): Gap => ({ ...gap, at: [key], source: isDescribed ? field[0]?.source : undefined });
  const lack = offered.isWriteOnly(key) ? 'marks this field writeOnly' : 'does not have this field';
  const isTaken = canHold(wanted, key, pair);
  const isRead = isTaken && wanted.declared.has(key);
  const listsFields = offered.parts.some(({ keywords }) => isObject(keywords.properties));
  // `additionalProperties: true` lets a field be there, and promises nothing.
  const isOnlyLetIn = !offered.declared.has(key) && !offered.required.has(key) && field.every(saysNothing);
  if (isRead && (!isPossible || (listsFields && isOnlyLetIn)) && !isInOtherArm(key)) {
    const reads = wanted.required.has(key) ? 'needs' : 'reads when it is there';
    return [
      {
        ...error('schema-field-removed', `The document ${lack}, which the consumer ${reads}.`, undefined),
        at: [key],
        isLoss: true,
      },
    ];
  }

  const isDeprecated = isRead && field.some(({ keywords }) => keywords.deprecated === true);
  const gaps: Gap[] = isDeprecated ? [here(deprecated())] : [];
  if (wanted.required.has(key) && !offered.required.has(key)) {
    const cause = isDescribed ? 'does not list this field as required, so it may be absent' : lack;
    const witness = objectWith(pair, key, undefined);
    const example = witness === undefined ? '' : `, as in ${shown(witness)}`;
    gaps.push(here(error('schema-absent', `The document ${cause}${example}, but the consumer needs it.`, witness)));
    if (!isDescribed) return gaps;
  }
  if (!isPossible) return gaps;
  if (!isTaken && isDescribed) {
    const value = sampleOf(field, search.budget);
    const example = value === undefined ? '' : `, such as ${shown(value)}`;
    const message = `The document allows this field${example}, but the consumer's schema refuses it.`;
    return [here(error('schema-extra-field', message, value === undefined ? value : objectWith(pair, key, value)))];
  }
  return [...gaps, ...within(key, search.gaps(field, wanted.field(key)), (value) => objectWith(pair, key, value))];
}

function saysNothing({ keywords }: Schema): boolean {
  return Object.keys(keywords).length === 0;
}

/** The keys that neither side names. */
function otherKeyGaps(pair: Pair): Gap[] {
  const { offered, wanted, search } = pair;
  const names = [...offered.subs('propertyNames'), TEXT];
  const rest = offered.subs('additionalProperties');
  const hasPatterns = offered.parts.some((part) => part.names('patternProperties').length > 0);
  const isStrict = wanted.subs('additionalProperties').some(({ isNever }) => isNever);
  const isSilent = rest.length === 0 && !hasPatterns;
  if (isSilent && isStrict) {
    return [undecided('The consumer refuses unknown fields, and the document does not rule them out.')];
  }
  const valueGaps = (values: Schema[], needed: Schema): Gap[] =>
    within(ANY_KEY, search.gaps(values, [needed]), (value) => {
      const key = sampleOf(names, search.budget);
      return typeof key === 'string' ? objectWith(pair, key, value) : undefined;
    });
  const matching = (pattern: string): Schema[] =>
    offered.parts.flatMap((part) => part.sub('patternProperties', pattern) ?? []);
  // Which patterns a key matches is not worked out, so each of the document's schemas must do alone.
  const choices = hasPatterns
    ? [
        ...offered.parts.flatMap((part) => part.names('patternProperties').map(matching)),
        ...(rest.length > 0 ? rest.map((schema) => [schema]) : [[]]),
      ]
    : [rest];
  const patternGaps = wanted.parts.flatMap((part) =>
    part.names('patternProperties').flatMap((pattern) => {
      const [needed, same] = [part.sub('patternProperties', pattern), matching(pattern)];
      return (same.length > 0 ? [same] : choices).flatMap((values) => (needed ? valueGaps(values, needed) : []));
    }),
  );
  const nameGaps = within(ANY_KEY, search.gaps(names, wanted.subs('propertyNames')), (key) => {
    const value = typeof key === 'string' ? sampleOf(offered.field(key), search.budget) : undefined;
    return typeof key === 'string' && value !== undefined && !isSilent ? objectWith(pair, key, value) : undefined;
  });
  return [
    ...wanted.subs('additionalProperties').flatMap((needed) => choices.flatMap((values) => valueGaps(values, needed))),
    ...patternGaps,
    ...nameGaps.map((gap) => ({ ...gap, message: `As a key: ${gap.message}` })),
  ];
}
