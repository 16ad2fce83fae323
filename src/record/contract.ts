/* eslint-disable @typescript-eslint/unbound-method -- methods are passed only to mark where a stack trace starts */
import { graphQLPartOf } from '../core/match/graphql';
import type { ProviderState } from '../core/pact/model';
import type { InputOf } from '../core/schema/input-type';
import type { StateCatalogue, StateDefinitions } from '../core/states/catalogue';
import { isObject } from '../support/json';
import { CallSite, pointingAtCaller } from './call-site';
import type { MockTransport } from './mock/transport';
import { checkDescription, checkParties, type Parties, type PlannedInteraction, type PlannedMessage } from './plan';
import { runMessageTest, type Received, type ReceivedMessage } from './run-message-test';
import { runTest, type MockProvider } from './run-test';
import {
  compileRequest,
  compileResponse,
  type CompiledRequest,
  type PathParams,
  type RequestTemplate,
  type ResponseTemplate,
  type TextFields,
} from './template/compile-http';
import { compileMessage, type MessageTemplate } from './template/compile-message';
import { checkInjectedValues, compileState } from './template/compile-states';
import { withoutErrors } from './template/documents';
import { misused } from './template/matchers';

export interface ContractOptions<D extends StateDefinitions> {
  consumer: string;
  provider: string;
  /** With a catalogue, `given` takes only its states. */
  states?: StateCatalogue<D>;
  /** How requests reach the mock, such as `throughNock(url)`. Default: a loopback server. */
  mock?: MockTransport;
}

type ParamsArgument<Definition> = Definition extends { params: infer S }
  ? Record<string, never> extends InputOf<S>
    ? [params?: InputOf<S>]
    : [params: InputOf<S>]
  : [];

type GivenArguments<D, Name extends keyof D> = string extends keyof D ? [params?: object] : ParamsArgument<D[Name]>;

export type Test<T> = (provider: MockProvider) => T | Promise<T>;

export interface Contract<D extends StateDefinitions = StateDefinitions> {
  /** Starts an interaction. Each step returns a new builder, so a half-built one can be shared. */
  interaction(description: string): InteractionStart<D>;
  /** Runs a test that must make each of these requests once. Equal requests are answered in this order. */
  run<T>(interactions: readonly RunnableInteraction[], test: Test<T>): Promise<T>;
}

export interface InteractionStart<D extends StateDefinitions = StateDefinitions> {
  given<Name extends keyof D & string>(state: Name, ...params: GivenArguments<D, Name>): InteractionStart<D>;
  request<Params extends PathParams<Params>, Query extends TextFields<Query>, Headers extends TextFields<Headers>>(
    request: RequestTemplate<Params, Query, Headers>,
  ): InteractionWithRequest;
  /** A message that the provider sends, such as an event or a webhook. */
  message<Contents, Metadata extends object = Record<string, never>>(
    message: MessageTemplate<Contents, Metadata>,
  ): RunnableMessage<Received<Contents>, Received<Metadata>>;
}

export interface RunnableMessage<Contents = unknown, Metadata = Record<string, unknown>> {
  /** Hands the example to the consumer's handler. The message is recorded unless the handler throws or rejects. */
  run<T>(handler: (message: ReceivedMessage<Contents, Metadata>) => T | Promise<T>): Promise<T>;
}

export interface InteractionWithRequest {
  response<Headers extends TextFields<Headers>>(response: ResponseTemplate<Headers>): RunnableInteraction;
}

export interface RunnableInteraction {
  /** The request must come exactly this often, as from a client that retries. Once is the default. */
  times(count: number): RunnableInteraction;
  /** The request may come again, as from a client that refetches. */
  atLeastOnce(): RunnableInteraction;
  /** Runs a test that must make this request, and no other. */
  run<T>(test: Test<T>): Promise<T>;
}

/** What one consumer expects of one provider. */
export function contract<D extends StateDefinitions = StateDefinitions>(options: ContractOptions<D>): Contract<D> {
  return pointingAtCaller(contract, () => {
    const { consumer, provider, states, mock, ...others } = options;
    const [unknown] = Object.keys(others);
    if (unknown !== undefined)
      throw misused(`contract() takes consumer, provider, states and mock, but not "${unknown}".`);
    if (states !== undefined && !isObject(states.definitions)) {
      throw misused('The states of a contract must be a catalogue from defineStates().');
    }
    if (mock !== undefined && typeof mock?.open !== 'function') {
      throw misused('The mock of a contract must be a transport, such as throughNock(url).');
    }
    return contractBetween(checkParties({ consumer, provider }), states?.definitions, mock);
  });
}

interface Draft extends Parties {
  definitions: StateDefinitions | undefined;
  mock: MockTransport | undefined;
  description: string;
  states: ProviderState[];
}

const plans = new WeakMap<RunnableInteraction, PlannedInteraction>();

function contractBetween<D extends StateDefinitions>(
  parties: Parties,
  definitions: D | undefined,
  mock: MockTransport | undefined,
): Contract<D> {
  const self: Contract<D> = {
    interaction: (description) =>
      pointingAtCaller(self.interaction, () =>
        start({ ...parties, definitions, mock, description: checkDescription(description), states: [] }),
      ),
    run: (interactions, test) => {
      const planned = pointingAtCaller(self.run, () => plansOf(interactions, parties));
      return runTest(planned, test, new CallSite(self.run), planned[0] ?? parties);
    },
  };
  return self;
}

function plansOf(interactions: readonly RunnableInteraction[], { consumer, provider }: Parties): PlannedInteraction[] {
  if (!(interactions.length > 0) || typeof interactions.map !== 'function') {
    throw misused('run() takes a list of interactions and then the test.');
  }
  return interactions.map((interaction, index) => {
    const plan = plans.get(interaction);
    if (plan === undefined) throw misused(`Interaction ${index + 1} of this run needs a request() and a response().`);
    if (plan.consumer !== consumer || plan.provider !== provider) {
      throw misused(
        `"${plan.description}" belongs to another contract. Give each provider a run() of its own, one inside the other.`,
      );
    }
    return plan;
  });
}

function start<D extends StateDefinitions>(draft: Draft): InteractionStart<D> {
  const self: InteractionStart<D> = {
    given: (name, ...[params]) =>
      pointingAtCaller(self.given, () =>
        start({ ...draft, states: [...draft.states, compileState(name, params, draft.definitions)] }),
      ),
    request: (template) =>
      pointingAtCaller(self.request, () => {
        const compiled = compileRequest(template);
        checkInjectedValues(compiled.request, draft.states, draft.definitions);
        return withRequest(draft, compiled);
      }),
    message: (template) =>
      pointingAtCaller(self.message, () => runnableMessage({ ...draft, message: compileMessage(template) })),
  };
  return self;
}

function withRequest({ definitions, ...draft }: Draft, expected: CompiledRequest): InteractionWithRequest {
  const self: InteractionWithRequest = {
    response: (template) =>
      pointingAtCaller(self.response, () => {
        const answer = compileResponse(template);
        return runnable({
          ...draft,
          expected,
          answer: graphQLPartOf(expected.checks) ? withoutErrors(answer) : answer,
        });
      }),
  };
  return self;
}

function runnable(plan: PlannedInteraction): RunnableInteraction {
  const self: RunnableInteraction = {
    times: (count) =>
      pointingAtCaller(self.times, () => {
        if (!Number.isSafeInteger(count) || count < 1) throw misused('times() takes a whole number from 1.');
        return runnable({ ...plan, times: { min: count, max: count } });
      }),
    atLeastOnce: () => runnable({ ...plan, times: { min: 1, max: Infinity } }),
    run: (test) => runTest([plan], test, new CallSite(self.run), plan),
  };
  plans.set(self, plan);
  return self;
}

function runnableMessage<Contents, Metadata>(plan: PlannedMessage): RunnableMessage<Contents, Metadata> {
  const self: RunnableMessage<Contents, Metadata> = {
    run: (handler) =>
      runMessageTest(
        plan,
        (message) => handler(message as ReceivedMessage<Contents, Metadata>),
        new CallSite(self.run),
      ),
  };
  return self;
}
