import type { GateAnswer } from '../../core/gate/answer';
import type { MissingPact, PactHistory } from '../../core/gate/missing-pacts';
import { missingPactsOf } from '../../core/gate/missing-pacts';
import type { GateQuestion } from '../../core/gate/question';
import { codedError } from '../../support/errors';

/** From this version on, the consumer does not use the provider. */
export interface Drop {
  consumer: string;
  provider: string;
  version: string;
}

export interface Gate {
  /** With `rowsOnly`, nothing is looked up that only explains or weighs the rows. Its verdict is not to be used. */
  askGate(question: GateQuestion, options?: { rowsOnly?: boolean }): Promise<GateAnswer>;
  describeHistory(version: Pick<PactHistory, 'application' | 'version'>): Promise<PactHistory>;
  /** The pacts with this provider that live consumer versions, and the heads of main branches, lack. */
  listMissingPacts(provider: string): Promise<MissingPact[]>;
  dropProvider(drop: Drop): Promise<void>;
}

/** A drop that changes nothing is refused, because it probably has a mistyped name or version. */
export function checkDrop({ consumer, provider, version }: Drop, history: PactHistory): void {
  const missing = missingPactsOf(history).map((pact) => pact.provider);
  if (missing.includes(provider)) return;
  const cause = history.published.includes(provider)
    ? `${consumer} ${version} has a pact with ${provider}. Name the first version that no longer uses it.`
    : `${consumer} ${version} lacks no pact with ${provider}. ` +
      (missing.length === 0 ? 'It lacks none that its predecessor had.' : `It lacks those with ${missing.join(', ')}.`);
  throw codedError('nothing-to-drop', cause);
}
