import { isObject, own, type JsonObject } from '../../../support/json';
import { keysOf, type OpenApiDocument } from '../document';
import { matchesIfReadable } from '../patterns';
import type { Key, Located } from '../place';
import { step } from '../references';
import { textsIn } from '../values';
import { alternativesOf, type Alternative, type Part } from './alternatives';
import type { Comparing } from './comparison';
import { outOfBounds } from './constraints';
import { renamingHint, undocumentedBody, type Issue } from './issue';

/** Compares the fields of an object with the schemas that all describe it. */
export function fieldIssues(
  comparison: Comparing,
  object: JsonObject,
  parts: Alternative,
  at: readonly Key[],
): Issue[] {
  const present = Object.keys(object).flatMap((name) => ofField(comparison, object, name, parts, at));
  if (comparison.reading.side === 'response') return present;
  const count = Object.keys(object).length;
  return [
    ...present,
    ...parts.flatMap((part) => missingFields(comparison, object, part, parts, at)),
    ...parts.flatMap(({ value, place }) =>
      outOfBounds(value, 'Properties', count).map((unmet) => comparison.unmet(unmet, at, place)),
    ),
  ];
}

function ofField(
  comparison: Comparing,
  object: JsonObject,
  name: string,
  parts: Alternative,
  parent: readonly Key[],
): Issue[] {
  const { document, reading } = comparison;
  const [at, value] = [[...parent, name], own(object, name) ?? null];
  const misnamed = parts.find(
    (part) => part.value.propertyNames !== undefined && !comparison.passes(name, document.child(part, 'propertyNames')),
  );
  if (misnamed !== undefined)
    return [comparison.unmet({ keyword: 'propertyNames', wanted: 'other keys' }, at, misnamed.place)];

  const declarations = parts.map((part) => declarationsOf(document, part, name));
  const declared = declarations.flat();
  const extras = (keyword: string): Located[] =>
    parts
      .filter((part, index) => declarations[index]?.length === 0 && part.value[keyword] !== undefined)
      .map((part) => document.child(part, keyword));
  if (declared.length === 0) {
    return ofUndeclared(
      comparison,
      object,
      parts,
      [...extras('additionalProperties'), ...extras('unevaluatedProperties')],
      at,
    );
  }

  // In a request, one part of an allOf may refuse what another declares, as it would in the provider's validator.
  const issues = comparison.issues(
    value,
    [...declared, ...(reading.side === 'response' ? [] : extras('additionalProperties'))],
    at,
  );
  const oneWay =
    reading.side === 'plain'
      ? undefined
      : marked(document, declared, reading.side === 'request' ? 'readOnly' : 'writeOnly');
  if (oneWay === undefined) return issues;
  return reading.side === 'request'
    ? [
        ...issues,
        comparison.issue('warning', 'read-only-field', at, oneWay.place, 'The consumer sends a read-only field.'),
      ]
    : [
        comparison.issue(
          'error',
          'field-removed',
          at,
          oneWay.place,
          'The consumer reads this field, but it is write-only.',
        ),
      ];
}

/** JSON Schema allows any further field, but a provider that lists its fields has not promised others. */
function ofUndeclared(
  comparison: Comparing,
  object: JsonObject,
  parts: Alternative,
  extras: Located[],
  at: Key[],
): Issue[] {
  const { side, root } = comparison.reading;
  const name = String(at.at(-1));
  const value = own(object, name) ?? null;
  if (side === 'plain') return comparison.issues(value, extras, at);
  const names = parts.flatMap((part) => keysOf(step(part, 'properties')));
  const listing = parts.findLast((part) => isObject(part.value.properties));
  const closed = extras.find((extra) => extra.value === false);
  const isMap = extras.some((extra) => keysOf(extra).length > 0);
  const isWelcome = extras.length > 0 && (side === 'request' || names.length === 0);
  const isRequired = side === 'request' && parts.some((part) => requiredBy(part).includes(name));

  const lacking = closed === undefined ? (isMap || isWelcome || isRequired ? undefined : listing) : (listing ?? closed);
  if (lacking !== undefined) {
    const verb = side === 'request' ? 'sends' : 'reads';
    const spare = names.filter((other) => !Object.hasOwn(object, other));
    const message = `The consumer ${verb} "${name}", but the document has no such field.${renamingHint(name, spare)}`;
    return [comparison.issue('error', 'field-removed', at, lacking.place, message)];
  }
  const issues = isMap ? comparison.issues(value, extras, at) : [];
  const owner = listing ?? parts.at(-1);
  if (side === 'request' || owner === undefined || (isMap && names.length === 0)) return issues;
  const isWholeBody = root === 'response.body' && at.slice(0, -1).every((key) => typeof key === 'number');
  if (isWholeBody && listing === undefined) return [undocumentedBody('unchecked', owner.place)];
  const message = `The consumer reads "${name}", which the document allows but does not name.`;
  return [...issues, comparison.issue('undecided', 'field-undocumented', at, owner.place, message)];
}

function missingFields(
  comparison: Comparing,
  object: JsonObject,
  part: Part,
  parts: Alternative,
  at: readonly Key[],
): Issue[] {
  const { document } = comparison;
  const { dependentRequired } = part.value;
  const dependent = Object.keys(object).flatMap((name) =>
    isObject(dependentRequired) ? textsIn(own(dependentRequired, name)) : [],
  );
  return [...requiredBy(part), ...dependent]
    .filter((name) => !Object.hasOwn(object, name))
    .filter(
      (name) =>
        !marked(
          document,
          parts.flatMap((one) => declarationsOf(document, one, name)),
          'readOnly',
        ),
    )
    .map((name) => {
      const message = `The document requires "${name}", which the consumer does not send.`;
      const place = part.place.at(dependent.includes(name) ? 'dependentRequired' : 'required');
      return comparison.issue('error', 'field-required', [...at, name], place, message);
    });
}

function requiredBy(part: Part): string[] {
  return textsIn(part.value.required);
}

function declarationsOf(document: OpenApiDocument, part: Part, name: string): Located[] {
  const patterns = keysOf(step(part, 'patternProperties')).filter((pattern) => matchesIfReadable(pattern, name));
  return [
    document.child(part, 'properties', name),
    ...patterns.map((pattern) => document.child(part, 'patternProperties', pattern)),
  ].filter(({ value }) => value !== undefined);
}

/** The schema that marks a field so, whichever branch its value takes. */
function marked(document: OpenApiDocument, schemas: Located[], keyword: 'readOnly' | 'writeOnly'): Part | undefined {
  const alternatives = alternativesOf({ document, value: '', passes: () => false }, schemas);
  const marks = alternatives.map((parts) => parts.find(({ value }) => value[keyword] === true));
  return marks.includes(undefined) ? undefined : marks[0];
}
