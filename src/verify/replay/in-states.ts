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
import { TIMED_OUT, runUserCode } from '../provider/user-code';

/** One provider with its states. It replays one interaction at a time, so that states never overlap. */
export interface ProviderInstance {
  /** Undefined if it has only messages. */
  provider: Provider | undefined;
  producers: Producers;
  states: StateDriver | undefined;
}

export interface ReplayContext {
  settings: Settings;
  secrets: Secrets;
}

/** What is learnt while one interaction is replayed. */
export interface Replay {
  request?: string;
  /** Set once the provider's answer is judged. */
  findings?: MismatchReport;
  notices: string[];
  /** In the order in which they happened, except that a time-out comes first, because it stops the run. */
  errors: unknown[];
}

export function infoOf({ description, states }: Interaction): InteractionInfo {
  return { description, states: states.map(({ name }) => name) };
}

/** The states' parameters, and what their set-ups returned, which wins where the names are the same. */
export function valuesFor({ states }: Interaction, returned: StateValues): StateValues {
  return new Map([...states.flatMap(({ params }) => Object.entries(params)), ...returned]);
}

/** For the rules that name nothing in the example, and so have no effect. */
export function idleRuleNotices({ description }: Interaction, idle: readonly IdleRule[]): string[] {
  const paths = idle.map(({ part, path }) => showPath(path, part === 'body' ? '$' : part));
  if (paths.length === 0) return [];
  const rules = paths.length === 1 ? 'a rule that names' : 'rules that name';
  return [
    `"${description}" has ${rules} nothing in its example, so nothing has to be sent there: ${listUpTo(5, paths)}. Correct the consumer's test.`,
  ];
}

/** The states' values for the expected response. Where one is missing, the pact's example stays, with a notice. */
export function responseSources(
  { description }: Interaction,
  states: StateValues | undefined,
  { notices }: Replay,
): Sources {
  return { states, onUnused: (cause) => notices.push(`"${description}": ${cause}`) };
}

/** The states' values for the request. A missing one is an error, or the request would ask for data that is not there. */
export function requestSources(
  interaction: Interaction,
  states: StateValues | undefined,
  replay: Replay,
  { ignoreMissingStates }: Settings,
): Sources {
  return { states, chance: realChance, ...(ignoreMissingStates && responseSources(interaction, states, replay)) };
}

/** Sets up the states, asks the provider, and tears down all that was begun, whatever happens. */
export async function inStates(
  interaction: Interaction,
  { states: driver }: ProviderInstance,
  { settings, secrets }: ReplayContext,
  ask: (replay: Replay, returned: StateValues) => Promise<void>,
): Promise<Replay> {
  const info = infoOf(interaction);
  const run = <T>(what: string, code: ErrorCode, work: () => T): Promise<Awaited<T>> =>
    runUserCode(what, code, settings.stateTimeout, work);
  const { beforeEach, afterEach } = settings;
  const replay: Replay = { errors: [], notices: [] };
  const cleanUps: (() => Promise<unknown>)[] = [];

  try {
    if (afterEach) cleanUps.push(() => run('The afterEach hook', 'hook-failed', () => afterEach(info)));
    if (beforeEach) await run('The beforeEach hook', 'hook-failed', () => beforeEach(info));

    if (interaction.states.length === 0 && driver?.reset) {
      const refusal = await run('The set-up for no state', 'setup-failed', () => driver.reset?.());
      if (refusal !== undefined) replay.notices.push(refusal);
    }
    const returned = new Map<string, unknown>();
    for (const state of driver ? interaction.states : []) {
      if (!driver?.knows(state.name)) {
        replay.notices.push(`The state "${state.name}" has no handler and was not set up, which was allowed.`);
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
    await ask(replay, returned);
  } catch (error) {
    replay.errors.push(error);
  }
  for (const cleanUp of cleanUps.reverse()) await cleanUp().catch((error: unknown) => replay.errors.push(error));
  replay.errors.sort((a, b) => Number(codeOf(b) === TIMED_OUT) - Number(codeOf(a) === TIMED_OUT));
  return replay;
}
