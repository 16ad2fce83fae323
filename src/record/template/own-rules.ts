import type { MismatchReport } from '../../core/match/mismatch';
import { kindOf } from '../../core/pact/body/media-type';
import { type HttpMessage } from '../../core/pact/model';
import { HandfastError } from '../../support/errors';
import { hasMatcher, refuse } from './compiled';

/**
 * Refuses a rule that cannot be read, and an example that breaks its own rule.
 * Otherwise the client would be tested on a value that the provider may never send.
 */
export function checkOwnRules(root: string, judgeExample: () => MismatchReport): void {
  let report: MismatchReport;
  try {
    report = judgeExample();
  } catch (error) {
    if (!(error instanceof HandfastError) || !['unsupported', 'not-judged'].includes(error.code)) throw error;
    throw refuse({ root }, `cannot be judged. ${error.message.replace(/\.( Correct the consumer's test\.)?$/, '')}`);
  }
  const [first] = report.mismatches;
  if (first !== undefined)
    throw refuse({ root }, `has an example that breaks its own rule at ${first.path}: ${first.message}`);
}

/** An example has met its schemas already, so it is tried on the standard rules alone, as in a V3 pact. */
export const OWN = { recordedAs: 3 } as const;

/** Plain JSON equals itself, and the rules of a `schema()` are made from its example. */
export function mayBreakOwnRules(template: object, { body }: HttpMessage): boolean {
  return hasMatcher(template) || (body !== undefined && kindOf(body.contentType) !== 'json');
}
