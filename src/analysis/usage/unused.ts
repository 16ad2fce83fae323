import { compareText } from '../../support/json';
import { ANY_ITEM } from '../../support/json-path';
import { groupBy } from '../../support/lists';
import type { OpenApiDocument, Operation } from '../openapi/document';
import { MAX_LISTED } from './list-fields';
import { mentionsAbout, mentionsOf, type Mention } from './mentions';
import { documentedName } from './operation-names';
import { DocumentOutlines } from './outlines/from-document';
import { declarationOf, formatField, type Outline, type PartOutlines, type Step } from './outlines/outline';
import { search } from './outlines/search';
import type { Reliance } from './reliance';
import type { Unused } from './report';
import type { Scope } from './scope';
import { declarationsUsed } from './shared-schemas';

/** A field of the document, and whether a contract names it or could read it unnamed. */
interface Offer {
  path: string;
  /** The same wherever its schema is referred to. */
  declarations: string[];
  isUsed: boolean;
}

/** What the document has and no contract uses, in all its operations or `only` in one. */
export function findUnused(
  document: OpenApiDocument,
  scope: Scope,
  only?: string,
): { unused: Unused; notes: string[] } {
  if (scope.within(undefined).some(({ operation }) => operation === undefined)) {
    const note = 'Nothing is listed as unused while a contract is missing or cannot be read.';
    return { unused: { operations: [], fields: [] }, notes: [note] };
  }
  const outlines = new DocumentOutlines(document);
  const all = document.operations.map((operation) => {
    const name = documentedName(operation);
    const reliances = [...scope.within(name), ...scope.beside(name)];
    const isKnown = reliances.length > 0 && reliances.every(({ unread }) => unread === undefined);
    const used = reliances.flatMap(({ parts }) => parts);
    const mentions = reliances.flatMap((reliance) => reliance.mentions?.() ?? []);
    const parts = (isKnown ? offeredTo(reliances, outlines, operation) : []).map((offered) => ({
      part: offered.part,
      ...offersIn(
        offered,
        used.filter(({ part }) => part === offered.part),
        mentionsAbout([offered.part], mentions),
      ),
    }));
    const declarations = (isKnown ? reliances : []).flatMap(({ parts: own }) => [
      ...declarationsUsed(own, outlines.partsOf(operation)).keys(),
    ]);
    return { name, isUsed: reliances.length > 0, parts, declarations };
  });
  const offers = all.flatMap(({ parts }) => parts.flatMap((part) => part.offers));
  const inUse = new Set([...offers.filter(({ isUsed }) => isUsed), ...all].flatMap(({ declarations }) => declarations));

  const chosen = all.filter(({ name }) => name === (only ?? name));
  const parts = chosen.flatMap(({ name, parts: own }) => own.map((part) => ({ ...part, operation: name })));
  const fields = parts.flatMap(({ operation, part, offers: own }) =>
    own
      .filter(({ isUsed }) => !isUsed)
      .sort((a, b) => compareText(a.path, b.path))
      .map(({ path, declarations }) => ({ operation, part, path, shared: declarations.some((one) => inUse.has(one)) })),
  );
  return {
    unused: { operations: chosen.filter(({ isUsed }) => !isUsed).map(({ name }) => name), fields },
    notes: parts
      .filter(({ isCut }) => isCut)
      .map(
        ({ operation, part }) => `Only the first ${MAX_LISTED} fields of the ${part} of ${operation} were looked at.`,
      ),
  };
}

/** An unused status stands for its body and headers. */
function offeredTo(reliances: Reliance[], outlines: DocumentOutlines, operation: Operation): PartOutlines[] {
  const statuses = reliances.flatMap(({ status }) => status ?? []);
  const seen = new Set(statuses.map((status) => outlines.document.responseKey(operation, status)));
  const offered = outlines
    .partsOf(operation)
    .filter(({ part, response }) => response === undefined || seen.has(response) !== (part === 'status'));
  return [...groupBy(offered, ({ part }) => part)].map(([part, group]) => ({
    part,
    outlines: group.flatMap((one) => one.outlines),
  }));
}

/** It goes below used fields only, and round a cycle once. */
function offersIn(
  { part, outlines }: PartOutlines,
  used: PartOutlines[],
  mentions: Mention[],
): { offers: Offer[]; isCut: boolean } {
  const offers: Offer[] = [];
  const queue = [{ at: [] as Step[], here: outlines, above: [] as Outline[] }];
  for (const { at, here, above } of queue) {
    if (offers.length > MAX_LISTED) return { offers, isCut: true };
    const fresh = [...new Set(here)].filter((outline) => above.indexOf(outline) === above.lastIndexOf(outline));
    const members = fresh
      .flatMap((outline) => outline.members)
      .filter(({ isNeverSent, isAlias }) => !isNeverSent && !isAlias);
    for (const [step, group] of groupBy(members, (member) => member.step)) {
      const steps = [...at, step];
      const { named, open } = search(used, [{ steps, isAnchored: true }]);
      const isUsed =
        step === ANY_ITEM ||
        named.length + open.length > 0 ||
        (typeof step === 'string' && mentionsOf(step, mentions).length > 0);
      offers.push({ path: formatField(part, steps), declarations: group.flatMap(declarationOf), isUsed });
      if (isUsed) queue.push({ at: steps, here: group.map(({ outline }) => outline), above: [...above, ...fresh] });
    }
  }
  return { offers, isCut: false };
}
