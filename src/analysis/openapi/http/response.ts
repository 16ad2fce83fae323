import { acceptsStatus, responseTree, statusNode, type ResponseTree } from '../../../core/match/response';
import { headerValues, type HttpInteraction, type HttpResponse } from '../../../core/pact/model';
import { checksAt } from '../compare/from-pact';
import { includesType } from '../content-types';
import { keysOf, type OpenApiDocument, type Operation } from '../document';
import { below, finding, identityOf, isError, listed, type Draft } from '../finding';
import type { Located } from '../place';
import { valueAt } from '../values';
import { contentFindings, hasBody } from './body';
import type { Call } from './call';
import { compareParameter, readSent } from './parameter-value';
import { headerPairs } from './parameters';

/** Servers and proxies add these, and documents seldom list them. */
const TRANSPORT_HEADER =
  /^(content-(type|length|encoding)|transfer-encoding|connection|date|server|vary|access-control-.*)$/i;

/** Frameworks often add these, so a document's silence does not say that they are gone. */
const FRAMEWORK_HEADER =
  /^(etag|cache-control|expires|last-modified|set-cookie|www-authenticate|x-(request|correlation)-id)$/i;

const AT_STATUS = ['response', 'status'];

/** The key in `responses` for the pact's status, or else for one that its matcher takes. */
function expectedKey(document: OpenApiDocument, operation: Operation, response: HttpResponse): string | undefined {
  const status = statusNode(response);
  const exact = document.responseKey(operation, response.status);
  const accepted = keysOf(document.child(operation.node, 'responses')).find(
    (key) =>
      status.matchers.some(({ kind }) => kind === 'statusCode') &&
      acceptsStatus(status, Number(key.replace(/x/gi, '0'))),
  );
  return exact === 'default' ? (accepted ?? exact) : (exact ?? accepted);
}

export function responseFindings(call: Call): Draft[] {
  const { document, operation, interaction, layer, earlier } = call;
  const { response, recordedAs } = interaction;
  const responses = document.child(operation.node, 'responses');
  const key = expectedKey(document, operation, response);
  const lacking = `The consumer expects the status ${response.status}, but the document has ${listed(keysOf(responses))}.`;
  if (key === undefined && response.status >= 400) {
    // Frameworks do not list the errors that a handler throws, so only a status that was taken out says anything.
    const wasListed = earlier !== undefined && expectedKey(earlier.document, earlier.operation, response) !== undefined;
    const note = wasListed
      ? 'The earlier document had it.'
      : 'Generated documents often leave errors out, so its body was not compared.';
    const severity = wasListed ? 'error' : 'warning';
    return [finding(severity, 'unlisted-error-status', AT_STATUS, responses.place, `${lacking} ${note}`)];
  }
  // With no body to compare, a lone default that has one looks just like the errors left after a success was removed.
  const isLeftOver =
    key === 'default' &&
    response.status < 400 &&
    !hasBody(response) &&
    document.child(responses, key, 'content').value !== undefined;
  if (key === undefined || isLeftOver) {
    const note = keysOf(responses).includes('default') ? ' Here "default" stands only for errors.' : '';
    return [finding('error', 'status-removed', AT_STATUS, responses.place, lacking + note)];
  }

  const node = document.child(responses, key);
  const byDefault = `The consumer expects the status ${response.status}, which only "default" covers.`;
  const tree = responseTree(response, { checks: layer.response, recordedAs });
  const ofBody = contentFindings(document, node, response, 'response', tree);
  return [
    ...(key === 'default'
      ? [finding('undecided', 'status-by-default', AT_STATUS, responses.place.at(key), byDefault)]
      : []),
    ...rangeFindings(call, key),
    ...otherSuccessFindings(call, key, tree, ofBody),
    ...acceptFindings(document, node, interaction),
    ...below(
      ['response'],
      [...headerFindings(call, node, tree), ...ofBody.map((one) => allowingForGenerator(one, call))],
    ),
  ];
}

/** A range that was there before does not stand in for a status that was taken out. */
function rangeFindings({ document, operation, interaction: { response }, earlier }: Call, key: string): Draft[] {
  const before = earlier ? keysOf(earlier.document.child(earlier.operation.node, 'responses')) : [];
  if (!/xx$/i.test(key) || !before.includes(key) || !before.includes(String(response.status))) return [];
  const message = `The document no longer lists the status ${response.status}, and only ${key} covers it.`;
  return [
    finding('undecided', 'status-by-range', AT_STATUS, document.child(operation.node, 'responses').place, message),
  ];
}

/** Many documents list an error with no content, though the framework sends a body with it. */
function allowingForGenerator(found: Draft, { interaction: { response }, earlier }: Call): Draft {
  if (!['body-removed', 'body-undocumented'].includes(found.code) || response.status < 400) return found;
  const hadBody = earlier?.document.responseSchema(earlier.operation, response.status) !== undefined;
  const message = `${found.message} Generated documents often leave the bodies of errors out.`;
  return hadBody ? found : { ...found, severity: 'undecided', message };
}

/** A success that no interaction of the pact expects. Most clients treat every success alike. */
function otherSuccessFindings(
  { document, operation, interaction: { response }, statuses, earlier }: Call,
  expected: string,
  tree: ResponseTree,
  ofExpected: Draft[],
): Draft[] {
  if (response.status < 200 || response.status >= 300) return [];
  const responses = document.child(operation.node, 'responses');
  return keysOf(responses)
    .filter((key) => /^2(\d\d|xx)$/i.test(key) && key !== expected && !statuses.includes(Number(key)))
    .flatMap((key) => {
      const ofBody = hasBody(response)
        ? contentFindings(document, document.child(responses, key), response, 'response', tree)
        : [];
      const hasOtherBody = ofBody.some(isError);
      const message = `The document may also answer ${key}${hasOtherBody ? ', without the body that the consumer reads' : ''}. No interaction expects that.`;
      const added = {
        ...finding('undecided', 'status-added', AT_STATUS, responses.place.at(key), message),
        detail: key,
      };
      if (hasOtherBody) return [added];
      // All doubts of an earlier document are kept, so that none seems new when it leaves the expected status.
      const told = new Set(earlier ? ofExpected.map(identityOf) : []);
      const doubts = ofBody
        .filter((one) => one.severity === 'undecided' && !told.has(identityOf(one)))
        .map((one) => ({ ...one, message: `With the status ${key}: ${one.message}`, onlyIfNew: true }));
      const isTaken = /xx$/i.test(key) || acceptsStatus(tree.status, Number(key));
      return [...(isTaken ? [] : [{ ...added, onlyIfNew: true }]), ...below(['response'], doubts)];
    });
}

function acceptFindings(document: OpenApiDocument, node: Located, { request, response }: HttpInteraction): Draft[] {
  const accepted = headerValues(request.headers, 'accept')?.flatMap((text) => text.split(',')) ?? [];
  const content = document.child(node, 'content');
  const types = keysOf(content);
  // Errors come in a type of their own.
  if (response.status >= 400 || accepted.length === 0 || types.length === 0) return [];
  if (types.some((type) => accepted.some((range) => includesType(range, type) || includesType(type, range)))) return [];
  const message = `The consumer accepts ${listed(accepted.map((range) => range.trim()))}, but the document has ${listed(types)}.`;
  const found = finding('error', 'content-type-removed', ['request', 'header', 'Accept'], content.place, message);
  // A pact that names the response's type shows that the provider answers all the same, or did.
  const isSettled = headerValues(response.headers, 'content-type') !== undefined;
  return [isSettled ? { ...found, severity: 'undecided', onlyIfNew: true } : found];
}

function headerFindings(
  { document, interaction: { response }, earlier }: Call,
  node: Located,
  tree: ResponseTree,
): Draft[] {
  const documented = document.child(node, 'headers');
  const keyFor = (headers: Located, name: string): string | undefined =>
    keysOf(headers).find((key) => key.toLowerCase() === name.toLowerCase());
  return tree.headers.flatMap(({ name, field }) => {
    const [at, lower, key] = [['header', name], name.toLowerCase(), keyFor(documented, name)];
    if (key === undefined || lower === 'content-type') {
      const message = `The consumer expects the header "${name}", which the document does not list.`;
      const status = String(node.place.path.at(-1));
      const before = earlier?.document.child(earlier.operation.node, 'responses', status, 'headers');
      const wasListed = before !== undefined && keyFor(before, name) !== undefined && lower !== 'content-type';
      const isTransport = TRANSPORT_HEADER.test(name);
      if (isTransport && !wasListed) return [];
      return isTransport || (FRAMEWORK_HEADER.test(name) && !wasListed)
        ? [finding('undecided', 'header-undocumented', at, node.place, message)]
        : [finding('error', 'header-removed', at, node.place, message)];
    }
    const header = document.child(documented, key);
    const said = { node: field, checks: checksAt(tree.checks, 'header', name) };
    const pairs = headerPairs(response.headers);
    const findings = compareParameter(readSent(document, header, lower, pairs, 'response'), () => said);
    if (valueAt(header.value, ['required']) === true || (TRANSPORT_HEADER.test(name) && said.checks.length === 0))
      return below(at, findings);
    // Few documents mark a header as required, so that counts against a schema alone, or when the mark is taken away.
    const message =
      'The document does not list this header as required, so it may be absent, but the consumer needs it.';
    const absence = finding('error', 'schema-absent', [], header.place, message);
    return below(at, [
      ...findings,
      said.checks.length > 0 ? absence : { ...absence, severity: 'undecided', onlyIfNew: true },
    ]);
  });
}
