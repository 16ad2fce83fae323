import { bodyKind, jsonOf } from '../../../core/pact/body';
import { contentTypeOf } from '../../../core/pact/body/media-type';
import type { HttpResponse } from '../../../core/pact/model';
import { schemaChecks, type Check, type SchemaCheck } from '../../../core/schema/layer';
import { withPlainNumbers } from '../../../support/json';
import { formatPath, type Segment } from '../../../support/json-path';
import { expectedKey } from '../by-example/response';
import { keysOf, type Located, type OpenApiDocument, type Operation } from '../document';
import type { Finding } from '../finding';
import { valueAt } from '../values';
import { armsOf } from './arms';
import { doubted, error, undecided, type Gap } from './gap';
import { Budget } from './limits';
import { spotsAt } from './locate';
import { documentSchema, plainSchema, type Schema } from './schema';
import { gapsBetween, gapsOnce } from './search';

/** Where the document's response can hold a value that the consumer's schema rejects, or may. */
export function schemaFindings(
  document: OpenApiDocument,
  operation: Operation,
  response: HttpResponse,
  checks: Check[],
): Omit<Finding, 'consumer' | 'interaction'>[] {
  const key = expectedKey(document, operation, response);
  // A status that the document lacks is an error already.
  if (checks.length === 0 || key === undefined) return [];
  const described = document.child(operation.node, 'responses', key);
  const body = document.schemaIn(described, contentTypeOf(response));

  const gapsOf = (check: SchemaCheck): Gap[] => [
    ...(check.at[0] === 'body' ? bodyGaps(document, body, response, check) : headerGaps(document, described, check)),
    ...(check.unchecked ?? []).map(({ at, reason }) => ({
      ...undecided(`The consumer checks something here that a pact cannot carry: ${reason}.`),
      at,
    })),
  ];
  return checks.flatMap((outer) =>
    comparable(outer).flatMap((check) =>
      gapsOf(check).map((found) => {
        const gap = 'some' in outer ? doubted(found, 'the consumer needs only one item that fits') : found;
        return {
          severity: gap.severity,
          code: gap.code,
          message: gap.message,
          pactPlace: placeOf([...check.at, ...gap.at]),
          documentPlace: String((gap.source ?? described).place),
        };
      }),
    ),
  );
}

/** Under "some item", a fixed value only says which item is meant. */
function comparable(outer: Check): SchemaCheck[] {
  return schemaChecks([outer]).filter(({ schema }) => !('some' in outer) || schema.enum?.length !== 1);
}

function placeOf([part, ...rest]: Segment[]): string {
  return formatPath(rest, part === 'body' ? 'response.body' : 'response.header');
}

function bodyGaps(
  document: OpenApiDocument,
  body: Located | undefined,
  response: HttpResponse,
  { at, schema }: SchemaCheck,
): Gap[] {
  if (body === undefined) return [undecided('The document has no schema for this body.')];
  const path = at.slice(1);
  const isJson = bodyKind(response) === 'json';
  if (path.length > 0 && !isJson) return [undecided('Schemas for the fields of a form are not compared.')];
  const root = documentSchema(document, body);
  const example = path.length === 0 ? null : withPlainNumbers(jsonOf(response.body) ?? null);

  return gapsOnce(document, JSON.stringify([root.id, isJson, path, schema, example]), () => {
    if (!isJson) return textGaps([root], { schema, example: '' });
    const spots = spotsAt([root], path, [example], new Budget());
    if (spots.length === 0) return [undecided('The document has no such place in this body.')];
    return spots.flatMap(({ schemas, optionalIn }) => [
      ...(optionalIn ? [mayBeAbsent('field', schemas[0]?.source ?? optionalIn.parts[0]?.source)] : []),
      ...gapsBetween(schemas, schema),
    ]);
  });
}

function mayBeAbsent(noun: string, source: Located | undefined): Gap {
  const message = `The document does not list this ${noun} as required, so it may be absent, but the consumer needs it.`;
  return { ...error('schema-absent', message, undefined), source };
}

function headerGaps(document: OpenApiDocument, response: Located, check: SchemaCheck): Gap[] {
  const [, name, ...inner] = check.at;
  const headers = document.child(response, 'headers');
  const key = keysOf(headers).find((other) => typeof name === 'string' && other.toLowerCase() === name.toLowerCase());
  if (key === undefined) return [undecided('The document does not describe this header.')];
  const header = document.child(headers, key);
  const root = documentSchema(document, document.child(header, 'schema'));
  const absence = valueAt(header.value, ['required']) === true ? [] : [mayBeAbsent('header', header)];
  if (inner.length > 0) return [...absence, undecided("Schemas for a header's items are not compared.")];
  const pair = JSON.stringify([root.id, check.schema, check.example]);
  return [...absence, ...gapsOnce(document, pair, () => textGaps([root], check))];
}

/** Text is read as the type of the consumer's example, so a difference in type alone proves nothing. */
function textGaps(offered: Schema[], { schema, example }: Pick<SchemaCheck, 'schema' | 'example'>): Gap[] {
  const kind = Array.isArray(example) ? 'array' : typeof example;
  const isAlike = armsOf(offered, new Budget()).every(({ kinds }) => kinds.some((other) => other === kind));
  if (isAlike) return gapsBetween(offered, schema);
  const asText = gapsBetween([plainSchema({ type: 'string' })], schema);
  return asText.length === 0 ? [] : [undecided('The document gives this text another type than the consumer reads.')];
}
