import type { Findings } from '../../core/match/mismatch';
import { Unsupported } from '../../core/pact/read/field';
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
    throw error instanceof Unsupported
      ? refuse({ root }, `cannot be judged. ${error.message.replace(/\.$/, '')}`)
      : error;
  }
  const [first] = findings.mismatches;
  if (first !== undefined)
    throw refuse({ root }, `has an example that breaks its own rule at ${first.path}: ${first.message}`);
}
