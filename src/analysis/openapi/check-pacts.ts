import type { Pact } from '../../core/pact/model';
import { checkPact } from './check-pact';
import type { OpenApiDocument } from './document';
import type { Finding } from './finding';
import type { CheckedPact, CheckReport } from './report';

interface PactToCheck {
  pact: Pact;
  source: string;
  consumerVersions: CheckedPact['versions'];
}

/** Compares the pacts of one provider with its document, and gives the verdict. */
export async function checkPacts(
  document: OpenApiDocument,
  loaded: readonly PactToCheck[],
  { failOnUndecided = false }: { failOnUndecided?: boolean },
): Promise<CheckReport> {
  const pacts: CheckedPact[] = [];
  for (const { pact, source, consumerVersions: versions } of loaded) {
    const messages = pact.interactions.filter(({ kind }) => kind === 'message').length;
    const interactions = pact.interactions.length - messages;
    pacts.push({
      consumer: pact.consumer,
      source,
      versions,
      interactions,
      messages,
      findings: await checkPact(document, pact),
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
  };
  const hasFailed = counts.error > 0 || (failOnUndecided && counts.undecided > 0);
  const isIncomplete = counts.unchecked > 0 || counts.interactions === 0;
  return {
    outcome: hasFailed ? 'failed' : isIncomplete ? 'could-not-judge' : 'passed',
    document: document.root.place.file.name,
    provider: loaded[0]?.pact.provider ?? '',
    counts,
    pacts,
  };
}
