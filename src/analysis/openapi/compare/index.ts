/** Compares one value of a pact, such as a body or a parameter, with the document's schema for it. */
import { isExact } from '../../../core/match/tree';
import { isContainer } from '../../../core/schema/from-zod/pipes';
import type { JsonSchema } from '../../../core/schema/json-schema';
import { schemasAt } from '../../../core/schema/kept-types';
import { AFTER_TRANSFORM, type SchemaCheck } from '../../../core/schema/layer';
import { HandfastError, resultOrError } from '../../../support/errors';
import { asText } from '../../../support/json';
import { ANY_ITEM } from '../../../support/json-path';
import { below, finding, isAtOrBelow, isError, type Draft } from '../finding';
import { Budget } from '../limits';
import { armsOf } from '../schema/arms';
import { keyOf, Schema, type Direction } from '../schema/schema';
import { Fit } from './fit';
import { nodeBelow, schemaOfPact, type PactValue } from './from-pact';
import { undecided } from './gap';
import { GapSearch } from './search';

export function valueFindings(documented: Schema, value: PactValue, direction: Direction): Draft[] {
  const ofExample = new Fit(new Budget(), { exampleOf: direction, isText: value.isText }).findings(
    [documented],
    value.example,
  );
  const findings =
    direction === 'request' ? ofRequest(documented, value, ofExample) : ofResponse(documented, value, ofExample);
  return below([], findings, documented.source?.place);
}

/** The example is sent for certain. What else may be sent is asked only once it fits. */
function ofRequest(documented: Schema, value: PactValue, ofExample: Draft[]): Draft[] {
  if (ofExample.some(isError) || (value.node === undefined && value.checks.length === 0)) return ofExample;
  const gaps = resultOrError(() =>
    new GapSearch('request', value.isText).gaps([schemaOfPact(value, 'request')], [documented]),
  );
  if (gaps instanceof HandfastError) {
    const message = `Other requests that the consumer may send could not be compared. ${gaps.message}`;
    return [...ofExample, finding('undecided', 'request-undecided', [], undefined, message)];
  }
  // A matcher in a request is mostly there to keep the mock lenient.
  const asDoubt = (gap: Draft): Draft => ({ ...gap, severity: 'undecided', onlyIfNew: true });
  return [...ofExample, ...gaps.map((gap) => (gap.isFromExample ? asDoubt(gap) : gap))];
}

function ofResponse(documented: Schema, value: PactValue, ofExample: Draft[]): Draft[] {
  const gaps = new GapSearch('response', value.isText).gaps([documented], [schemaOfPact(value, 'response')]);
  const weighed = ofExample
    // A format in a response only narrows what is sent, whether or not Handfast can check it.
    .filter(({ onlyIfNew }) => !onlyIfNew)
    .flatMap((one) => (isError(one) || one.keyword === 'enum' ? weighMisfit(one, gaps, value) : one));
  const isTold = (gap: Draft): boolean =>
    weighed.some((one) => {
      if (!isAtOrBelow(gap.at, one.at)) return false;
      const isSamePlace = gap.at.length === one.at.length;
      return one.severity === 'error' || one.code === 'field-undocumented' || (isSamePlace && one.code === gap.code);
    });
  return [
    ...weighed,
    ...gaps
      .filter((gap) => !isTold(gap))
      .map((gap): Draft => (gap.isFromExample ? { ...gap, severity: 'undecided' } : gap)),
    ...value.checks.flatMap((check) => uncheckedFindings(documented, check)),
  ];
}

/** The provider can no longer answer with the example. That breaks the consumer only if it takes nothing else. */
function weighMisfit(misfit: Draft, gaps: Draft[], { node, checks, isText }: PactValue): Draft[] {
  const check = checks.find(({ at }) => isAtOrBelow(misfit.at, at));
  const around = gaps.filter((gap) => isAtOrBelow(misfit.at, gap.at));
  const here = around.filter(
    ({ at, code }) => at.length === misfit.at.length && !['schema-absent', 'deprecated-field'].includes(code),
  );
  if (
    here.some(({ isFromExample, code }) => isFromExample && (code !== 'schema-null' || misfit.code === 'type-changed'))
  )
    return [misfit];
  if (
    check === undefined || misfit.at.length === check.at.length
      ? misfit.code === 'field-removed'
      : isReadLoosely(misfit, check)
  )
    return [misfit];

  const own = nodeBelow(node, isText && misfit.at.length === 0 && node?.members ? [0] : misfit.at);
  if (check === undefined && (own === undefined || isExact(own) || misfit.code === 'type-changed')) return [misfit];
  if (around.some((gap) => isError(gap) && !gap.isFromExample && (here.includes(gap) || gap.code === 'schema-arm')))
    return [];
  if (around.some(({ code }) => code === 'schema-undecided' && check !== undefined))
    return [{ ...misfit, severity: 'undecided' }];
  const message = `${misfit.message} That is only the example: the consumer takes other values too.`;
  return [{ ...misfit, severity: 'warning', code: 'unlikely-example', message }];
}

/** Where the schema does not name a field, as in a loose object, the example is all that says that it is read. */
function isReadLoosely({ code, at }: Draft, { schema, at: start }: SchemaCheck): boolean {
  if (code !== 'field-removed') return false;
  const path = at.slice(start.length, -1).map((step) => (typeof step === 'number' ? ANY_ITEM : step));
  const objects = schemasAt(schema, [schema], path).filter(({ type }) => type === 'object');
  const names = ({ properties = {} }: JsonSchema): boolean => Object.hasOwn(properties, asText(at.at(-1) as string));
  return !objects.some(names);
}

/** Code of the consumer's that a pact cannot carry. */
function uncheckedFindings(documented: Schema, { at: start, schema, unchecked = [], inside }: SchemaCheck): Draft[] {
  const places = inside ? [{ at: [], reason: 'the JSON inside this text' }] : unchecked;
  return places.flatMap(({ at, reason }) => {
    // A transform after an object or a list only reshapes what that has accepted.
    if (reason === AFTER_TRANSFORM && schemasAt(schema, [schema], at).some(isContainer)) return [];
    const budget = new Budget();
    const schemas = [...start, ...at].reduce(
      (outer, step) =>
        armsOf(outer, budget)
          .find(({ kinds }) => kinds.join() !== 'null')
          ?.member(step) ?? [],
      [documented],
    );
    const arms = armsOf(schemas, budget);
    const gap = {
      ...undecided(`The consumer checks something here that a pact cannot carry: ${reason}.`),
      at: [...start, ...at],
    };
    if (arms.some(({ kinds, values }) => !values && (kinds.includes('object') || kinds.includes('array')))) return gap;
    // If the document comes to allow more values here, the doubt is a new one.
    return { ...gap, documented: schemas, detail: keyOf(schemas), place: arms[0]?.placeOf() };
  });
}

/** Whether a document's single value is no harder on the consumer than the earlier document's was. */
export function isNoWorse(now: Schema[], before: Schema[]): boolean {
  const isResponse = now.some(({ source }) => source?.direction === 'response');
  const [sent, accepted] = isResponse ? [now, before] : [before, now];
  return new GapSearch('response').gaps(sent, accepted).every(({ severity }) => severity === 'warning');
}
