import type { UsageReport } from '../../analysis/usage/report';
import type { UsageQuestion } from '../../analysis/usage/usage';
import { ChildWorker, type Limits, type Stopped } from '../child-worker';
import type { Comparison } from './comparison';
import type { UsageSources } from './stored-usage';

/** A question that has no answer, such as one about a field that the document lacks. */
export interface QuestionError {
  code: string;
  message: string;
}

export type UsageOutcome = UsageReport | { error: QuestionError };

export type CheckerJob =
  /** Without a pact, the document is only read. `followsItself` saves sending it again as an earlier one. */
  | { document: string; pact?: string; earlier?: string[]; followsItself?: boolean }
  | { usage: UsageSources; question: UsageQuestion };

export type CheckerReply =
  | { type: 'read' }
  | { type: 'compared'; comparison: Comparison }
  | { type: 'usage'; outcome: UsageOutcome }
  /** The document or the pact is at fault, and will be next time too. */
  | { type: 'refused'; cause: string }
  | Stopped;

/** The limits hold for this many characters of documents, and grow with more. YAML needs 50 bytes of heap for each. */
const USUAL_SIZE = { forTime: 5 * 2 ** 20, forMemory: 12 * 2 ** 20 };

/** Reads documents, compares pacts with them and works out field usage. */
export class Checker extends ChildWorker<CheckerJob, CheckerReply> {
  constructor(limits: Limits = { timeoutMs: 20_000, memoryMb: 1024 }) {
    super(() => require.resolve('./checker-main'), limits);
  }

  protected override limitsFor(job: CheckerJob): Limits {
    const sizes = documentsOf(job).map(({ length }) => length);
    const times = (size: number, usual: number): number => Math.max(1, Math.ceil(size / usual));
    return {
      timeoutMs:
        this.limits.timeoutMs *
        times(
          sizes.reduce((sum, size) => sum + size),
          USUAL_SIZE.forTime,
        ),
      // Most of the heap is needed only while a text is parsed, and they are parsed one by one.
      memoryMb: this.limits.memoryMb * times(Math.max(...sizes), USUAL_SIZE.forMemory),
    };
  }
}

export function documentsOf(job: CheckerJob): string[] {
  return 'usage' in job ? [job.usage.document?.text ?? ''] : [job.document, ...(job.earlier ?? [])];
}

export const checker = new Checker();
