import type { Mismatch } from '../../core/match/mismatch';
import type { Interaction } from '../../core/pact/model';
import { isSecretName, type Secrets } from '../../core/pact/secrets';
import type { ResponseJudge } from '../../engine/responses/response-judge';
import type { ErrorCode } from '../../support/error-codes';
import { codeOf } from '../../support/errors';
import { isObject } from '../../support/json';
import type { InteractionInfo, Settings } from '../options';
import type { Producers } from '../provider/producers';
import type { Provider } from '../provider/provider';
import type { StateDriver } from '../provider/states';
import { HUNG, runUserCode } from '../provider/user-code';
import type { StateValues } from './inject';

/** One provider with its states. It replays one interaction at a time, so that states never overlap. */
export interface Lane {
  /** Undefined if it has only messages. */
  provider: Provider | undefined;
  producers: Producers;
  states: StateDriver | undefined;
}

export interface Surroundings {
  settings: Settings;
  engine: ResponseJudge;
  secrets: Secrets;
}

export interface Exchange {
  request?: string;
  /** Set once the provider has answered. */
  judge?: () => Promise<Mismatch[]>;
  /** What went wrong, in order. A hang comes first. */
  failures: unknown[];
}

export function infoOf({ description, states }: Interaction): InteractionInfo {
  return { description, states: states.map(({ name }) => name) };
}

/** The states' parameters, and over them what their set-ups returned. */
export function valuesFor({ states }: Interaction, returned: StateValues): StateValues {
  return new Map([...states.flatMap(({ params }) => Object.entries(params)), ...returned]);
}

/** Sets up the states, asks the provider, and tears down all that was begun, whatever happens. */
export async function inStates(
  interaction: Interaction,
  { states: driver }: Lane,
  { settings, secrets }: Surroundings,
  ask: (exchange: Exchange, returned: StateValues) => Promise<void>,
): Promise<Exchange> {
  const info = infoOf(interaction);
  const run = <T>(what: string, code: ErrorCode, work: () => T): Promise<Awaited<T>> =>
    runUserCode(what, code, settings.stateTimeout, work);
  const { beforeEach, afterEach } = settings;
  const exchange: Exchange = { failures: [] };
  const cleanUps: (() => Promise<unknown>)[] = [];

  try {
    if (afterEach) cleanUps.push(() => run('The afterEach hook', 'hook-failed', () => afterEach(info)));
    if (beforeEach) await run('The beforeEach hook', 'hook-failed', () => beforeEach(info));

    const returned = new Map<string, unknown>();
    for (const state of driver ? interaction.states : []) {
      cleanUps.push(() =>
        run(`The teardown of the state "${state.name}"`, 'teardown-failed', () => driver?.change('teardown', state)),
      );
      const given = await run(`The set-up of the state "${state.name}"`, 'setup-failed', () =>
        driver?.change('setup', state),
      );
      for (const [name, value] of isObject(given) ? Object.entries(given) : []) returned.set(name, value);
    }
    for (const [name, value] of valuesFor(interaction, returned))
      if (isSecretName(name) && typeof value === 'string') secrets.add(value);
    await ask(exchange, returned);
  } catch (error) {
    exchange.failures.push(error);
  }
  for (const cleanUp of cleanUps.reverse()) await cleanUp().catch((error: unknown) => exchange.failures.push(error));
  exchange.failures.sort((a, b) => Number(codeOf(b) === HUNG) - Number(codeOf(a) === HUNG));
  return exchange;
}
