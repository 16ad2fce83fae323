import { guessType } from '../../core/pact/body';
import { targetOf, type HttpInteraction, type HttpRequest } from '../../core/pact/model';
import { isSecretName, type Secrets } from '../../core/pact/secrets';
import type { Layer } from '../../core/schema/layer';
import { codedError } from '../../support/errors';
import { FRAMING_HEADERS } from '../../support/http-syntax';
import { isObject } from '../../support/json';
import { judgeResponse } from '../judge/judge-response';
import type { OutgoingRequest, Settings } from '../options';
import { runUserCode } from '../provider/user-code';
import { runGenerators } from './generate';
import { infoOf, inStates, valuesFor, type Exchange, type Lane, type Surroundings } from './in-states';
import { injectStateValues } from './inject';

/** Sends the request between the set-up and the teardown of its states. */
export async function replay(
  interaction: HttpInteraction,
  layer: Layer | undefined,
  lane: Lane,
  around: Surroundings,
): Promise<Exchange> {
  const { settings, engine, secrets } = around;
  const { beforeRequest, stateTimeout } = settings;
  const { provider } = lane;
  if (provider === undefined) {
    throw codedError(
      'missing-provider',
      'It is an HTTP interaction, and there is nowhere to send it. Give --provider-base-url (providerBaseUrl) or app.',
    );
  }
  const template = await runGenerators(interaction.request, engine);

  return inStates(interaction, lane, around, async (exchange, returned) => {
    // With states waived nothing returns a value, so the pact's examples are sent.
    const outgoing = toOutgoing(
      lane.states ? injectStateValues(template, valuesFor(interaction, returned), layer?.path !== undefined) : template,
      settings,
    );
    if (beforeRequest)
      await changeRequest(outgoing, secrets, () =>
        runUserCode('The beforeRequest hook', 'hook-failed', stateTimeout, () =>
          beforeRequest(outgoing, infoOf(interaction)),
        ),
      );
    for (const [name, value] of Object.entries(outgoing.headers))
      if (isSecretName(name)) [value].flat().forEach((text) => secrets.add(String(text)));
    exchange.request = `${outgoing.method} ${outgoing.path}`;
    const response = await provider.send(outgoing);
    exchange.judge = () => judgeResponse(interaction.response, layer, response, engine);
  });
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
