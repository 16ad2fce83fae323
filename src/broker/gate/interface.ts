import type { GateAnswer } from '../../core/gate/answer';
import type { MissingPact, PactHistory } from '../../core/gate/missing-pacts';
import type { GateQuestion } from '../../core/gate/question';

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
