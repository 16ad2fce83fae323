import { runBrokerCommand } from '../../scripts/conformance/gate/run-broker-command';
import type { GateAnswer } from '../../src/gate/answer';
import { gateLines } from '../../src/report/gate/lines';
import type { Story } from '../broker/support';

export function explain(answer: GateAnswer): string {
  return gateLines(answer, []).join('\n');
}

export function run({ url, database = '' }: Partial<Pick<Story, 'url' | 'database'>>, line: string) {
  return runBrokerCommand([...line.split(' '), ...(url ? ['--broker-base-url', url] : ['--database', database])]);
}
