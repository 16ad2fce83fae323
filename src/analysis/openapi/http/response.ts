import { acceptsStatus, responseTree, statusNode, type ResponseTree } from '../../../core/match/response';
import { headerValues, type HttpInteraction, type HttpResponse } from '../../../core/pact/model';
import { checksAt } from '../compare/from-pact';
import { includesType } from '../content-types';
import { keysOf, type OpenApiDocument, type Operation } from '../document';
import { below, finding, isError, listed, type Draft } from '../finding';
import type { Located } from '../place';
import { valueAt } from '../values';
import { contentFindings, hasBody } from './body';
import type { Call } from './call';
import { compareParameter, headerPairs } from './parameters';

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
    ...otherSuccessFindings(call, key, tree),
    ...acceptFindings(document, node, interaction),
    ...below(
      ['response'],
      [...headerFindings(call, node, tree), ...ofBody.map((one) => allowingForGenerator(one, call))],
    ),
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
  { document, operation, interaction: { response }, statuses }: Call,
  expected: string,
  tree: ResponseTree,
): Draft[] {
  if (response.status < 200 || response.status >= 300) return [];
  const responses = document.child(operation.node, 'responses');
  return keysOf(responses)
    .filter((key) => /^2\d\d$/.test(key) && key !== expected && !statuses.includes(Number(key)))
    .flatMap((key) => {
      const hasOtherBody =
        hasBody(response) &&
        contentFindings(document, document.child(responses, key), response, 'response', tree).some(isError);
      if (!hasOtherBody && acceptsStatus(tree.status, Number(key))) return [];
      const message = `The document may also answer ${key}${hasOtherBody ? ', without the body that the consumer reads' : ''}. No interaction expects that.`;
      return {
        ...finding('undecided', 'status-added', AT_STATUS, responses.place.at(key), message),
        onlyIfNew: !hasOtherBody,
      };
    });
}

function acceptFindings(document: OpenApiDocument, node: Located, { request, response }: HttpInteraction): Draft[] {
  const accepted = headerValues(request.headers, 'accept')?.flatMap((text) => text.split(',')) ?? [];
  const content = document.child(node, 'content');
  const types = keysOf(content);
  // A pact that names the response's type has settled the matter, and errors come in a type of their own.
  const isSettled = headerValues(response.headers, 'content-type') !== undefined || response.status >= 400;
  if (isSettled || accepted.length === 0 || types.length === 0) return [];
  if (types.some((type) => accepted.some((range) => includesType(range, type) || includesType(type, range)))) return [];
  const message = `The consumer accepts ${listed(accepted.map((range) => range.trim()))}, but the document has ${listed(types)}.`;
  return [finding('error', 'content-type-removed', ['request', 'header', 'Accept'], content.place, message)];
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
      if (TRANSPORT_HEADER.test(name)) return [];
      const status = String(node.place.path.at(-1));
      const before = earlier?.document.child(earlier.operation.node, 'responses', status, 'headers');
      return FRAMEWORK_HEADER.test(name) && !(before && keyFor(before, name))
        ? [finding('undecided', 'header-undocumented', at, node.place, message)]
        : [finding('error', 'header-removed', at, node.place, message)];
    }
    const header = document.child(documented, key);
    const said = { node: field, checks: checksAt(tree.checks, 'header', name) };
    const pairs = headerPairs(response.headers);
    const { findings } = compareParameter(document, header, lower, pairs, 'response', () => said);
    if (valueAt(header.value, ['required']) === true) return below(at, findings);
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
