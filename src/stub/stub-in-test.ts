/** A stub inside a test, which a request outside the contract fails. */
import { Secrets } from '../core/pact/secrets';
import { CallSite, pointingAtCaller } from '../record/call-site';
import { describeConsequence, describeUnfinished, MAX_REQUESTS } from '../record/failed-test';
import type { OpenTransport } from '../record/mock/transport';
import { ContractError } from '../record/run-test';
import { printableLines } from '../support/text';
import { invalidStub, PactAnswers } from './answers';
import { BaseUrl } from './base-url';
import { auditIfForgotten } from './forgotten-stubs';

export interface PactStub {
  /** Replaces the states, for the requests from now on. */
  useStates(...states: string[]): void;
  /** Takes the stub away. Rejects if any request was outside the contract, but only the first time. */
  stop(): Promise<void>;
}

/** What brings the client's requests to the stub. */
export interface StubTransport {
  /** Waits for the verdicts on what has been sent, and stays open. */
  catchUp(hasSeenEnough: () => boolean): Promise<void>;
  /** Gives the requests whose body did not arrive. */
  close(hasSeenEnough: () => boolean): Promise<string[]>;
  /** Explanations of the requests that went unchecked since this was last called. */
  takeEscapes(): string[];
}

export interface StubInTest {
  stub: PactStub;
  /** Like `stop`, with what the test threw. */
  finish: (consequence?: string) => Promise<void>;
  /** Rejects for what was outside the contract so far, and leaves the stub on. */
  check(): Promise<void>;
  /** The error for what has been outside the contract since it was last taken. */
  takeFailure(): Error | undefined;
}

/** A client that polls would keep a stub busy for ever. */
const MAX_ROUNDS_AFTER_STOP = 20;

function limitRounds(): () => boolean {
  let rounds = 0;
  return () => (rounds += 1) > MAX_ROUNDS_AFTER_STOP;
}

export function watchStub(answers: PactAnswers, transport: StubTransport, site: CallSite): StubInTest {
  function takeFailure(isStopped = false, unfinished: string[] = [], consequence?: string): Error | undefined {
    const escapes = transport.takeEscapes().map((escape) => escape.split('\n'));
    const misses = [...answers.misses.splice(0), ...escapes, ...unfinished.map(describeUnfinished)];
    if (misses.length === 0) return undefined;
    return site.claim(
      new ContractError(
        describeFailedStub({ provider: answers.provider, baseUrl: answers.base.href, misses, consequence, isStopped }),
      ),
    );
  }
  const markStopped = auditIfForgotten({ catchUp: () => transport.catchUp(limitRounds()), takeFailure });

  async function close(consequence?: string): Promise<void> {
    const failure = takeFailure(true, await transport.close(limitRounds()).finally(markStopped), consequence);
    if (failure !== undefined) throw failure;
  }
  let closing: Promise<void> | undefined;
  const finish: StubInTest['finish'] = async (consequence) => {
    if (closing === undefined) await (closing = close(consequence));
    else await Promise.allSettled([closing]);
  };

  const stub: PactStub = {
    useStates: function useStates(...names) {
      pointingAtCaller(useStates, () => {
        if (closing !== undefined) throw invalidStub('This stub has been stopped, so its states cannot change.');
        answers.useStates(names);
      });
    },
    stop: () => finish(),
  };
  async function check(): Promise<void> {
    await transport.catchUp(limitRounds());
    const failure = takeFailure(true);
    if (failure !== undefined) throw failure;
  }
  return { stub, finish, check, takeFailure: () => takeFailure(true) };
}

interface FailedStub {
  provider: string;
  baseUrl: string;
  /** Each is an explanation of one request, in lines. */
  misses: string[][];
  /** What the test threw. */
  consequence?: string;
  isStopped: boolean;
}

function describeFailedStub({ provider, baseUrl, misses, consequence, isStopped }: FailedStub): string {
  const secrets = new Secrets();
  const lines = [
    `The stub of ${provider} at ${baseUrl} met requests outside the contract.`,
    ...misses.slice(0, MAX_REQUESTS).flatMap((miss) => ['', ...miss]),
    ...(misses.length > MAX_REQUESTS ? ['', `There were ${misses.length - MAX_REQUESTS} more.`] : []),
    ...(consequence === undefined ? [] : ['', `The test then threw: ${describeConsequence(consequence, secrets)}`]),
    ...(isStopped
      ? []
      : ['', 'The stub had not been stopped. Await its stop() after each test, to see which one fails.']),
  ];
  return printableLines(lines.map((line) => secrets.hideIn(line)));
}

/** The same transport, as a contract test uses it. */
export function asOpenTransport(base: BaseUrl, transport: StubTransport): OpenTransport {
  return {
    url: base.href,
    port: base.port,
    close: async (hasSeenEnough) => ({
      unfinished: await transport.close(hasSeenEnough),
      escapes: transport.takeEscapes(),
    }),
  };
}
