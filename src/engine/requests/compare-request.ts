import { mergeMismatches, mismatch, type Mismatch } from '../../core/match/mismatch';
import { bodyKind, jsonOf, textOf } from '../../core/pact/body';
import { headerValues, targetOf, toPairs, type ActualRequest, type HttpRequest } from '../../core/pact/model';
import { matchersIn } from '../../core/pact/read/rules';
import { filledEmptyLists } from '../empty-lists';
import { judgeRequest } from './request-judge';
import { asForms, bytesMismatches, fileMismatches } from './uploads';

/** How a request breaks Pact's own rules, whatever kind of body it has. */
export async function standardMismatches(expected: HttpRequest, actual: ActualRequest): Promise<Mismatch[]> {
  if (isPlainCopy(expected, actual)) return [];
  const kind = expected.body?.bytes.length ? bodyKind(expected) : 'none';
  if (kind === 'json') return mergeMismatches(filledEmptyLists(expected, actual), await judgeRequest(expected, actual));
  if (kind === 'text' || kind === 'form') return judgeRequest(expected, actual);
  if (kind === 'multipart') {
    const fields = await judgeRequest(...asForms(expected, actual));
    return [...fields, ...fileMismatches(expected, actual)];
  }
  // The engine takes any body where the contract has none, and compares bytes by their apparent type alone.
  // The provider would then be verified with another request than the client makes.
  const withoutBody = await judgeRequest({ ...expected, body: undefined }, actual);
  const [wanted, sent] = [expected.body?.bytes, actual.body?.bytes];
  if (kind === 'none') {
    // As JSON, so that a report can tell which of its fields are credentials.
    return [...withoutBody, ...(sent ? [mismatch('$', 'no body', jsonOf(actual.body) ?? textOf(actual))] : [])];
  }
  return [...withoutBody, ...bytesMismatches('$', wanted, sent, expected)];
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
