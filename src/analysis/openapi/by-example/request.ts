import type { HttpInteraction, HttpRequest } from '../../../core/pact/model';
import { isObject } from '../../../support/json';
import type { Match, OpenApiDocument, Operation } from '../document';
import { contentIssues, hasBody } from './body';
import { isError, issue, type Issue } from './issue';
import { parameterIssues, sentBy } from './parameters';
import { queryCredentials, securityIssues } from './security';

export function requestIssues(
  document: OpenApiDocument,
  { operation, values }: Match,
  { request, response }: HttpInteraction,
): Issue[] {
  const sent = sentBy(request, values);
  return [
    ...securityIssues(document, operation, sent),
    ...parameterIssues(document, operation, sent, queryCredentials(document)),
    ...bodyIssues(document, operation, request),
  ].flatMap((one) => allowingForRefusal(one, response.status));
}

function bodyIssues(document: OpenApiDocument, operation: Operation, request: HttpRequest): Issue[] {
  const body = document.child(operation.node, 'requestBody');
  if (hasBody(request)) return contentIssues(document, body, request, { side: 'request', root: 'request.body' });
  if (!isObject(body.value) || body.value.required !== true) return [];
  const message = 'The document requires a body, which the consumer does not send.';
  return [issue('error', 'body-required', 'request.body', body.place.at('required'), message)];
}

/** A request that expects a 4xx may be wrong on purpose. If its fault is not one for that status, nobody can tell. */
function allowingForRefusal(fault: Issue, status: number): Issue[] {
  if (status < 400 || status >= 500 || !isError(fault)) return [fault];
  if (explains(fault, status)) return [];
  const doubt = `The pact expects ${status}, so this may be meant, but the provider may answer with another status.`;
  return [{ ...fault, severity: 'undecided', message: `${fault.message} ${doubt}` }];
}

function explains({ code, pactPlace }: Issue, status: number): boolean {
  if (status === 401) return true;
  if (code === 'credentials-required') return status === 403;
  if (status === 404) return pactPlace.startsWith('request.path.');
  if (status === 413) return code === 'value-not-allowed' && pactPlace.startsWith('request.body');
  return status === 415 ? code === 'content-type-removed' : status === 400 || status === 422;
}
