/** The one way in, for the command and for the broker's page. */
import { unreadablePact } from '../../core/pact/read';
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
  /** What would be a warning frees nothing. */
  strict?: boolean;
}

/** Whether a field is free to go or, without one, all that is in use. */
export function reportUsage(evidence: UsageEvidence, { field, operation, strict }: UsageQuestion): UsageReport {
  const { provider, document } = evidence;
  const older = [...new Set(evidence.pacts.flatMap(({ pact }) => (pact.hidesLooseObjects ? pact.consumer : [])))];
  const doubted = strict ? older : [];
  const pacts = [...evidence.pacts, ...doubted.map((consumer) => standIn(consumer, provider, looseWarning(consumer)))];
  const result =
    field === undefined ? usageOf(pacts, document, operation) : askField(pacts, { field, operation, document });
  const consumers = [...new Set(pacts.map(({ pact }) => pact.consumer))].sort();
  const consumerVersions = pacts
    .flatMap(({ pact: { consumer }, versions }) =>
      versions.map(({ number, environments }) => ({ consumer, version: number, environments })),
    )
    .sort((a, b) => compareText(a.consumer, b.consumer));
  const freesSomething = 'verdict' in result ? result.verdict === 'free' : document !== undefined;
  const limits = [
    ...(strict ? [] : older.map(looseWarning)),
    `This covers only consumers with contracts (${consumers.join(', ')}). Others may rely on more.`,
  ];
  const notes = [...result.notes, ...evidence.notes, ...(freesSomething ? limits : [])];
  return { provider, consumers, consumerVersions, ...result, notes };
}

/** Stands for something that a consumer may rely on, and that no pact at hand shows. */
export function standIn(consumer: string, provider: string, reason: string): UsedPact {
  return { pact: unreadablePact({ consumer, provider }, reason), versions: [] };
}

function looseWarning(consumer: string): string {
  return (
    `An earlier Handfast recorded a pact of ${consumer}, and did not note which objects are loose. ` +
    'A loose object may read any field, so record the pact again.'
  );
}
