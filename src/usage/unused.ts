import { groupBy } from '../group-by';
import type { OpenApiDocument, Operation } from '../openapi/document';
import { ANY_ITEM } from '../pact/json-path';
import type { Part, Unused } from '../report/usage';
import { DocumentOutlines } from './document-outline';
import { formatField, MAX_LISTED } from './list-fields';
import { documentedName } from './operation-names';
import type { Outline, PartOutlines, Step } from './outline';
import type { Reliance } from './reliance';
import type { Scope } from './scope';
import { search } from './search';

/** What the document has, and no contract names or could read unnamed. */
export function findUnused(
  document: OpenApiDocument,
  scope: Scope,
  only?: string,
): { unused: Unused; notes: string[] } {
  const outlines = new DocumentOutlines(document);
  const unused: Unused = { operations: [], fields: [] };
  const notes: string[] = [];
  for (const operation of scope.inDocument(only)) {
    const name = documentedName(operation);
    const reliances = [...scope.within(name), ...scope.beside(name).filter((other) => other.operation !== undefined)];
    if (reliances.length === 0) unused.operations.push(name);
    if (reliances.length === 0 || reliances.some(({ unread }) => unread !== undefined)) continue;
    for (const { part, paths, isCut } of unusedFields(outlines, operation, reliances)) {
      unused.fields.push(...paths.map((path) => ({ operation: name, part, path })));
      if (isCut) notes.push(`Only the first ${MAX_LISTED} fields of the ${part} of ${name} were looked at.`);
    }
  }
  return { unused, notes };
}

interface UnusedPaths {
  part: Part;
  paths: string[];
  isCut: boolean;
}

function unusedFields(outlines: DocumentOutlines, operation: Operation, reliances: Reliance[]): UnusedPaths[] {
  const statuses = reliances.flatMap(({ status }) => status ?? []);
  const seen = new Set(statuses.map((status) => outlines.document.responseKey(operation, status)));
  // An unused status stands for its body and headers.
  const offered = outlines
    .partsOf(operation)
    .filter(({ part, response }) => response === undefined || seen.has(response) !== (part === 'status'));
  const used = reliances.flatMap(({ parts }) => parts);
  return [...groupBy(offered, ({ part }) => part)].map(([part, group]) => {
    const sameParts = used.filter((other) => other.part === part);
    return { part, ...topmostUnused({ part, outlines: group.flatMap((one) => one.outlines) }, sameParts) };
  });
}

function topmostUnused({ part, outlines }: PartOutlines, used: PartOutlines[]): Omit<UnusedPaths, 'part'> {
  const paths: string[] = [];
  const queue = [{ at: [] as Step[], here: outlines, above: [] as Outline[] }];
  for (const { at, here, above } of queue) {
    if (queue.length + paths.length > MAX_LISTED) return { paths: paths.sort(), isCut: true };
    const fresh = [...new Set(here)].filter((outline) => !above.includes(outline));
    const members = fresh.flatMap((outline) => outline.members);
    for (const [step, group] of groupBy(members, (member) => member.step)) {
      const steps = [...at, step];
      const { named, open } = search(used, [{ steps, isAnchored: true }]);
      if (step !== ANY_ITEM && named.length + open.length === 0) paths.push(formatField(part, steps));
      else queue.push({ at: steps, here: group.map(({ outline }) => outline), above: [...above, ...fresh] });
    }
  }
  return { paths: paths.sort(), isCut: false };
}
