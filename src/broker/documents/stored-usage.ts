import type { OpenApiDocument } from '../../analysis/openapi/document';
import { askField } from '../../analysis/usage/ask-field';
import type { FieldAnswer, Usage } from '../../analysis/usage/report';
import { usageOf, type UsedPact } from '../../analysis/usage/usage';
import { blocks, type MissingPact } from '../../core/gate/missing-pacts';
import type { Pact } from '../../core/pact/model';
import { readPact, unreadablePact } from '../../core/pact/read';
import { HandfastError } from '../../support/errors';
import { describeMissingPact } from '../gate/evidence';

interface StoredUse extends Pick<UsedPact, 'versions'> {
  name: string;
  parties: Omit<Pact, 'interactions'>;
  text: string;
}

export interface UsageSources {
  pacts: StoredUse[];
  missing: MissingPact[];
  document?: { text: string; version: string };
}

export type UsageOutcome = { usage: Usage } | { answer: FieldAnswer } | { fault: { code: string; message: string } };

/** All usage, or that of one field. */
export function storedUsage(
  { pacts: stored, missing }: UsageSources,
  document?: OpenApiDocument,
  field?: string,
): UsageOutcome {
  const pacts = [
    ...stored.map((one) => ({ pact: readOrStandIn(one), versions: one.versions })),
    ...standInsFor(missing),
  ];
  try {
    return field === undefined ? { usage: usageOf(pacts, document) } : { answer: askField(pacts, { field, document }) };
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    return { fault: { code: error.code, message: error.message } };
  }
}

/** A pact that should be there and is not may rely on anything. */
export function standInsFor(missing: MissingPact[]): UsedPact[] {
  return missing
    .filter((pact) => blocks(pact))
    .map((pact) => ({
      pact: unreadablePact({ consumer: pact.consumer, provider: pact.provider }, describeMissingPact(pact)),
      versions: [{ number: pact.consumerVersion, environments: [] }],
    }));
}

/** A pact that cannot be read may rely on anything. */
function readOrStandIn({ text, name, parties }: StoredUse): Pact {
  try {
    return { ...readPact(text, `The ${name}`), ...parties };
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    return unreadablePact(parties, error.message);
  }
}
