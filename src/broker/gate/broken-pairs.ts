import { HandfastError } from '../../support/errors';
import type { Gate } from './interface';
import type { Release } from '../registry/interface';

/**
 * The pairs with a version that has just gone live, and that are known to fail. Two pipelines can each get a yes
 * before the other has recorded. The record is made already, so nothing here may fail the command.
 */
export async function warnOfBrokenPairs(gate: Gate, { application, version, environment }: Release): Promise<string[]> {
  try {
    const question = { selectors: [{ application, version }], ignore: [], target: { environment } };
    const { rows } = await gate.askGate(question, { rowsOnly: true });
    return rows
      .filter(({ status }) => status === 'failed')
      .map(
        ({ consumer, consumerVersion, provider, providerVersion }) =>
          `${environment} now holds ${consumer} ${consumerVersion} and ${provider} ${providerVersion}, which failed its pact. ` +
          'Roll one of them back, or deploy a fix. "handfast can-i-deploy" says what breaks.',
      );
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    return [`The broker could not say whether it fits what is in ${environment}. ${error.message}`];
  }
}
