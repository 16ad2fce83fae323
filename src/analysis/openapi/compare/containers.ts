/** The gaps between two arms for a list or an object. */
import { asText, isObject, type Json } from '../../../support/json';
import { ANY_ITEM, ANY_KEY } from '../../../support/json-path';
import { plural } from '../../../support/text';
import { below, finding, renamingHint, type Draft } from '../finding';
import { isFastApi } from '../frameworks';
import type { Arm } from '../schema/arm';
import { armsOf } from '../schema/arms';
import { madeSchema, placeOf, Schema } from '../schema/schema';
import { allows, lacksField, unusedField } from './fit';
import { aboutValue, doubted, excess, isFromExample, unsettled, within, type Pair } from './gap';
import { listOf, sampleOf, sampleOfArm } from './samples';
import { lengthGaps } from './scalars';

const TEXT = madeSchema({ type: 'string' });

export function arrayGaps(pair: Pair): Draft[] {
  const { sentArm, acceptedArm, search } = pair;
  const [least = 0, most = Infinity] = sentArm.lengths('array');
  const positions = Math.max(sentArm.positions, acceptedArm.positions);
  const itemGaps = Array.from({ length: Math.min(positions + 1, most) }, (_, index) =>
    within(index < positions ? index : ANY_ITEM, search.gaps(sentArm.item(index), acceptedArm.item(index)), (item) =>
      listOf(sentArm, Math.max(least, index + 1), search.budget)?.with(index, item),
    ),
  ).flat();
  const needsOne = acceptedArm.parts.some(({ origin }) => origin.needsOneItem);
  const mustDiffer = most > 1 && acceptedArm.parts.some(({ keywords }) => keywords.uniqueItems === true);
  return [
    ...lengthGaps(pair, 'array').map((gap) => aboutValue(gap, pair)),
    ...(mustDiffer ? [{ ...unsettled(pair, 'items that all differ'), onlyIfNew: true }] : []),
    ...itemGaps.map((gap) => (needsOne ? doubted(gap, 'the consumer needs only one item that fits') : gap)),
  ];
}

/** `isInOtherArm` says whether another arm of the sender, which the receiver reads in the same way, has a field. */
export function objectGaps(pair: Pair, isInOtherArm: (key: string) => boolean): Draft[] {
  const { sentArm, acceptedArm, search } = pair;
  const nameArms = armsOf(sentArm.subs('propertyNames'), search.budget);
  const names = nameArms.flatMap(({ values }) => [...(values?.values() ?? [])]).map(asText);
  const keys = new Set([...acceptedArm.keys, ...sentArm.keys, ...names]);
  const hasPatterns = sentArm.namesIn('patternProperties').length > 0;
  // A consumer sends no field that its schema does not speak of.
  const hasOthers =
    search.direction === 'request'
      ? !sentArm.isTyped || sentArm.others.some(({ isNever }) => !isNever)
      : !sentArm.others.some(({ isNever }) => isNever);
  const isClosed = nameArms.every(({ values }) => values !== undefined) || !(hasOthers || hasPatterns);
  const gapsOf = (key: string): Draft[] =>
    search.direction === 'request' ? sentFieldGaps(pair, key, names) : readFieldGaps(pair, key, isInOtherArm);
  return [
    ...[...keys].flatMap(gapsOf),
    ...(isClosed ? [] : otherKeyGaps(pair, hasPatterns)),
    ...sizeGaps(pair, isClosed),
  ];
}

function sizeGaps(pair: Pair, isClosed: boolean): Draft[] {
  const { sentArm, acceptedArm } = pair;
  if (!acceptedArm.has('minProperties', 'maxProperties')) return [];
  const sentLeast = Math.max(sentArm.required.length, ...sentArm.numbers('minProperties'));
  const sentMost = Math.min(
    isClosed && sentArm.keys.length > 0 ? sentArm.keys.length : Infinity,
    ...sentArm.numbers('maxProperties'),
  );
  const [least, most] = [
    Math.max(...acceptedArm.numbers('minProperties')),
    Math.min(...acceptedArm.numbers('maxProperties')),
  ];
  const needs = [
    sentLeast < least && `at least ${plural(least, 'field')}`,
    sentMost > most && `at most ${plural(most, 'field')}`,
  ];
  return needs.flatMap((need) => (need ? aboutValue(unsettled(pair, need), pair) : []));
}

function objectWith({ sentArm, search }: Pair, key: string, value: Json | undefined): Json | undefined {
  const sample = sampleOfArm(sentArm, 'object', search.budget);
  if (!isObject(sample)) return undefined;
  const others = Object.entries(sample).filter(([name]) => name !== key);
  return Object.fromEntries(value === undefined ? others : [...others, [key, value]]);
}

function canHold(arm: Arm, key: string, { search: { budget } }: Pair): boolean {
  return armsOf(arm.field(key), budget).length > 0 && allows(arm.subs('propertyNames'), key, budget);
}

function valueGaps(pair: Pair, key: string): Draft[] {
  const gaps = pair.search.gaps(pair.sentArm.field(key), pair.acceptedArm.field(key));
  return within(key, gaps, (value) => objectWith(pair, key, value));
}

function absenceGaps(pair: Pair, key: string): Draft[] {
  const { sentArm, acceptedArm, search } = pair;
  if (!acceptedArm.requires(key) || sentArm.requires(key)) return [];
  const isResponse = search.direction === 'response';
  const sides = isResponse ? { ...pair, accepted: acceptedArm.field(key) } : pair;
  const gap = excess(sides, 'schema-absent', 'an object without this field', 'it', () =>
    objectWith(pair, key, undefined),
  );
  gap.at = [key];
  gap.place = isResponse ? placeOf(sentArm.field(key)) : acceptedArm.placeOf('required');
  if (gap.isFromExample) return [gap];
  if (isFastApi(sentArm.listing?.source?.document))
    return [doubted(gap, 'FastAPI sends a field that has a default, and does not always say so')];
  const hasDefault = sentArm.marked(key, 'default', 'response') !== undefined;
  return [hasDefault ? doubted(gap, 'the field has a default, which a provider may send or leave out') : gap];
}

/** A field of a request. `listed` are the keys of a record that lists them. */
function sentFieldGaps(pair: Pair, key: string, listed: string[]): Draft[] {
  const { sentArm, acceptedArm } = pair;
  const maySend = (sentArm.keys.includes(key) || listed.includes(key)) && canHold(sentArm, key, pair);
  if (maySend && !acceptedArm.names(key) && lacksField(acceptedArm, key, true)) {
    const ending = acceptedArm.others.some(({ isNever }) => isNever) ? ', and rejects others' : '';
    const message = `By its schema the consumer may send "${key}", but the document has no such field${ending}.`;
    const gap = finding('undecided', 'request-undecided', [key], acceptedArm.listing?.source?.place, message);
    return [{ ...gap, isFromExample: isFromExample(pair) }];
  }
  return [
    ...absenceGaps(pair, key),
    ...(maySend ? [...valueGaps(pair, key), ...below([key], unusedField(acceptedArm, key))] : []),
  ];
}

/** A field of a response. */
function readFieldGaps(pair: Pair, key: string, isInOtherArm: (key: string) => boolean): Draft[] {
  const { sentArm, acceptedArm, search } = pair;
  search.budget.spend(5 + 100 * sentArm.namesIn('patternProperties').length);
  const isIgnored = acceptedArm.field(key).length === 0 && acceptedArm.subs('propertyNames').length === 0;
  if (isIgnored && !acceptedArm.requires(key)) return [];

  const field = sentArm.field(key);
  const isPossible = canHold(sentArm, key, pair);
  const isDescribed = isPossible && (field.length > 0 || sentArm.requires(key));
  const isTaken = canHold(acceptedArm, key, pair);
  const isRead = isTaken && acceptedArm.declared.has(key);
  const isGone = !isPossible || (!sentArm.names(key) && !sentArm.requires(key) && lacksField(sentArm, key, false));
  if (isRead && isGone && !isInOtherArm(key)) {
    const lack = sentArm.isWriteOnly(key) ? 'marks this field writeOnly' : 'does not have this field';
    const unread = [...sentArm.declared].filter((other) => !acceptedArm.declared.has(other));
    const use = acceptedArm.requires(key) ? 'needs' : 'reads when it is there';
    const message = `The document ${lack}, which the consumer ${use}.${renamingHint(key, unread)}`;
    const gap = finding('error', 'schema-field-removed', [key], undefined, message);
    return [
      {
        ...gap,
        isLoss: true,
        isFromExample: isFromExample(pair),
        detail: acceptedArm.requires(key) ? undefined : 'optional',
      },
    ];
  }
  const isDeprecated = isRead && sentArm.marked(key, 'deprecated') !== undefined;
  const absence = absenceGaps(pair, key);
  const gaps = [
    ...(isDeprecated ? [finding('warning', 'deprecated-field', [key], placeOf(field), 'It is deprecated.')] : []),
    ...absence,
  ];
  if (!isPossible || (!isDescribed && (absence.length > 0 || isGone))) return gaps;
  if (isTaken || !isDescribed) return [...gaps, ...valueGaps(pair, key)];
  const withField = (): Json | undefined => {
    const value = sampleOf(field, search.budget);
    return value === undefined ? value : objectWith(pair, key, value);
  };
  return below([key], [excess(pair, 'schema-extra-field', 'this field', undefined, withField)], placeOf(field));
}

/** The keys that neither side names. */
function otherKeyGaps(pair: Pair, hasPatterns: boolean): Draft[] {
  const { sentArm, acceptedArm, search } = pair;
  const names = [TEXT, ...sentArm.subs('propertyNames')];
  const rest = sentArm.others;
  const isSilent = !hasPatterns && rest.every(({ keywords }) => Object.keys(keywords).length === 0);
  if (isSilent && acceptedArm.others.some(({ isNever }) => isNever))
    return [unsettled(pair, 'an object without unknown fields')];

  const anyValueGaps = (values: Schema[], needed: Schema): Draft[] =>
    within(ANY_KEY, search.gaps(values, [needed]), (value) => {
      const key = sampleOf(names, search.budget);
      return typeof key === 'string' ? objectWith(pair, key, value) : undefined;
    });
  const matching = (pattern: string): Schema[] =>
    sentArm.parts.flatMap((part) => part.sub('patternProperties', pattern) ?? []);
  // Which patterns a key matches is not worked out, so each of the sender's schemas must do alone.
  const choices = hasPatterns
    ? [
        ...sentArm.namesIn('patternProperties').map(matching),
        ...(rest.length > 0 ? rest.map((schema) => [schema]) : [[]]),
      ]
    : [rest];
  const patternGaps = acceptedArm.parts.flatMap((part) =>
    part.names('patternProperties').flatMap((pattern) => {
      const [needed, same] = [part.sub('patternProperties', pattern), matching(pattern)];
      return (same.length > 0 ? [same] : choices).flatMap((values) => (needed ? anyValueGaps(values, needed) : []));
    }),
  );
  const nameGaps = within(ANY_KEY, search.gaps(names, acceptedArm.subs('propertyNames')), (key) => {
    const value = typeof key === 'string' ? sampleOf(sentArm.field(key), search.budget) : undefined;
    return typeof key === 'string' && value !== undefined ? objectWith(pair, key, value) : undefined;
  });
  return [
    ...acceptedArm.others.flatMap((needed) => choices.flatMap((values) => anyValueGaps(values, needed))),
    ...patternGaps,
    ...nameGaps.map((gap) => ({
      ...(isSilent ? doubted(gap, 'no other keys are described') : gap),
      message: `As a key: ${gap.message}`,
    })),
  ];
}
