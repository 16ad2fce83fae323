import type { GateAnswer } from '../../core/gate/answer';
import type { GateQuestion } from '../../core/gate/question';

export interface Gate {
  askGate(question: GateQuestion): Promise<GateAnswer>;
}
