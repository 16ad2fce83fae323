import { codedError } from '../../support/errors';
import { listUpTo } from '../../support/text';
import type { OpenApiDocument } from '../openapi/document';
import { namesOf, parseField, type FieldQuery, type Reading } from './field-query';
import { adviceOn, unreadIn, usersOf } from './list-usage';
import { mentionsAbout, mentionsOf } from './mentions';
import { isMessageName } from './operation-names';
import { DocumentOutlines } from './outlines/from-document';
import { below, outlinesOf, type Member, type PartOutlines } from './outlines/outline';
import { isNearMiss, search, type Found } from './outlines/search';
import { reliancesOf, type Reliance, type UsedPact } from './reliance';
import type { Doubt, Field, FieldAnswer, FieldUse } from './report';
import { Scope } from './scope';
import { declarationsOf, declarationsUsed } from './shared-schemas';
import { UNKNOWN } from './unknowns';

export interface Question {
  field: string;
  operation?: string;
  document?: OpenApiDocument;
}

const EITHER = new Intl.ListFormat('en-GB', { type: 'disjunction' });

/** `free` only if no contract names the field, and none could read it without naming it. */
export function askField(pacts: readonly UsedPact[], { field, operation: asked, document }: Question): FieldAnswer {
  const reliances = reliancesOf(pacts, document);
  if (reliances.length === 0) throw codedError('no-pacts', 'There is no contract to judge by.');
  const scope = new Scope(reliances, document);
  const operation = asked === undefined ? undefined : scope.resolve(asked);
  const [within, beside] = [scope.within(operation), scope.beside(operation)];
  const query = parseField(field);
  const answer = { field, operation, uses: within.flatMap((reliance) => usesIn(reliance, query.readings)) };
  if (answer.uses.length > 0) {
    const advice = `It can go once no live version of ${consumersIn(answer.uses)} has it in a contract.`;
    return { ...answer, verdict: 'used', doubts: [], advice: [advice], notes: [] };
  }

  const outlines = document && !isMessageName(operation ?? '') ? new DocumentOutlines(document) : undefined;
  const documented = outlines && scope.inDocument(operation).flatMap((found) => outlines.partsOf(found));
  const isConfirmed = documented !== undefined && confirm(documented, query, field, operation);
  if (!isConfirmed && !query.isPath) {
    throw codedError(
      'invalid-field',
      `"${field}" is no path. Write it as price, $.price, items[*].price or, for an odd name, $['unit price'].`,
    );
  }

  const confirmedFor = ({ operation: own }: Reliance): PartOutlines[] =>
    outlines && isConfirmed && own !== undefined
      ? scope.inDocument(own).flatMap((found) => outlines.partsOf(found))
      : [];
  // `header.ETag` could be a path in a body too, unless the document has it only as a header.
  const isDocumented = (reading: Reading): boolean => search(documented ?? [], [reading]).named.length > 0;
  const meant = isConfirmed && query.readings.length > 1 ? query.readings.filter(isDocumented) : [];
  const places = meant.length > 0 && meant.every(({ parts }) => parts) ? meant : query.readings;
  const lookalikes = within.flatMap((reliance) => lookalikesIn(reliance, query));
  const doubts = [
    ...unreadIn([...within, ...beside]),
    ...[...within, ...beside].flatMap((reliance) => openPlacesIn(reliance, places, confirmedFor(reliance))),
    ...[...within, ...beside].flatMap((reliance) => mentionsIn(reliance, query)),
    ...(outlines && operation === undefined ? sharedUses(reliances, query, scope, outlines) : []),
    ...beside.flatMap((reliance) => usesIn(reliance, query.readings).map(asOtherOperation)),
    // The document shows that the name is no slip.
    ...(isConfirmed ? [] : lookalikes),
  ];
  const notes = [
    ...(isConfirmed ? lookalikes.map(({ reason }) => `A contract ${reason}.`) : []),
    ...(doubts.length === 0 ? namesakes(reliances, query.readings[0]) : []),
  ];
  const narrower = [
    ...(query.readings[0].isAnchored ? [] : ['a path from the top ($.…)']),
    ...(operation === undefined ? ['one operation'] : []),
    ...(document === undefined ? ["the provider's OpenAPI document"] : []),
  ];
  const narrow = narrower.length === 0 ? '' : `, or narrow the question with ${EITHER.format(narrower)}`;
  const advice = doubts.length === 0 ? [] : [`Ask ${consumersIn(doubts)}${narrow}.`, ...adviceOn(doubts)];
  return { ...answer, verdict: doubts.length > 0 ? 'undecided' : 'free', doubts, advice, notes: [...new Set(notes)] };
}

function consumersIn(found: readonly { consumer: string }[]): string {
  return listUpTo(5, [...new Set(found.map(({ consumer }) => consumer))]);
}

function usesIn(reliance: Reliance, readings: readonly Reading[]): FieldUse[] {
  const { operation = '', interaction, parts } = reliance;
  return distinct(search(parts, readings).named).flatMap(({ part, path }) =>
    usersOf([reliance]).map((user) => ({ ...user, operation, interaction, part, path })),
  );
}

/** Whether the document names the field. Throws if it has no room for it at all. */
function confirm(parts: PartOutlines[], { readings }: FieldQuery, field: string, operation?: string): boolean {
  if (search(parts, readings).named.length > 0) return true;
  const fromTheTop = readings.slice(0, 1).map((reading) => ({ ...reading, isAnchored: true }));
  const { open } = search(parts, fromTheTop);
  if (open.some(({ unknown }) => unknown === UNKNOWN.unreadableSchema)) return false;
  // Below a free-form field anything may be. A free-form body elsewhere must not excuse every slip.
  if (open.some(({ path }) => operation !== undefined || !/^\$(\[\*\])*$/.test(path))) return false;
  const [near] = search(parts, readings, isNearMiss).named;
  throw codedError(
    'unknown-field',
    `The document has no field "${field}"${operation === undefined ? '' : ` in ${operation}`}.` +
      (near === undefined ? '' : ` Did you mean ${near.path}?`),
  );
}

/** `documented` are the parts of the interaction's operation, in a document that is known to have the field. */
function openPlacesIn(
  { consumer, interaction, parts }: Reliance,
  readings: readonly Reading[],
  documented: PartOutlines[],
): Doubt[] {
  const paths = readings.some(({ isDottedName }) => !isDottedName)
    ? readings.filter(({ isDottedName }) => !isDottedName)
    : readings;
  const open = search(parts, paths).open.filter((place) => !isRuledOut(place, documented));
  return distinct(open).map(({ part, path, unknown }) => ({
    consumer,
    interaction,
    reason: `may read it below ${part} ${path}, where ${unknown.reason}`,
    advice: unknown.advice,
  }));
}

/** The example shows nothing at the place, but the document describes it, and has no room for the field there. */
function isRuledOut({ part, steps, rest, unknown }: Found['open'][number], documented: PartOutlines[]): boolean {
  const outlines = unknown.isBlank ? steps.reduce(below, outlinesOf(documented, part)) : [];
  const { named, open } = search([{ part, outlines }], [rest]);
  return outlines.length > 0 && named.length + open.length === 0;
}

function mentionsIn({ consumer, interaction, mentions }: Reliance, { readings }: FieldQuery): Doubt[] {
  const name = lastNameOf(readings[0]);
  if (name === undefined) return [];
  const about = mentionsAbout(readings.findLast(({ parts }) => parts)?.parts, mentions?.() ?? []);
  const reasons = mentionsOf(name, about).map(({ kind, where }) =>
    kind === 'any' ? `may name any field in ${where}` : `names "${name}" in ${where}`,
  );
  return [...new Set(reasons)].map((reason) => ({ consumer, interaction, reason }));
}

/** Uses under another path of what the document declares only once, as `$.email` is for `customer.email`. */
function sharedUses(
  reliances: Reliance[],
  { readings }: FieldQuery,
  scope: Scope,
  outlines: DocumentOutlines,
): Doubt[] {
  // A bare name has been looked for at every place already.
  if (!readings[0].isAnchored && readings[0].steps.length === 1) return [];
  const partsOf = (operation?: string): PartOutlines[] =>
    scope.inDocument(operation).flatMap((found) => outlines.partsOf(found));
  const asked = new Set(declarationsOf(partsOf(), readings));
  const namesake = { steps: [lastNameOf(readings[0]) ?? ''], isAnchored: false };
  if (asked.size === 0) return [];
  return reliances.flatMap(({ consumer, interaction, operation, parts }) => {
    const documented = operation === undefined ? [] : partsOf(operation);
    const uses = [...declarationsUsed(parts, documented)].filter(([declaration]) => asked.has(declaration));
    const mayHide = ({ part, steps, except }: Found['open'][number]): boolean => {
      const outlines = steps.reduce(below, outlinesOf(documented, part));
      const others = (): Member[] =>
        outlines.flatMap(({ members }) => members).filter(({ step }) => !except?.some((key) => key === step));
      const there = except === undefined ? outlines : [{ members: others() }];
      return declarationsOf([{ part, outlines: there }], [namesake]).some((declaration) => asked.has(declaration));
    };
    const open = distinct(search(parts, [namesake]).open).filter(mayHide);
    const same = 'the same field of one schema in the document';
    return [
      ...[...new Set(uses.map(([, path]) => path))].map((path) => ({
        consumer,
        interaction,
        reason: `uses ${path} in ${operation}, which is ${same}`,
      })),
      ...open.map(({ part, path, unknown: { reason, advice } }) => ({
        consumer,
        interaction,
        reason: `may read ${same} below ${part} ${path}, where ${reason}`,
        advice,
      })),
    ];
  });
}

function lastNameOf({ steps }: Reading): string | undefined {
  return steps.findLast((step) => typeof step === 'string');
}

function asOtherOperation({ consumer, interaction, operation, path }: FieldUse): Doubt {
  return { consumer, interaction, reason: `uses ${path} in ${operation}, which may be the same operation` };
}

function lookalikesIn({ consumer, interaction, parts }: Reliance, { readings }: FieldQuery): Doubt[] {
  const [reading] = readings;
  const [first = '', ...rest] = namesOf(reading);
  // In `product.price`, the first word may be what the user calls the object.
  const mayNameAType =
    !reading.isAnchored && rest.length > 0 && search(parts, [{ steps: [first], isAnchored: false }]).named.length === 0;
  const withoutFirst =
    mayNameAType && readings.every((one) => one.parts === undefined) ? [{ steps: rest, isAnchored: false }] : [];
  return distinct(search(parts, [...readings, ...withoutFirst], isNearMiss).named).map(({ part, path }) => ({
    consumer,
    interaction,
    reason: `uses ${part} ${path}, which looks much like it`,
  }));
}

/** One type often serves several operations and places, so its author should hear of the others. */
function namesakes(reliances: readonly Reliance[], reading: Reading): string[] {
  const name = lastNameOf(reading);
  if (name === undefined) return [];
  const uses = reliances.flatMap((reliance) => usesIn(reliance, [{ steps: [name], isAnchored: false }]));
  const places = [...new Set(uses.map(({ operation, part, path }) => `${operation} (${part} ${path})`))];
  return places.length === 0 ? [] : [`A field of that name is used elsewhere: ${listUpTo(5, places)}.`];
}

function distinct<T extends Field>(fields: readonly T[]): T[] {
  return [...new Map(fields.map((field) => [`${field.part}:${field.path}`, field])).values()];
}
