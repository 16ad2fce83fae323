import { missingPactsOf, type PactHistory } from '../../core/gate/missing-pacts';
import { codedError } from '../../support/errors';
import type { Drop } from './interface';

/** A drop that changes nothing is a slip in a name or a version, and its user would think the matter settled. */
export function checkDrop({ consumer, provider, version }: Drop, history: PactHistory): void {
  const missing = missingPactsOf(history).map((pact) => pact.provider);
  if (missing.includes(provider)) return;
  const cause = history.published.includes(provider)
    ? `${consumer} ${version} has a pact with ${provider}. Name the first version that no longer uses it.`
    : `${consumer} ${version} lacks no pact with ${provider}. ` +
      (missing.length === 0 ? 'It lacks none that its predecessor had.' : `It lacks those with ${missing.join(', ')}.`);
  throw codedError('nothing-to-drop', cause);
}
