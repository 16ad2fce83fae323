import type { ActualRequest, ActualResponse } from '../../core/pact/model';
import { CallSite, pointingAtCaller } from '../../record/call-site';
import { describeUnfinished } from '../../record/failed-test';
import { NOT_IN_CONTRACT } from '../../record/mock/judge';
import { ContractError } from '../../record/run-test';
import { describeFailedStub } from '../../stub/failed-stub';
import { describeMiss } from '../../stub/log';
import { messageOf } from '../../support/errors';
import { BaseUrl } from './base-url';
import { auditIfForgotten } from './forgotten-stubs';
import { Interception } from './interception';
import { checkStates, invalidStub, loadStub } from './load-stub';

export interface PactStubOptions {
  /** Pact files, folders or patterns. */
  pacts: readonly string[];
  /** Where the client sends its requests. The paths in the pacts start here. */
  baseUrl: string;
  /** The provider states whose interactions are served, beside those that have none. Default: any state. */
  states?: readonly string[];
  /** Needed when the pacts are for several. */
  provider?: string;
}

export interface PactStub {
  /** Replaces the states, for the requests from now on. */
  useStates(...states: string[]): void;
  /** Removes the stub's interceptor. Rejects if any request was outside the contract, but only the first time. */
  stop(): Promise<void>;
}

/** Answers the requests to a base URL from pacts, until it is stopped. */
export function stubFromPact(options: PactStubOptions): PactStub {
  return pointingAtCaller(stubFromPact, () => start(options, new CallSite(stubFromPact), false).stub);
}

/** Runs a test with a stub, and fails it if any request was outside the contract. */
export async function withPactStub<T>(options: PactStubOptions, test: (stub: PactStub) => T | Promise<T>): Promise<T> {
  const { stub, finish } = pointingAtCaller(withPactStub, () => start(options, new CallSite(withPactStub), true));
  const [outcome] = await Promise.allSettled([(async () => test(stub))()]);
  await finish(outcome.status === 'rejected' ? messageOf(outcome.reason) : undefined);
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}

/** A client that polls would keep a stub busy for ever. */
const MAX_ROUNDS_AFTER_STOP = 20;

function limitRounds(): () => boolean {
  let rounds = 0;
  return () => (rounds += 1) > MAX_ROUNDS_AFTER_STOP;
}

interface Started {
  stub: PactStub;
  finish: (consequence?: string) => Promise<void>;
}

function start(options: PactStubOptions, site: CallSite, isAroundTest: boolean): Started {
  const { pacts, baseUrl, states: firstStates = [], provider: wanted, ...others } = { ...options };
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    throw invalidStub(`A stub takes pacts, baseUrl, states and provider, but not "${unknown}".`);
  const base = new BaseUrl(baseUrl);
  const { stub: chooser, provider } = loadStub(pacts, wanted);
  let states = checkStates(firstStates, chooser, provider);
  const misses: string[][] = [];

  function answer(request: ActualRequest, statesThen: string[]): ActualResponse {
    const choice = chooser.choose(request, statesThen);
    if (choice.kind === 'match') return choice.response(base.href);
    misses.push(describeMiss(request, statesThen, choice));
    return NOT_IN_CONTRACT;
  }

  const interception = new Interception({
    base,
    holder: `the stub from ${site.location}`,
    isAroundTest,
    accept: (request) => answer.bind(undefined, request, states),
  });

  function takeFailure(isStopped: boolean, unfinished: string[] = [], consequence?: string): Error | undefined {
    const escapes = interception.takeEscapes().map((escape) => escape.split('\n'));
    const faults = [...misses.splice(0), ...escapes, ...unfinished.map(describeUnfinished)];
    if (faults.length === 0) return undefined;
    const failure = { provider, baseUrl: base.href, faults, consequence, isStopped };
    return site.claim(new ContractError(describeFailedStub(failure)));
  }
  const endAudit = auditIfForgotten({
    catchUp: () => interception.catchUp(limitRounds()),
    takeFailure: () => takeFailure(false),
  });

  async function close(consequence?: string): Promise<void> {
    const unfinished = await interception.close(limitRounds()).finally(endAudit);
    const failure = takeFailure(true, unfinished, consequence);
    if (failure !== undefined) throw failure;
  }
  let closing: Promise<void> | undefined;
  const finish: Started['finish'] = async (consequence) => {
    if (closing === undefined) await (closing = close(consequence));
    else await Promise.allSettled([closing]);
  };

  const stub: PactStub = {
    useStates: function useStates(...names) {
      pointingAtCaller(useStates, () => {
        if (closing !== undefined) throw invalidStub('This stub has been stopped, so its states cannot change.');
        states = checkStates(names, chooser, provider);
      });
    },
    stop: () => finish(),
  };
  return { stub, finish };
}
