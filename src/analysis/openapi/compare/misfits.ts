/** What it means for the consumer that the example of its response no longer fits the document. */
import { isExact } from '../../../core/match/tree';
import type { JsonSchema } from '../../../core/schema/json-schema';
import { schemasAt } from '../../../core/schema/kept-types';
import type { SchemaCheck } from '../../../core/schema/layer';
import { asText } from '../../../support/json';
import { ANY_ITEM, type Segment } from '../../../support/json-path';
import { isAtOrBelow, isError, type Draft } from '../finding';
import { showsFormat } from '../schema/formats';
import { nodeBelow, type PactValue } from './from-pact';

/**
 * A misfit breaks the consumer only if it takes nothing but its example there. `gaps` are those between the two schemas.
 * `isOtherArm`: a tag does not fit either, so the example was held against an arm that is not its own.
 */
export function weighMisfit(misfit: Draft, gaps: Draft[], value: PactValue, isOtherArm: boolean): Draft[] {
  const check = value.checks.find(({ at }) => isAtOrBelow(misfit.at, at));
  const around = gaps.filter((gap) => isAtOrBelow(misfit.at, gap.at));
  const here = around.filter(
    ({ at, code }) => at.length === misfit.at.length && !['schema-absent', 'deprecated-field'].includes(code),
  );
  const confirms = ({ isFromExample, code }: Draft): boolean =>
    isFromExample === true && (code !== 'schema-null' || misfit.code === 'type-changed');
  if (here.some(confirms)) return [misfit];
  if (check === undefined) return [underMatchers(misfit, value, here.length > 0)];

  const isRemoved = misfit.code === 'field-removed';
  const owners = isRemoved && misfit.at.length > check.at.length ? ownersOf(misfit, check) : [];
  // Where the schema does not name a field, as in a loose object, the example is all that says that it is read.
  if (isRemoved && owners.length === 0) return [misfit];
  const tellsIt = (gap: Draft): boolean =>
    isError(gap) && !gap.isFromExample && (here.includes(gap) || gap.code === 'schema-arm');
  if (around.some(tellsIt)) return [];
  // An optional field that only another arm still has is lost in the example's arm.
  const isOptional = !owners.some(({ required }) => required?.includes(asText(misfit.at.at(-1) as string)));
  const isInDoubt = (isRemoved && isOptional && !isOtherArm) || around.some(({ code }) => code === 'schema-undecided');
  return [isInDoubt ? { ...misfit, severity: 'undecided' } : asWarning(misfit)];
}

function underMatchers(misfit: Draft, { node, isText }: PactValue, hasGap: boolean): Draft {
  const own = nodeBelow(node, isText && misfit.at.length === 0 && node?.members ? [0] : misfit.at);
  if (own === undefined || isExact(own) || misfit.code === 'field-removed') return misfit;
  const kinds = own.matchers.map(({ kind }) => kind);
  // Every whole number is a number, so a fraction in the example asks for none.
  const takesWhole = !isText && !hasGap && typeof own.example === 'number' && !kinds.includes('decimal');
  if (misfit.code === 'type-changed' && !takesWhole) return misfit;
  // like() does not say which other words or formats the consumer's code knows.
  const isBare = kinds.every((kind) => ['type', 'integer', 'number'].includes(kind));
  const isRenamed = misfit.keyword === 'enum' || (misfit.keyword === 'format' && showsFormat(own.example));
  return { ...asWarning(misfit), isDoubtIfNew: isBare && isRenamed };
}

function asWarning(misfit: Draft): Draft {
  const message = `${misfit.message} That is only the example: the pact takes other values too.`;
  return { ...misfit, severity: 'warning', code: 'unlikely-example', message };
}

/** The keys of a record are data, so those of its example are not fields that the consumer reads. */
export function isKeyOfRecord({ at }: Draft, { node, checks }: PactValue): boolean {
  const check = checks.find((one) => one.at.length < at.length && isAtOrBelow(at, one.at));
  if (check === undefined) return nodeBelow(node, at.slice(0, -1))?.isOpen === true;
  const objects = objectsAround(at, check);
  return (
    objects.length > 0 && objects.every(({ properties, additionalProperties }) => !properties && additionalProperties)
  );
}

/** The objects in the consumer's schema that name a field. */
function ownersOf({ at }: Draft, check: SchemaCheck): JsonSchema[] {
  return objectsAround(at, check).filter(({ properties = {} }) =>
    Object.hasOwn(properties, asText(at.at(-1) as string)),
  );
}

function objectsAround(at: Segment[], { schema, at: start }: SchemaCheck): JsonSchema[] {
  const path = at.slice(start.length, -1).map((step) => (typeof step === 'number' ? ANY_ITEM : step));
  return schemasAt(schema, [schema], path).filter(({ type }) => type === 'object');
}
