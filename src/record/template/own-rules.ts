import type { Findings } from '../../core/match/mismatch';
import { HandfastError } from '../../support/errors';
import { refuse } from './compiled';

/**
 * Refuses a rule that cannot be read, and an example that breaks its own rule.
 * Otherwise the client would be tested on a value that the provider may never send.
 */
export function checkOwnRules(root: string, judgeExample: () => Findings): void {
  let findings: Findings;
  try {
    findings = judgeExample();
  } catch (error) {
    if (!(error instanceof HandfastError) || !['unsupported', 'not-judged'].includes(error.code)) throw error;
    throw refuse({ root }, `cannot be judged. ${error.message.replace(/\.( Correct the consumer's test\.)?$/, '')}`);
  }
  const [first] = findings.mismatches;
  if (first !== undefined)
    throw refuse({ root }, `has an example that breaks its own rule at ${first.path}: ${first.message}`);
}
