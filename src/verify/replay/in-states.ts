import type { Sources } from '../../core/generate';
import type { StateValues } from '../../core/generate/state-values';
import type { MismatchReport } from '../../core/match/mismatch';
import { showPath } from '../../core/match/mismatch';
import type { IdleRule } from '../../core/match/tree';
import type { Interaction } from '../../core/pact/model';
import { type Secrets } from '../../core/pact/secrets';
import { realChance } from '../../support/chance';
import type { ErrorCode } from '../../support/error-codes';
import { codeOf } from '../../support/errors';
import { isObject } from '../../support/json';
import { isSecretName } from '../../support/secret-names';
import { listUpTo } from '../../support/text';
import type { InteractionInfo, Settings } from '../options';
import type { Producers } from '../provider/producers';
import type { Provider } from '../provider/provider';
import type { StateDriver } from '../provider/states';
import { HUNG, runUserCode } from '../provider/user-code';

/** One provider with its states. It replays one interaction at a time, so that states never overlap. */
export interface Lane {
  /** Undefined if it has only messages. */
  provider: Provider | undefined;
  producers: Producers;
  states: StateDriver | undefined;
}

export interface Surroundings {
  settings: Settings;
  secrets: Secrets;
}

export interface Exchange {
  request?: string;
  /** Set once the provider's answer is judged. */
  findings?: MismatchReport;
  notices: string[];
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

/** For the rules that name nothing in the example, and so have no effect. */
export function idleRuleNotices({ description }: Interaction, idle: readonly IdleRule[]): string[] {
  const places = idle.map(({ part, path }) => showPath(path, part === 'body' ? '$' : part));
  if (places.length === 0) return [];
  const rules = places.length === 1 ? 'a rule that names' : 'rules that name';
  return [
    `"${description}" has ${rules} nothing in its example, so nothing has to be sent there: ${listUpTo(5, places)}. Correct the consumer's test.`,
  ];
}

/** What states put into an answer. One that is missing leaves the pact's example, since many pacts only say "like". */
export function forAnswer(
  { description }: Interaction,
  states: StateValues | undefined,
  { notices }: Exchange,
): Sources {
  return { states, onUnused: (cause) => notices.push(`"${description}": ${cause}`) };
}

/** A value that is missing is an error here, since the provider would be asked about data that it does not have. */
export function forRequest(
  interaction: Interaction,
  states: StateValues | undefined,
  exchange: Exchange,
  { ignoreMissingStates }: Settings,
): Sources {
  return { states, chance: realChance, ...(ignoreMissingStates && forAnswer(interaction, states, exchange)) };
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
  const exchange: Exchange = { failures: [], notices: [] };
  const cleanUps: (() => Promise<unknown>)[] = [];

  try {
    if (afterEach) cleanUps.push(() => run('The afterEach hook', 'hook-failed', () => afterEach(info)));
    if (beforeEach) await run('The beforeEach hook', 'hook-failed', () => beforeEach(info));

    if (interaction.states.length === 0 && driver?.reset) {
      const refusal = await run('The set-up for no state', 'setup-failed', () => driver.reset?.());
      if (refusal !== undefined) exchange.notices.push(refusal);
    }
    const returned = new Map<string, unknown>();
    for (const state of driver ? interaction.states : []) {
      if (!driver?.knows(state.name)) {
        exchange.notices.push(`The state "${state.name}" has no handler and was not set up, which was allowed.`);
        continue;
      }
      cleanUps.push(() =>
        run(`The teardown of the state "${state.name}"`, 'teardown-failed', () => driver.change('teardown', state)),
      );
      const given = await run(`The set-up of the state "${state.name}"`, 'setup-failed', () =>
        driver.change('setup', state),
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
