import { bodyKind, jsonOf, textOf } from '../../core/pact/body';
import {
  headerValues,
  type ActualResponse,
  type Body,
  type Message,
  type MessageInteraction,
} from '../../core/pact/model';
import { writeMessageParts } from '../../core/pact/write';
import { codedError, HandfastError } from '../../support/errors';
import { isSuccess } from '../../support/http-syntax';
import { isObject, own, stringifyJson, type JsonObject } from '../../support/json';
import { suggestion } from '../../support/nearest-name';
import type { ProviderOptions, Settings } from '../options';
import type { MessageProducers, ProducerCall } from './message-producer';
import { Provider } from './provider';
import type { Sender } from './send';
import { serialiseMessages } from './serialise-message';
import { forHandler } from './states';
import { runUserCode } from './user-code';

/** A way to have one provider make its messages. */
export interface Producers {
  /** Undefined if there is a producer for this description. */
  missingProducerError(description: string): HandfastError | undefined;
  waitUntilReady(): Promise<void>;
  /** `returned` is what the states gave. */
  produce(interaction: MessageInteraction, returned: Record<string, unknown>): Promise<Message[]>;
}

export async function producersFor(options: ProviderOptions, sender: Sender, settings: Settings): Promise<Producers> {
  if (options.messageProducerUrl === undefined) return byFunctions(options.messages ?? {}, settings);
  const url = new URL(options.messageProducerUrl);
  const server = await Provider.start({ providerBaseUrl: new URL('/', url).href }, sender, {
    ...settings,
    readyPath: undefined,
  });
  // Custom headers are the provider's credentials, so they go to no other host.
  const isProviders = options.app === undefined && new URL(options.providerBaseUrl ?? url).origin === url.origin;
  return byUrl(url, server, (isProviders && settings.headers) || {});
}

const FAILED = 'producer-failed';

function byFunctions(producers: MessageProducers, { requestTimeout }: Settings): Producers {
  const names = Object.keys(producers);
  return {
    missingProducerError: (description) =>
      own(producers, description)
        ? undefined
        : codedError(
            'missing-message-producer',
            `The message "${description}" has no producer.${suggestion(description, names)} ` +
              'Add one to messages, as an option of verify() or an export of the --states module.',
          ),
    waitUntilReady: () => Promise.resolve(),
    produce(interaction, returned) {
      const { description, messages } = interaction;
      const work = (): Promise<Message[]> =>
        serialiseMessages(producers[description]?.(callFor(interaction, returned)), messages);
      const what = `The producer of "${description}"`;
      return runUserCode(what, FAILED, requestTimeout, work, '--request-timeout (requestTimeout)');
    },
  };
}

function callFor({ description, states, request }: MessageInteraction, returned: object): ProducerCall {
  const providerStates = states.map(({ name, params }) => ({ name, params: forHandler(params) as JsonObject }));
  const params = Object.fromEntries(providerStates.flatMap((state) => Object.entries(state.params)));
  const call = {
    description,
    states: states.map(({ name }) => name),
    values: { ...params, ...returned },
    providerStates,
  };
  if (request === undefined) return call;

  const bytes = Buffer.from(request.contents?.bytes ?? []);
  const contents = decoded(request.contents, bytes);
  const metadata = forHandler(request.metadata) as JsonObject;
  return { ...call, request: { contents, bytes, metadata }, content: contents, metadata };
}

function decoded(body: Body | undefined, otherwise: Buffer): unknown {
  const kind = bodyKind({ headers: {}, body });
  if (kind === 'json') return forHandler(jsonOf(body) ?? null);
  return kind === 'text' || kind === 'form' ? textOf({ headers: {}, body }) : otherwise;
}

/** As the official verifier asks: a POST of the description, answered with the contents and a header of metadata. */
function byUrl(url: URL, server: Provider, headers: Record<string, string>): Producers {
  const failure = (cause: string): HandfastError =>
    codedError(FAILED, `The producer URL ${url.origin}${url.pathname} ${cause}.`);
  return {
    missingProducerError: () => undefined,
    waitUntilReady: () => server.waitUntilReady(),
    async produce({ description, states, request, messages }) {
      if (messages.length > 1)
        throw codedError('unsupported', `It expects ${messages.length} replies, and a producer URL gives one.`);
      const question = {
        description,
        ...(states.length > 0 && { providerStates: states.map(({ name, params }) => ({ name, params })) }),
        ...(request && { request: writeMessageParts({ ...request, rules: {}, generators: {} }, 4) }),
      };
      const answer = await server.send({
        method: 'POST',
        path: url.pathname + url.search,
        headers: { ...headers, 'content-type': 'application/json' },
        body: Buffer.from(stringifyJson(question)),
      });
      if (!isSuccess(answer.status)) throw failure(`answered ${answer.status}`);
      const metadata = metadataOf(answer);
      if (metadata === undefined) throw failure('sent a Pact-Message-Metadata that is not a JSON object in base64');
      const contentType = headerValues(answer.headers, 'content-type')?.[0];
      return [{ contents: { bytes: answer.body?.bytes ?? Buffer.alloc(0), contentType }, metadata }];
    },
  };
}

function metadataOf({ headers }: ActualResponse): JsonObject | undefined {
  const [encoded] = headerValues(headers, 'pact-message-metadata') ?? [];
  const metadata = encoded ? jsonOf({ bytes: Buffer.from(encoded, 'base64') }) : {};
  return isObject(metadata) ? metadata : undefined;
}
