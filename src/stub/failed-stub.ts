import { Secrets } from '../core/pact/secrets';
import { describeConsequence, MAX_REQUESTS } from '../record/failed-test';
import { printableLines } from '../support/text';

export interface FailedStub {
  provider: string;
  baseUrl: string;
  /** Each is an explanation of one request, in lines. */
  faults: string[][];
  /** What the test threw. */
  consequence?: string;
  isStopped: boolean;
}

export function describeFailedStub({ provider, baseUrl, faults, consequence, isStopped }: FailedStub): string {
  const secrets = new Secrets();
  const lines = [
    `The stub of ${provider} at ${baseUrl} met requests outside the contract.`,
    ...faults.slice(0, MAX_REQUESTS).flatMap((fault) => ['', ...fault]),
    ...(faults.length > MAX_REQUESTS ? ['', `There were ${faults.length - MAX_REQUESTS} more.`] : []),
    ...(consequence === undefined ? [] : ['', `The test then threw: ${describeConsequence(consequence, secrets)}`]),
    ...(isStopped
      ? []
      : ['', 'The stub had not been stopped. Await its stop() after each test, to see which one fails.']),
  ];
  return printableLines(lines.map((line) => secrets.hideIn(line)));
}
