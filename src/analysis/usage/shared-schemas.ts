/** One schema of a document often serves several places. A field that is read at one of them cannot be deleted from it. */
import { ANY_ITEM } from '../../support/json-path';
import type { Reading } from './field-query';
import type { DocumentedPart } from './outlines/from-document';
import {
  below,
  declarationOf,
  formatField,
  outlinesOf,
  type Outline,
  type PartOutlines,
  type Step,
} from './outlines/outline';
import { search } from './outlines/search';

/** By the declaration of each field that a contract names, one of its paths. Both are for the same operation. */
export function declarationsUsed(used: PartOutlines[], offered: DocumentedPart[]): Map<string, string> {
  const statuses = outlinesOf(used, 'status');
  const documented = offered.filter(({ response }) => response === undefined || below(statuses, response).length > 0);
  const found = new Map<string, string>();
  for (const { part, outlines } of used) {
    const seen = new Map<Outline, Set<Outline>>();
    const queue: [Outline, Outline, Step[]][] = [];
    const visit = (own: Outline, theirs: Outline, at: Step[]): void => {
      const partners = seen.get(own) ?? new Set();
      if (!partners.has(theirs)) queue.push([own, theirs, at]);
      seen.set(own, partners.add(theirs));
    };
    for (const own of outlines) for (const theirs of outlinesOf(documented, part)) visit(own, theirs, []);
    for (const [own, theirs, at] of queue) {
      // A GraphQL selection or a rule may leave a list out of its path.
      for (const item of below([theirs], ANY_ITEM)) visit(own, item, at);
      for (const { step, outline } of own.members) {
        const declared = theirs.members.filter((member) => member.step === step).flatMap(declarationOf);
        for (const declaration of declared)
          if (!found.has(declaration)) found.set(declaration, formatField(part, [...at, step]));
        for (const inner of below([theirs], step)) visit(outline, inner, [...at, step]);
      }
    }
  }
  return found;
}

/** The declarations of the fields that fit one of the readings. */
export function declarationsOf(documented: PartOutlines[], readings: readonly Reading[]): string[] {
  return search(documented, readings).named.flatMap(({ member }) => (member ? declarationOf(member) : []));
}
