import type { GateAnswer } from '../../gate/answer';
import type { GateQuestion } from '../../gate/question';

export interface Gate {
  askGate(question: GateQuestion): Promise<GateAnswer>;
}
