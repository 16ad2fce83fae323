import type { Pact } from '../../core/pact/model';
import { checkPact } from './check-pact';
import type { OpenApiDocument } from './document';
import { fails, type Finding } from './finding';
import type { CheckedPact, CheckReport } from './report';

export interface PactToCheck {
  pact: Pact;
  source: string;
  consumerVersions: CheckedPact['versions'];
  /** The documents that this one takes the place of, for this consumer. */
  earlier?: readonly OpenApiDocument[];
}

/** Compares the pacts of one provider with its document, and gives the verdict. */
export async function checkPacts(
  document: OpenApiDocument,
  loaded: readonly PactToCheck[],
  { failOnUndecided = false, strict = false }: { failOnUndecided?: boolean; strict?: boolean },
): Promise<CheckReport> {
  const pacts: CheckedPact[] = [];
  for (const { pact, source, consumerVersions: versions, earlier = [] } of loaded) {
    const messages = pact.interactions.filter(({ kind }) => kind === 'message').length;
    const interactions = pact.interactions.length - messages;
    pacts.push({
      consumer: pact.consumer,
      source,
      versions,
      interactions,
      messages,
      against: earlier.map(nameOf),
      findings: await checkPact(document, pact, earlier),
    });
  }
  const findings = pacts.flatMap((pact) => pact.findings);
  const count = (wanted: Finding['severity']): number => findings.filter(({ severity }) => severity === wanted).length;
  const total = (key: 'interactions' | 'messages'): number => pacts.reduce((sum, pact) => sum + pact[key], 0);
  const counts = {
    interactions: total('interactions'),
    messages: total('messages'),
    error: count('error'),
    warning: count('warning'),
    undecided: count('undecided'),
    unchecked: count('unchecked'),
    new: findings.filter(({ isNew }) => isNew).length,
  };
  const hasFailed = findings.some(fails) || (failOnUndecided && counts.undecided > 0);
  const isIncomplete = counts.unchecked > 0 || counts.interactions === 0;
  const ifNothingFails = isIncomplete ? 'could-not-judge' : strict && counts.undecided > 0 ? 'unknown' : 'passed';
  return {
    outcome: hasFailed ? 'failed' : ifNothingFails,
    document: nameOf(document),
    provider: loaded[0]?.pact.provider ?? '',
    counts,
    pacts,
  };
}

function nameOf({ root }: OpenApiDocument): string {
  return root.place.file.name;
}
