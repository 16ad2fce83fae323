import { acceptsStatus, responseTree, statusNode, type ResponseTree } from '../../../core/match/response';
import { nodeAt } from '../../../core/match/tree';
import { headerValues, type HttpInteraction, type HttpResponse } from '../../../core/pact/model';
import type { Check } from '../../../core/schema/layer';
import { includesType } from '../content-types';
import { keysOf, type OpenApiDocument, type Operation } from '../document';
import type { Located } from '../place';
import { contentIssues, hasBody } from './body';
import { issue, listed, type Issue } from './issue';
import { bodyMatchers, matcherNames } from './matchers';
import { compareParameter, headerPairs } from './parameters';

/** Servers and proxies add these, and documents seldom list them. */
const TRANSPORT_HEADER =
  /^(content-(type|length|encoding)|transfer-encoding|connection|date|server|vary|access-control-.*)$/i;

/** Frameworks often add these, so a document's silence does not say that they are gone. */
const FRAMEWORK_HEADER =
  /^(etag|cache-control|expires|last-modified|set-cookie|www-authenticate|x-(request|correlation)-id)$/i;

/** The key in `responses` for the pact's status, or else for one that its matcher takes. */
export function expectedKey(
  document: OpenApiDocument,
  operation: Operation,
  response: HttpResponse,
): string | undefined {
  const status = statusNode(response);
  const exact = document.responseKey(operation, response.status);
  const accepted = keysOf(document.child(operation.node, 'responses')).find(
    (key) =>
      status.matchers.some(({ kind }) => kind === 'statusCode') &&
      acceptsStatus(status, Number(key.replace(/x/gi, '0'))),
  );
  return exact === 'default' ? (accepted ?? exact) : (exact ?? accepted);
}

export function responseIssues(
  document: OpenApiDocument,
  operation: Operation,
  interaction: HttpInteraction,
  checks: Check[],
): Issue[] {
  const { response } = interaction;
  const responses = document.child(operation.node, 'responses');
  const key = expectedKey(document, operation, response);
  // With no body to compare, a lone default that has one looks just like the errors left after a success was removed.
  const isLeftOver =
    key === 'default' &&
    response.status < 400 &&
    !hasBody(response) &&
    document.child(responses, key, 'content').value !== undefined;
  if (key === undefined || isLeftOver) {
    const note = keysOf(responses).includes('default') ? ' Here "default" stands only for errors.' : '';
    const message = `The consumer expects the status ${response.status}, but the document has ${listed(keysOf(responses))}.${note}`;
    return [issue('error', 'status-removed', 'response.status', responses.place, message)];
  }
  const node = document.child(responses, key);
  const byDefault = `The consumer expects the status ${response.status}, which only "default" covers.`;
  const tree = responseTree(response, { checks, recordedAs: interaction.recordedAs });
  const matchersAt = bodyMatchers(tree);
  return [
    ...(key === 'default'
      ? [issue('undecided', 'status-by-default', 'response.status', responses.place.at(key), byDefault)]
      : []),
    ...acceptIssues(document, node, interaction),
    ...headerIssues(document, node, response, tree),
    ...contentIssues(document, node, response, { side: 'response', root: 'response.body', matchersAt }),
  ];
}

function acceptIssues(document: OpenApiDocument, node: Located, { request, response }: HttpInteraction): Issue[] {
  const accepted = headerValues(request.headers, 'accept')?.flatMap((text) => text.split(',')) ?? [];
  const content = document.child(node, 'content');
  const types = keysOf(content);
  // A pact that names the response's type has settled the matter, and errors come in a type of their own.
  const isSettled = headerValues(response.headers, 'content-type') !== undefined || response.status >= 400;
  if (isSettled || accepted.length === 0 || types.length === 0) return [];
  if (types.some((type) => accepted.some((range) => includesType(range, type) || includesType(type, range)))) return [];
  const message = `The consumer accepts ${listed(accepted.map((range) => range.trim()))}, but the document has ${listed(types)}.`;
  return [issue('error', 'content-type-removed', 'request.header.Accept', content.place, message)];
}

function headerIssues(
  document: OpenApiDocument,
  node: Located,
  { headers }: HttpResponse,
  tree: ResponseTree,
): Issue[] {
  const documented = document.child(node, 'headers');
  return tree.headers.flatMap(({ name, field }) => {
    const [root, lower] = [`response.header.${name}`, name.toLowerCase()];
    const key = keysOf(documented).find((candidate) => candidate.toLowerCase() === lower);
    if (key === undefined || lower === 'content-type') {
      const message = `The consumer expects the header "${name}", which the document does not list.`;
      if (TRANSPORT_HEADER.test(name)) return [];
      return FRAMEWORK_HEADER.test(name)
        ? [issue('undecided', 'header-undocumented', root, node.place, message)]
        : [issue('error', 'header-removed', root, node.place, message)];
    }
    const reading = { side: 'response' as const, root, matchersAt: () => matcherNames(nodeAt(field, [0])) };
    return compareParameter(document, document.child(documented, key), lower, headerPairs(headers), reading).issues;
  });
}
