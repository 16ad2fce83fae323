/** The one way in, for the command and for the broker's page. */
import { compareText } from '../../support/json';
import type { OpenApiDocument } from '../openapi/document';
import { askField } from './ask-field';
import { usageOf } from './list-usage';
import type { UsedPact } from './reliance';
import type { UsageReport } from './report';

export interface UsageEvidence {
  provider: string;
  pacts: UsedPact[];
  document?: OpenApiDocument;
  /** Warnings about how the pacts were gathered. */
  notes: string[];
}

export interface UsageQuestion {
  field?: string;
  operation?: string;
}

/** Whether a field is free to go or, without one, all that is in use. */
export function reportUsage(evidence: UsageEvidence, { field, operation }: UsageQuestion): UsageReport {
  const { provider, pacts, document } = evidence;
  const result =
    field === undefined ? usageOf(pacts, document, operation) : askField(pacts, { field, operation, document });
  const consumers = [...new Set(pacts.map(({ pact }) => pact.consumer))].sort();
  const consumerVersions = pacts
    .flatMap(({ pact: { consumer }, versions }) =>
      versions.map(({ number, environments }) => ({ consumer, version: number, environments })),
    )
    .sort((a, b) => compareText(a.consumer, b.consumer));
  const freesSomething = 'verdict' in result ? result.verdict === 'free' : document !== undefined;
  const notes = [...result.notes, ...evidence.notes, ...(freesSomething ? limitsOf(pacts, consumers) : [])];
  return { provider, consumers, consumerVersions, ...result, notes };
}

function limitsOf(pacts: readonly UsedPact[], consumers: string[]): string[] {
  const older = new Set(pacts.flatMap(({ pact }) => (pact.hidesLooseObjects ? pact.consumer : [])));
  return [
    ...[...older].map(
      (consumer) =>
        `An earlier Handfast recorded a pact of ${consumer}, and did not note which objects are loose. ` +
        'A loose object may read any field, so record the pact again.',
    ),
    `This covers only consumers with contracts (${consumers.join(', ')}). Others may rely on more.`,
  ];
}
