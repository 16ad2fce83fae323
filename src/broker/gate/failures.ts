import type { FailedInteraction } from '../../core/gate/facts';
import { HIDDEN, Secrets, isSecretPath } from '../../core/pact/secrets';
import type { StoredInteraction } from '../pacts/queries/results';

export function failuresOf(interactions: StoredInteraction[]): FailedInteraction[] {
  return interactions
    .filter(({ success }) => !success)
    .map(({ description, mismatches, error }) => ({
      description,
      mismatches: [...mismatches, ...(error === undefined ? [] : [{ path: '', message: error }])].map(
        ({ path, message }) => ({ path, message: withoutCredentials(path, message) }),
      ),
    }));
}

/** The gate's reasons end up in CI logs. Other verifiers hide nothing, and do not escape the values that they quote. */
function withoutCredentials(path: string, message: string): string {
  return new Secrets().hideIn(isSecretPath(path) ? message.replace(/['"].*/s, HIDDEN) : message);
}
