import type { ResponseJudge } from '../engine/response-judge';
import { codeOf, HandfastError } from '../errors';
import { bodyKind } from '../pact/body';
import { isObject } from '../pact/json';
import { targetOf, type ActualResponse, type HttpInteraction, type HttpRequest } from '../pact/model';
import { isSecretName, type Secrets } from '../report/secrets';
import type { Layer } from '../schema/layer';
import { runGenerators } from './generate';
import { injectStateValues } from './inject';
import type { InteractionInfo, OutgoingRequest, Settings } from './options';
import type { Provider } from './provider';
import type { StateDriver } from './states';
import { HUNG, runUserCode } from './user-code';

/** One provider with its states. It replays one interaction at a time, so that states never overlap. */
export interface Lane {
  provider: Provider;
  states: StateDriver | undefined;
}

export interface Surroundings {
  settings: Settings;
  engine: ResponseJudge;
  secrets: Secrets;
}

export interface Exchange {
  request?: string;
  response?: ActualResponse;
  /** What went wrong, in order. A hang comes first. */
  failures: unknown[];
}

/** Sets up the states, sends the request, and tears down all that was begun, whatever happens. */
export async function replay(
  interaction: HttpInteraction,
  layer: Layer | undefined,
  lane: Lane,
  around: Surroundings,
): Promise<Exchange> {
  const { settings, engine, secrets } = around;
  const info: InteractionInfo = {
    description: interaction.description,
    states: interaction.states.map(({ name }) => name),
  };
  const run = <T>(what: string, code: string, work: () => T): Promise<Awaited<T>> =>
    runUserCode(what, code, settings.stateTimeout, work);
  const { beforeEach, afterEach, beforeRequest } = settings;
  const { states: driver } = lane;
  const exchange: Exchange = { failures: [] };
  const cleanUps: (() => Promise<unknown>)[] = [];

  try {
    const template = await runGenerators(interaction.request, engine);
    if (afterEach) cleanUps.push(() => run('The afterEach hook', 'hook-failed', () => afterEach(info)));
    if (beforeEach) await run('The beforeEach hook', 'hook-failed', () => beforeEach(info));

    const values = new Map<string, unknown>(interaction.states.flatMap(({ params }) => Object.entries(params)));
    for (const state of driver ? interaction.states : []) {
      cleanUps.push(() =>
        run(`The teardown of the state "${state.name}"`, 'teardown-failed', () => driver?.change('teardown', state)),
      );
      const returned = await run(`The set-up of the state "${state.name}"`, 'setup-failed', () =>
        driver?.change('setup', state),
      );
      for (const [name, value] of isObject(returned) ? Object.entries(returned) : []) values.set(name, value);
    }
    for (const [name, value] of values) if (isSecretName(name) && typeof value === 'string') secrets.add(value);

    // With states waived nothing returns a value, so the pact's examples are sent.
    const outgoing = toOutgoing(
      driver ? injectStateValues(template, values, layer?.path !== undefined) : template,
      settings,
    );
    if (beforeRequest)
      await changeRequest(outgoing, secrets, () =>
        run('The beforeRequest hook', 'hook-failed', () => beforeRequest(outgoing, info)),
      );
    for (const [name, value] of Object.entries(outgoing.headers))
      if (isSecretName(name)) [value].flat().forEach((text) => secrets.add(String(text)));
    exchange.request = `${outgoing.method} ${outgoing.path}`;
    exchange.response = await lane.provider.send(outgoing);
  } catch (error) {
    exchange.failures.push(error);
  }
  for (const cleanUp of cleanUps.reverse()) await cleanUp().catch((error: unknown) => exchange.failures.push(error));
  exchange.failures.sort((a, b) => Number(codeOf(b) === HUNG) - Number(codeOf(a) === HUNG));
  return exchange;
}

/** Whatever header the hook sets is taken for a credential, since that is what the hook is for. */
async function changeRequest(request: OutgoingRequest, secrets: Secrets, hook: () => Promise<unknown>): Promise<void> {
  const before = new Set(Object.values(request.headers).flat());
  const returned = await hook();
  if (isObject(returned) && returned !== (request as unknown) && 'headers' in returned)
    Object.assign(request, returned);
  if (!isObject(request.headers) || typeof request.path !== 'string') {
    throw new HandfastError('hook-failed', 'The beforeRequest hook left a request with no headers or no path.');
  }
  request.headers = withLowerCaseNames(request.headers);
  for (const value of Object.values(request.headers).flat()) if (!before.has(value)) secrets.add(String(value));
}

function withLowerCaseNames<T>(headers: Record<string, T>): Record<string, T> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}

/** These describe one sending of the request, not the request. */
const FRAMING = ['content-length', 'transfer-encoding', 'connection'];

function toOutgoing(request: HttpRequest, { headers: custom = {} }: Settings): OutgoingRequest {
  const body = request.body?.bytes.length ? request.body : undefined;
  const fromPact = Object.entries(withLowerCaseNames(request.headers)).filter(([name]) => !FRAMING.includes(name));
  return {
    method: request.method,
    path: targetOf(request),
    headers: {
      ...(body && { 'content-type': body.contentType ?? guessType(request) }),
      ...Object.fromEntries(fromPact.map(([name, values]) => [name, values.join(name === 'cookie' ? '; ' : ', ')])),
      ...withLowerCaseNames(custom),
    },
    body: body && Buffer.from(body.bytes),
  };
}

/** For a string body in an old pact that names no type. */
function guessType(request: HttpRequest): string {
  if (
    bodyKind({ ...request, headers: { 'content-type': ['application/json'] } }) === 'json' &&
    /^\s*[[{]/.test(String(request.body?.bytes))
  ) {
    return 'application/json';
  }
  return /^\s*</.test(String(request.body?.bytes)) ? 'application/xml' : 'text/plain';
}
