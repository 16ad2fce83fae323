import { runBrokerCommand } from '../../scripts/conformance/gate/run-broker-command';
import { gateLines } from '../../src/broker/gate/wording/report';
import type { GateAnswer } from '../../src/core/gate/answer';
import type { Story } from '../broker/support';

export function explain(answer: GateAnswer): string {
  return gateLines(answer, []).join('\n');
}

export function run({ url, database = '' }: Partial<Pick<Story, 'url' | 'database'>>, line: string) {
  return runBrokerCommand([...line.split(' '), ...(url ? ['--broker-base-url', url] : ['--database', database])]);
}
