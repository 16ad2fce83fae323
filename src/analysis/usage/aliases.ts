/** A document has its own names for some of what an interaction relies on. */
import { acceptsStatus, statusNode } from '../../core/match/response';
import type { HttpInteraction, HttpResponse } from '../../core/pact/model';
import type { DocumentOutlines } from './outlines/from-document';
import { findOperation } from '../openapi/http/operation';
import { outlinesOf, type Outline, type PartOutlines } from './outlines/outline';

const ALL_STATUSES = Array.from({ length: 500 }, (_, index) => 100 + index);

export function addAliases(
  parts: PartOutlines[],
  { request, response }: HttpInteraction,
  outlines?: DocumentOutlines,
): void {
  const [[status], [query]] = [outlinesOf(parts, 'status'), outlinesOf(parts, 'query')];
  if (status === undefined || query === undefined) return;
  const statuses = statusesTakenBy(response);
  for (const code of statuses) addAlias(status, String(code));
  const operation = outlines && findOperation(outlines.document, request)?.operation;
  if (outlines === undefined || operation === undefined) return;

  const documented = outlines.partsOf(operation);
  if (documented.some(({ response: key }) => key !== undefined)) {
    for (const code of statuses) addAlias(status, outlines.document.responseKey(operation, code));
  }
  const listed = outlinesOf(documented, 'query').flatMap(({ members }) => members);
  const isListed = (name: string): boolean => listed.some(({ step }) => step === name);
  for (const name of Object.keys(request.query).filter((one) => !isListed(one))) {
    for (const { step, takesAnyName } of listed) {
      // Some providers take a name in any case.
      if (typeof step === 'string' && (takesAnyName || step.toLowerCase() === name.toLowerCase()))
        addAlias(query, step);
    }
  }
}

/** A matcher may take others than the example's. */
function statusesTakenBy(response: HttpResponse): number[] {
  const node = statusNode(response);
  const hasMatcher = node.matchers.some(({ kind }) => kind === 'statusCode');
  return hasMatcher ? ALL_STATUSES.filter((code) => acceptsStatus(node, code)) : [response.status];
}

function addAlias({ members }: Outline, step: string | undefined): void {
  if (step === undefined || members.some((member) => member.step === step)) return;
  members.push({ step, outline: { members: [] }, isAlias: true });
}
