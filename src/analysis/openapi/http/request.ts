import { requestTree, type RequestTree } from '../../../core/match/request';
import { isObject } from '../../../support/json';
import { below, finding, isError, type Draft } from '../finding';
import { contentFindings, hasBody } from './body';
import type { Call } from './call';
import { parameterFindings, sentBy } from './parameters';
import { securityFindings } from './security';

const CAUSED_BY_REQUEST = [400, 401, 403, 405, 413, 415, 422];

export function requestFindings(call: Call): Draft[] {
  const { interaction, layer } = call;
  const { request, response, recordedAs } = interaction;
  // A request stands for no others if it is exact, or meant to be refused.
  const isExact = layer.request === undefined && Object.keys(request.rules).length === 0;
  const tree =
    response.status < 400 && !isExact ? requestTree(request, { checks: layer.request, recordedAs }) : undefined;
  const sent = sentBy(request);
  const findings = [
    ...securityFindings(call, sent),
    ...parameterFindings(call, sent, tree),
    ...bodyFindings(call, tree),
  ];
  const weighed = findings.flatMap((one) => allowingForRefusal(one, response.status));
  return below(['request'], [...weighed, ...acceptedFindings(call, findings)]);
}

/** The pact expects a refusal, and none of the request's findings is a cause for it. */
function acceptedFindings({ document, operation, interaction }: Call, findings: Draft[]): Draft[] {
  const { status } = interaction.response;
  if (!CAUSED_BY_REQUEST.includes(status)) return [];
  const isCause = (one: Draft): boolean =>
    isError(one) && (status === 401 ? one.code === 'credentials-required' : explains(one, status));
  if (findings.some(isCause) || (status === 405 && document.responseKey(operation, 405) === '405')) return [];
  const message = `The pact expects ${status}, but the document gives no cause for that.`;
  return [
    { ...finding('undecided', 'request-accepted', [], operation.node.place, message), onlyIfNew: status !== 405 },
  ];
}

function bodyFindings({ document, operation, interaction: { request } }: Call, tree: RequestTree | undefined): Draft[] {
  const body = document.child(operation.node, 'requestBody');
  if (hasBody(request)) return contentFindings(document, body, request, 'request', tree);
  if (!isObject(body.value) || body.value.required !== true) return [];
  const message = 'The document requires a body, which the consumer does not send.';
  return [finding('error', 'body-required', ['body'], body.place.at('required'), message)];
}

/** A request that expects a 4xx may be wrong on purpose. If its mistake is not one for that status, nobody can tell. */
function allowingForRefusal(found: Draft, status: number): Draft[] {
  if (status < 400 || status >= 500 || !isError(found)) return [found];
  if (explains(found, status)) return [];
  const doubt = `The pact expects ${status}, so this may be meant, but the provider may answer with another status.`;
  return [{ ...found, severity: 'undecided', message: `${found.message} ${doubt}` }];
}

function explains({ code, at: [part] }: Draft, status: number): boolean {
  if (status === 401) return true;
  if (code === 'credentials-required') return status === 403;
  if (status === 404) return part === 'path';
  if (status === 413) return code === 'value-not-allowed' && part === 'body';
  return status === 415 ? code === 'content-type-removed' : status === 400 || status === 422;
}
