import { ChildWorker, type Limits, type Stopped } from '../child-worker';
import type { Comparison } from './comparison';
import type { UsageOutcome, UsageSources } from './stored-usage';

export type CheckerJob =
  /** Without a pact, the document is only read. */
  { document: string; pact?: string } | { usage: UsageSources; field?: string };

export type CheckerReply =
  | { type: 'read' }
  | { type: 'compared'; comparison: Comparison }
  | { type: 'usage'; outcome: UsageOutcome }
  /** The document or the pact is at fault, and will be next time too. */
  | { type: 'refused'; cause: string }
  | Stopped;

/** Reads documents, compares pacts with them and works out field usage. */
export class Checker extends ChildWorker<CheckerJob, CheckerReply> {
  constructor(limits: Limits = { timeoutMs: 20_000, memoryMb: 1024 }) {
    super(() => require.resolve('./checker-main'), limits);
  }
}

export const checker = new Checker();
