import { HandfastError } from '../../support/errors';
import type { VerificationReport } from './index';

/** A verification that did not succeed. The message is what the command line would print. */
export class VerificationError extends HandfastError {
  override readonly name = 'VerificationError';
  declare readonly report: VerificationReport;

  constructor(message: string, report: VerificationReport) {
    const couldNotJudge = report.errors[0] ?? report.interactions.find(({ status }) => status === 'error')?.error;
    super(isBroken(report) ? 'contract-broken' : (couldNotJudge?.code ?? 'unexpected'), message);
    // Not enumerable, or a test runner would print all of it below the message.
    Object.defineProperty(this, 'report', { value: report });
  }
}

/** The run itself went well, and found that the provider breaks a contract. */
export function isBroken({ errors, interactions }: VerificationReport): boolean {
  return errors.length === 0 && interactions.some(({ status }) => status === 'failed');
}
