import { mergeMismatches, mismatch, type Mismatch } from '../../core/match/mismatch';
import { bodyKind, jsonOf } from '../../core/pact/body';
import type { ActualRequest, HttpRequest } from '../../core/pact/model';
import { paramsOf } from '../../core/pact/path-template';
import { matchersIn } from '../../core/pact/read/rules';
import { layerMismatches } from '../../core/schema/layer';
import { standardMismatches } from '../../engine/requests/compare-request';
import { canonicalJson, isObject, own, type Json } from '../../support/json';
import { formatPath, type Segment } from '../../support/json-path';
import type { CompiledRequest } from '../template/compile-http';

/** All the ways in which a request differs from an expected one, in both layers. */
export async function requestMismatches(
  planned: CompiledRequest,
  sent: ActualRequest,
  judgeStandard = standardMismatches,
): Promise<Mismatch[]> {
  const { request: expected, checks, pathTemplate } = planned;
  const isSamePath = withUpperEscapes(sent.path) === withUpperEscapes(expected.path) || hasSameParams(planned, sent);
  const actual = isSamePath ? { ...sent, path: expected.path } : sent;
  const standard = await judgeStandard(expected, actual);
  if (standard.some(({ path }) => path === 'method')) return standard;
  // A schema would call a body that cannot be parsed missing, where the engine says what is wrong with it.
  const isUnparsed = standard.some(({ path }) => path === '$') && hasBrokenJson(expected, actual);
  const usable = isUnparsed ? checks.filter(({ at }) => at[0] !== 'body') : checks;
  const found = mergeMismatches(layerMismatches(usable, expected, actual, pathTemplate), standard);
  return found.length > 0 ? found : [...overrunPlaceholders(planned, actual), ...fieldsBeyondExample(planned, actual)];
}

function hasBrokenJson(expected: HttpRequest, { body }: ActualRequest): boolean {
  return bodyKind(expected) === 'json' && body !== undefined && jsonOf(body) === undefined;
}

/** Some clients write `%c3` for `%C3`. */
function withUpperEscapes(path: string): string {
  return path.replace(/%[\da-f]{2}/gi, (escape) => escape.toUpperCase());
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
