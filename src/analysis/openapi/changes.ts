import type { Pact } from '../../core/pact/model';
import { groupBy } from '../../support/lists';
import { checkPact } from './check-pact';
import type { OpenApiDocument } from './document';
import type { Finding } from './finding';
import { GRAVEST_FIRST } from './finding';
import { streamFindings } from './streams';

/**
 * A pact's findings with a document that follows the earlier ones. Where several versions are live, a consumer may be
 * talking to any of them, so a finding is new if it is new for one.
 */
export async function checkChange(
  document: OpenApiDocument,
  pact: Pact,
  earlier: readonly OpenApiDocument[],
): Promise<Finding[]> {
  const runs: Finding[][] = [];
  for (const one of earlier.length === 0 ? [undefined] : earlier) {
    const known = new Set(one && streamFindings(one, pact).map(identityOf));
    const streams = streamFindings(document, pact).map((found) =>
      one === undefined ? found : { ...found, isNew: !known.has(identityOf(found)) },
    );
    runs.push([...(await checkPact(document, pact, one)), ...streams]);
  }
  if (runs.length === 1) return runs.flat();
  const repeats = groupBy(runs.flat(), (found) => identityOf(found) + found.documentPlace);
  return [...repeats.values()]
    .map((same) => ({
      ...same.reduce((a, b) => (gravestFirst(b, a) < 0 ? b : a)),
      isNew: same.some(({ isNew }) => isNew),
    }))
    .sort((a, b) => (a.interactionIndex ?? 0) - (b.interactionIndex ?? 0));
}

type Weighed = Pick<Finding, 'severity' | 'isNew'>;

/** An error breaks the consumer, new or not. A new undecided finding may, and the change is what brings the doubt. */
export function fails({ severity, isNew }: Weighed): boolean {
  return severity === 'error' || (severity === 'undecided' && isNew === true);
}

export function gravestFirst(a: Weighed, b: Weighed): number {
  return (
    Number(fails(b)) - Number(fails(a)) ||
    GRAVEST_FIRST.indexOf(a.severity) - GRAVEST_FIRST.indexOf(b.severity) ||
    Number(b.isNew === true) - Number(a.isNew === true)
  );
}

function identityOf({ interactionIndex, code, message, pactPlace }: Finding): string {
  return JSON.stringify([interactionIndex, code, message, pactPlace]);
}
