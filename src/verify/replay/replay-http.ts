import { generatedRequest, generatedResponse } from '../../core/generate';
import { cut } from '../../core/match/mismatch';
import { matchResponse, responseTree } from '../../core/match/response';
import { guessType } from '../../core/pact/body';
import {
  headerValues,
  targetOf,
  type ActualResponse,
  type HttpInteraction,
  type HttpRequest,
} from '../../core/pact/model';
import { type Secrets } from '../../core/pact/secrets';
import type { Layer } from '../../core/schema/layer';
import { codedError } from '../../support/errors';
import { FRAMING_HEADERS } from '../../support/http-syntax';
import { isObject } from '../../support/json';
import { isSecretName } from '../../support/secret-names';
import type { OutgoingRequest, Settings } from '../options';
import type { Provider } from '../provider/provider';
import { runUserCode } from '../provider/user-code';
import {
  idleRuleNotices,
  infoOf,
  inStates,
  requestSources,
  responseSources,
  valuesFor,
  type ProviderInstance,
  type Replay,
  type ReplayContext,
} from './in-states';

/** Sends the request between the set-up and the teardown of its states. */
export async function replayHttp(
  interaction: HttpInteraction,
  layer: Layer | undefined,
  instance: ProviderInstance,
  context: ReplayContext,
): Promise<Replay> {
  const { settings, secrets } = context;
  const { beforeRequest, stateTimeout } = settings;
  const { provider } = instance;
  if (provider === undefined) {
    throw codedError(
      'missing-provider',
      'It is an HTTP interaction, and there is nowhere to send it. Give --provider-base-url (providerBaseUrl) or app.',
    );
  }
  const origin = { checks: layer?.response, recordedAs: interaction.recordedAs };
  // Before any state is set up, so that a rule that cannot be used costs the provider nothing.
  const written = responseTree(interaction.response, origin);

  return inStates(interaction, instance, context, async (replay, returned) => {
    // With states waived nothing returns a value, so the pact's examples are sent.
    const states = instance.states && valuesFor(interaction, returned);
    const sources = requestSources(interaction, states, replay, settings);
    const request = generatedRequest(interaction.request, sources, layer?.path !== undefined);
    const outgoing = toOutgoing({ ...request, path: withinBaseUrl(request.path) }, settings);
    replay.notices.push(
      ...idleRuleNotices(interaction, written.idleRules),
      ...hostNotices(request, provider, settings),
    );
    if (beforeRequest)
      await changeRequest(outgoing, secrets, () =>
        runUserCode('The beforeRequest hook', 'hook-failed', stateTimeout, () =>
          beforeRequest(outgoing, infoOf(interaction)),
        ),
      );
    const send = (final: OutgoingRequest): Promise<ActualResponse> => {
      // A header that the relay has set is taken for a credential, as one of the hook's is.
      const isNew = (name: string, value: unknown): boolean => String(outgoing.headers[name]) !== String(value);
      for (const [name, value] of Object.entries(final.headers)) {
        const texts = [value].flat().map(String);
        if (isNew(name, value)) texts.forEach((text) => secrets.add(text));
        else if (isSecretName(name)) texts.forEach((text) => secrets.addExample(text));
      }
      replay.request = `${final.method} ${final.path}`;
      return provider.send(final);
    };
    const response = await (settings.relay ? settings.relay(outgoing, send) : send(outgoing));
    const expected = generatedResponse(interaction.response, responseSources(interaction, states, replay));
    const isAsWritten =
      expected.headers === interaction.response.headers &&
      expected.body === interaction.response.body &&
      expected.status === interaction.response.status;
    replay.findings = matchResponse(isAsWritten ? written : responseTree(expected, origin), response);
  });
}

/** The request carries the provider's credentials, so a pact may not lead it anywhere but below the base URL. */
function withinBaseUrl(path: string): string {
  // Servers and gateways differ in what they decode, and how often.
  const plain = path.replace(/%(?:25)*(2e|2f|5c|3b)/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const isAbsolute = /^\/?[a-z][a-z\d+.-]*:\/\//i.test(path);
  if (!isAbsolute && !/(^|[/\\])\.\.($|[/\\;])/.test(plain)) return path.replace(/^\/?/, '/');
  const cause = isAbsolute ? 'is a whole URL' : 'has a ".." segment';
  throw codedError(
    'unsafe-request',
    `Its path ${cut(path)} ${cause}, which could lead outside the provider's base URL, so it was not sent. Correct the consumer's test.`,
  );
}

function hostNotices({ headers }: HttpRequest, provider: Provider, { headers: custom = {} }: Settings): string[] {
  const host = headerValues(headers, 'host')?.join(', ');
  if (
    host === undefined ||
    host.toLowerCase() === provider.host ||
    Object.keys(custom).some((name) => /^host$/i.test(name))
  )
    return [];
  return [
    `A pact sends "Host: ${cut(host)}", which is not the provider's. A gateway may pass such a request, with its credentials, to another service. Set --header Host=… (headers) to overrule it.`,
  ];
}

/** Whatever header the hook sets is taken for a credential, since that is what the hook is for. */
async function changeRequest(request: OutgoingRequest, secrets: Secrets, hook: () => Promise<unknown>): Promise<void> {
  const before = new Set(Object.values(request.headers).flat());
  const returned = await hook();
  if (isObject(returned) && returned !== (request as unknown) && 'headers' in returned)
    Object.assign(request, returned);
  if (!isObject(request.headers) || typeof request.path !== 'string') {
    throw codedError('hook-failed', 'The beforeRequest hook left a request with no headers or no path.');
  }
  request.headers = withLowerCaseNames(request.headers);
  for (const value of Object.values(request.headers).flat()) if (!before.has(value)) secrets.add(String(value));
}

function withLowerCaseNames<T>(headers: Record<string, T>): Record<string, T> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}

function toOutgoing(request: HttpRequest, { headers: custom = {} }: Settings): OutgoingRequest {
  const body = request.body?.bytes.length ? request.body : undefined;
  const fromPact = Object.entries(withLowerCaseNames(request.headers)).filter(
    ([name]) => !FRAMING_HEADERS.includes(name),
  );
  return {
    method: request.method,
    path: targetOf(request),
    headers: {
      ...(body && { 'content-type': body.contentType ?? guessType(body) }),
      ...Object.fromEntries(fromPact.map(([name, values]) => [name, values.join(name === 'cookie' ? '; ' : ', ')])),
      ...withLowerCaseNames(custom),
    },
    body: body && Buffer.from(body.bytes),
  };
}
