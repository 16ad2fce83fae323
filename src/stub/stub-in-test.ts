/** A stub inside a test, which a request outside the contract fails. */
import { CallSite, pointingAtCaller } from '../record/call-site';
import { describeUnfinished } from '../record/failed-test';
import { ContractError } from '../record/run-test';
import { invalidStub, PactAnswers } from './answers';
import { describeFailedStub } from './failed-stub';
import { auditIfForgotten } from './forgotten-stubs';

export interface PactStub {
  /** Replaces the states, for the requests from now on. */
  useStates(...states: string[]): void;
  /** Takes the stub away. Rejects if any request was outside the contract, but only the first time. */
  stop(): Promise<void>;
}

/** What brings the client's requests to the stub. */
export interface Carrier {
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
  finish(consequence?: string): Promise<void>;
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

export function watchStub(answers: PactAnswers, carrier: Carrier, site: CallSite): StubInTest {
  function takeFailure(isStopped = false, unfinished: string[] = [], consequence?: string): Error | undefined {
    const escapes = carrier.takeEscapes().map((escape) => escape.split('\n'));
    const faults = [...answers.misses.splice(0), ...escapes, ...unfinished.map(describeUnfinished)];
    if (faults.length === 0) return undefined;
    return site.claim(
      new ContractError(
        describeFailedStub({ provider: answers.provider, baseUrl: answers.base.href, faults, consequence, isStopped }),
      ),
    );
  }
  const endAudit = auditIfForgotten({ catchUp: () => carrier.catchUp(limitRounds()), takeFailure });

  async function close(consequence?: string): Promise<void> {
    const failure = takeFailure(true, await carrier.close(limitRounds()).finally(endAudit), consequence);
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
    await carrier.catchUp(limitRounds());
    const failure = takeFailure(true);
    if (failure !== undefined) throw failure;
  }
  return { stub, finish, check, takeFailure: () => takeFailure(true) };
}
