import { judgeRequest } from '../engine/request-judge';
import { bodyKind, fieldsOf, jsonOf, partsOf, textOf } from '../pact/body';
import { canonicalJson, isObject, own, type Json } from '../pact/json';
import { formatPath, type Segment } from '../pact/json-path';
import { mediaType } from '../pact/media-type';
import { mergeMismatches, mismatch, type Mismatch } from '../pact/mismatch';
import {
  headerValues,
  targetOf,
  toPairs,
  type ActualRequest,
  type Body,
  type HttpMessage,
  type HttpRequest,
} from '../pact/model';
import type { Part } from '../pact/multipart';
import { paramsOf } from '../pact/path-template';
import { matchersIn } from '../pact/read-rules';
import { layerMismatches } from '../schema/layer';
import type { CompiledRequest } from './template/compile-http';

/** All the ways in which a request differs from an expected one, in both layers. */
export async function requestMismatches(planned: CompiledRequest, sent: ActualRequest): Promise<Mismatch[]> {
  const { request: expected, checks, pathTemplate } = planned;
  const actual = hasSameParams(planned, sent) ? { ...sent, path: expected.path } : sent;
  const standard = isPlainCopy(expected, actual) ? [] : await standardMismatches(expected, actual);
  if (standard.some(({ path }) => path === 'method')) return standard;
  const found = mergeMismatches(layerMismatches(checks, expected, actual, pathTemplate), standard);
  return found.length > 0 ? found : [...overrunPlaceholders(planned, actual), ...fieldsBeyondExample(planned, actual)];
}

/** A client need not escape such characters as `@` and `:`. The provider reads the same values either way. */
function hasSameParams({ request, pathTemplate }: CompiledRequest, { path }: ActualRequest): boolean {
  const params = pathTemplate === undefined ? {} : paramsOf(pathTemplate, path);
  const wanted = pathTemplate === undefined ? {} : paramsOf(pathTemplate, request.path);
  return Object.keys(params).length > 0 && canonicalJson(params) === canonicalJson(wanted);
}

/** Pact's one rule for the whole path lets a placeholder's regex, such as `.+`, run on into another route. */
function overrunPlaceholders({ request, pathTemplate }: CompiledRequest, { path }: ActualRequest): Mismatch[] {
  const hasSameDepth = path.split('/').length === request.path.split('/').length;
  return pathTemplate === undefined || hasSameDepth ? [] : [mismatch('path', pathTemplate, path)];
}

const KEY_MATCHERS = ['values', 'eachKey', 'eachValue'];

/**
 * The provider is verified with the example alone, so it never sees such a field. The engine finds them too,
 * except in a list whose items may differ, where it stops at the first item that fits.
 */
function fieldsBeyondExample({ request, checks }: CompiledRequest, actual: ActualRequest): Mismatch[] {
  const hasSchema = checks.some(({ at }) => at[0] === 'body');
  const keysMayVary = matchersIn(request.rules.body).some(({ match }) => KEY_MATCHERS.some((name) => name === match));
  if (!hasSchema || keysMayVary || bodyKind(request) !== 'json') return [];
  const search = (examples: Json[], value: Json, at: Segment[]): Mismatch[] => {
    if (Array.isArray(value)) {
      const items = examples.filter((example) => Array.isArray(example)).flat();
      return value.flatMap((item, index) => search(items, item, [...at, index]));
    }
    const objects = examples.filter((example) => isObject(example));
    if (!isObject(value) || objects.length === 0) return [];
    return Object.entries(value).flatMap(([key, field]) => {
      const known = objects.map((object) => own(object, key)).filter((example) => example !== undefined);
      if (known.length > 0) return search(known, field, [...at, key]);
      return [mismatch(formatPath([...at, key]), 'no such field', field)];
    });
  };
  return search([jsonOf(request.body) ?? null], jsonOf(actual.body) ?? null, []);
}

/** With no rule to apply and nothing that differs, there is nothing to ask the engine. */
function isPlainCopy(expected: HttpRequest, actual: ActualRequest): boolean {
  const noBytes = Buffer.alloc(0);
  return (
    expected.method === actual.method &&
    targetOf(expected) === targetOf(actual) &&
    toPairs(expected.headers).every(([name, value]) => headerValues(actual.headers, name)?.join(', ') === value) &&
    (expected.body?.bytes ?? noBytes).equals(actual.body?.bytes ?? noBytes) &&
    matchersIn(expected.rules).every(({ match }) => match === 'equality')
  );
}

async function standardMismatches(expected: HttpRequest, actual: ActualRequest): Promise<Mismatch[]> {
  const kind = expected.body?.bytes.length ? bodyKind(expected) : 'none';
  if (kind === 'json' || kind === 'text' || kind === 'form') return judgeRequest(expected, actual);
  if (kind === 'multipart') {
    const fields = await judgeRequest(...asForms(expected, actual));
    return [...fields, ...fileMismatches(expected, actual)];
  }
  // The engine takes any body where the contract has none, and compares bytes by their apparent type alone.
  // The provider would then be verified with another request than the client makes.
  const withoutBody = await judgeRequest({ ...expected, body: undefined }, actual);
  const [wanted, sent] = [expected.body?.bytes, actual.body?.bytes];
  if (kind === 'none') return [...withoutBody, ...(sent ? [mismatch('$', 'no body', textOf(actual))] : [])];
  return [...withoutBody, ...bytesMismatches('$', wanted, sent, expected)];
}

function bytesMismatches(
  path: string,
  wanted: Buffer | undefined,
  sent: Buffer | undefined,
  expected: HttpRequest,
): Mismatch[] {
  const takesAnyBytes = own(expected.rules.body, path) !== undefined;
  if (sent && wanted && (takesAnyBytes || sent.equals(wanted))) return [];
  return [mismatch(path, `the ${wanted?.length} bytes of the example`, sent && `${sent.length} other bytes`)];
}

/** The engine's mock takes a body only as text, so it is shown the text fields as a form. The same rules apply. */
function asForms(expected: HttpRequest, actual: ActualRequest): [HttpRequest, ActualRequest] {
  const contentType = 'application/x-www-form-urlencoded';
  const asForm = (message: HttpMessage): { body: Body; headers: HttpMessage['headers'] } => {
    // The last field keeps a form with no text fields from being taken for no body.
    const fields = new URLSearchParams([...toPairs(fieldsOf(message)), [' ', '']]);
    const others = Object.entries(message.headers).filter(([name]) => name.toLowerCase() !== 'content-type');
    return {
      body: { bytes: Buffer.from(fields.toString()), contentType },
      headers: Object.fromEntries([...others, ['content-type', [contentType]]]),
    };
  };
  const headerRules = Object.entries(expected.rules.header ?? {}).filter(
    ([name]) => name.toLowerCase() !== 'content-type',
  );
  return [
    { ...expected, ...asForm(expected), rules: { ...expected.rules, header: Object.fromEntries(headerRules) } },
    { ...actual, ...asForm(actual) },
  ];
}

function fileMismatches(expected: HttpRequest, actual: ActualRequest): Mismatch[] {
  if (bodyKind(actual) !== 'multipart')
    return [mismatch('$', 'a multipart/form-data body', actual.body && textOf(actual))];
  const filesOf = (message: HttpMessage): Part[] =>
    (partsOf(message) ?? []).filter((part) => part.filename !== undefined);
  const unclaimed = filesOf(actual);
  const differences = filesOf(expected).flatMap((wanted) => {
    const path = formatPath([wanted.name]);
    const index = unclaimed.findIndex(({ name }) => name === wanted.name);
    const [sent] = index === -1 ? [] : unclaimed.splice(index, 1);
    const label = (file: Part): string => `${file.filename} (${mediaType(file.contentType)})`;
    if (sent === undefined || label(sent) !== label(wanted))
      return [mismatch(path, `the file ${label(wanted)}`, sent && label(sent))];
    return bytesMismatches(path, wanted.content, sent.content, expected);
  });
  return [
    ...differences,
    ...unclaimed.map(({ name, filename }) => mismatch(formatPath([name]), 'no such file', filename)),
  ];
}
