/** A document has its own names for some of what an interaction relies on. */
import { acceptsStatus, statusNode } from '../../core/match/response';
import type { HttpInteraction, HttpResponse } from '../../core/pact/model';
import { resultOrError } from '../../support/errors';
import { findOperation } from '../openapi/http/operation';
import type { DocumentOutlines } from './outlines/from-document';
import { grow, outlinesOf, type Member, type Outline, type PartOutlines, type Step } from './outlines/outline';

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

  for (const code of statuses) {
    const key = resultOrError(() => outlines.document.responseKey(operation, code));
    if (typeof key === 'string') addAlias(status, key);
  }
  const listed = outlinesOf(outlines.partsOf(operation), 'query').flatMap(({ members }) => members);
  const isListed = (name: Step): boolean => listed.some(({ step }) => step === name);
  for (const { step: name } of [...query.members]) {
    for (const { step, outline, takesAnyName, isAlias } of listed) {
      const isField = isAlias && outline.members.some((field) => field.step === name);
      if (typeof step === 'string' && (isField || (takesAnyName && !isListed(name)))) grow(addAlias(query, step), name);
    }
  }
  addOtherCases(query, listed);
}

/** Some providers take a name in any case. */
function addOtherCases(sent: Outline, listed: Member[]): void {
  for (const { step: name, outline } of [...sent.members]) {
    for (const {
      step,
      outline: { members },
    } of listed) {
      if (typeof step !== 'string' || typeof name !== 'string' || step.toLowerCase() !== name.toLowerCase()) continue;
      addAlias(sent, step, outline);
      addOtherCases(outline, members);
    }
  }
}

/** A matcher may take others than the example's. */
function statusesTakenBy(response: HttpResponse): number[] {
  const node = statusNode(response);
  const hasMatcher = node.matchers.some(({ kind }) => kind === 'statusCode');
  return hasMatcher ? ALL_STATUSES.filter((code) => acceptsStatus(node, code)) : [response.status];
}

function addAlias({ members }: Outline, step: string, outline: Outline = { members: [] }): Outline {
  const known = members.find((member) => member.step === step);
  if (known === undefined) members.push({ step, outline, isAlias: true });
  return known?.outline ?? outline;
}
