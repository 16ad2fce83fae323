import { jsonOf } from '../../core/pact/body';
import type { ActualResponse, ProviderState } from '../../core/pact/model';
import { hooksOf, type StateHandlers } from '../../core/states/catalogue';
import { codedError, HandfastError } from '../../support/errors';
import { isSuccess } from '../../support/http-syntax';
import { ExactNumber, isObject, mapValues, stringifyJson, type Json } from '../../support/json';
import { suggestion } from '../../support/nearest-name';
import type { ProviderOptions, Settings } from '../options';
import type { Entry } from '../plan';
import { toReportedError } from '../report/interaction-result';
import type { Sender } from './send';

export type StateAction = 'setup' | 'teardown';

/** A way to put one provider into states. */
export interface StateDriver {
  knows(name: string): boolean;
  /** The error for states that it does not know. */
  refuse(names: readonly string[]): HandfastError;
  /** A set-up may resolve to values for the request. */
  change(action: StateAction, state: ProviderState): unknown;
  /** Before an interaction with no state, so that the provider can clear its data. It may resolve to a notice. */
  reset?(): Promise<string | undefined>;
}

/** Undefined if states are to be ignored. */
export function stateDriverFor(options: ProviderOptions, sender: Sender, settings: Settings): StateDriver | undefined {
  if (settings.ignoreStates) return undefined;
  if (options.states !== undefined) return byHandlers(options.states);
  return options.providerStatesSetupUrl === undefined
    ? NO_STATE_DRIVER
    : byUrl(new URL(options.providerStatesSetupUrl), sender, { ...settings, ...options });
}

/** A pending pact may need a state that the provider has not written yet. That fails only its interactions. */
export function checkStates(entries: readonly Entry[], driver: StateDriver): void {
  const missingOf = ({ interaction, job }: Entry): string[] =>
    job && interaction.kind !== 'unsupported'
      ? interaction.states.map(({ name }) => name).filter((name) => !driver.knows(name))
      : [];
  const needed = [...new Set(entries.filter(({ isPending }) => !isPending).flatMap(missingOf))];
  const stopping = needed.length > 0 ? driver.refuse(needed) : undefined;
  for (const entry of entries) {
    const missing = missingOf(entry);
    if (entry.job === undefined || missing.length === 0) continue;
    const error = stopping && !entry.isPending ? stopping : driver.refuse(missing);
    entry.job.result = { mismatches: [], error: toReportedError(error) };
  }
  if (stopping) throw stopping;
}

const NO_STATE_DRIVER: StateDriver = {
  knows: () => false,
  refuse: (names) =>
    codedError(
      'no-way-to-set-states',
      [
        'The pacts need these provider states, but there is no way to set them up. Give --states (states) or ' +
          '--provider-states-setup-url, or waive them with --ignore-states.',
        ...names.map((name) => `"${name}"`),
      ].join('\n  '),
    ),
  change: () => undefined,
};

function byHandlers(handlers: StateHandlers): StateDriver {
  if (isObject(handlers.definitions) && typeof handlers.implement === 'function') {
    throw codedError('invalid-states', 'The states are a catalogue with no handlers. Pass catalogue.implement({ … }).');
  }
  const hooks = new Map(Object.entries(handlers).map(([name, handler]) => [name, hooksOf(name, handler)]));
  return {
    knows: (name) => hooks.has(name),
    refuse: (names) =>
      codedError(
        'missing-state-handler',
        [
          'These provider states have no handler.',
          ...names.map((name) => `"${name}".${suggestion(name, [...hooks.keys()])}`),
        ].join('\n  '),
      ),
    change: (action, { name, params }) => hooks.get(name)?.[action](forHandler(params)),
    ...(hooks.has('') && { reset: async () => void (await hooks.get('')?.setup({})) }),
  };
}

/** A fresh copy, in which an integer that a number cannot hold is a bigint. */
export function forHandler(value: Json): unknown {
  if (value instanceof ExactNumber) {
    const number = Number(value.text);
    return /^-?\d+$/.test(value.text) && !Number.isSafeInteger(number) ? BigInt(value.text) : number;
  }
  if (Array.isArray(value)) return value.map(forHandler);
  return isObject(value) ? mapValues(value, forHandler) : value;
}

function byUrl(url: URL, sender: Sender, { headers = {}, stateTimeout, providerBaseUrl }: Settings): StateDriver {
  // Custom headers are the provider's credentials, so they go to no other host.
  const isProviders = providerBaseUrl !== undefined && new URL(providerBaseUrl).origin === url.origin;
  const where = `${url.origin}${url.pathname}`;
  const post = (action: StateAction, { name, params }: ProviderState): Promise<ActualResponse> => {
    const request = {
      method: 'POST',
      path: url.pathname + url.search,
      headers: { ...(isProviders && headers), 'content-type': 'application/json' },
      body: Buffer.from(stringifyJson({ state: name, params, action })),
    };
    // Longer than the limit of `runUserCode`, so that a slow answer is reported as a time-out of the state.
    return sender.send(url, request, Math.min(stateTimeout + 1000, 2 ** 31 - 1)).catch((error: Error) => {
      throw new Error(`the states URL ${where} cannot be reached: ${error.message}`, { cause: error });
    });
  };
  return {
    ...NO_STATE_DRIVER,
    knows: () => true,
    async change(action, state) {
      const { status, body } = await post(action, state);
      if (!isSuccess(status)) throw new Error(`the states URL ${where} answered ${status}`);
      return jsonOf(body);
    },
    // Many handlers know only states that have a name, and no interaction needs this one.
    async reset() {
      const { status } = await post('setup', { name: '', params: {} });
      return isSuccess(status)
        ? undefined
        : `The states URL answered ${status} to the empty state, so interactions with no state ran on the data that was there.`;
    },
  };
}
