/** Compares one value of a pact, such as a body or a parameter, with the document's schema for it. */
import type { SchemaCheck } from '../../../core/schema/layer';
import { HandfastError, resultOrError } from '../../../support/errors';
import { below, finding, isAtOrBelow, isError, type Draft } from '../finding';
import { Budget } from '../limits';
import { armsOf, documentedAt } from '../schema/arms';
import type { Direction, Schema } from '../schema/schema';
import { Fit } from './fit';
import { schemaOfPact, valueInside, type PactValue } from './from-pact';
import { isKeyOfRecord, weighMisfit } from './misfits';
import { GapSearch } from './search';
import { uncheckedFindings } from './unchecked';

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
  const unchecked = value.checks.flatMap(
    (check) => ofJsonString(documented, check) ?? uncheckedFindings(documented, check),
  );
  const isOtherArm = ofExample.some(({ keyword }) => keyword === 'enum');
  const weighed = ofExample
    // A format in a response only narrows what is sent, whether or not Handfast can check it.
    .filter(({ onlyIfNew }) => !onlyIfNew)
    .filter((one) => one.code !== 'field-undocumented' || !isKeyOfRecord(one, value))
    .flatMap((one) =>
      isError(one) || one.keyword === 'enum' ? weighMisfit(one, [...gaps, ...unchecked], value, isOtherArm) : one,
    );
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
    ...unchecked,
  ];
}

/** Undefined unless the consumer reads JSON in a text, and the document describes it. */
function ofJsonString(documented: Schema, { at, inside }: SchemaCheck): Draft[] | undefined {
  if (inside === undefined) return undefined;
  const texts = armsOf(documentedAt(documented, at), new Budget()).filter(({ kinds }) => kinds.includes('string'));
  const contents = texts.map((arm) => arm.subs('contentSchema'));
  if (contents.length === 0 || contents.some(({ length }) => length === 0)) return undefined;
  return below(
    at,
    contents.flat().flatMap((content) => valueFindings(content, valueInside(inside), 'response')),
  );
}
