import { toLatin1 } from '../../support/bytes';
import { HandfastError, resultOrError } from '../../support/errors';
import { canonicalJson, isObject, own, type Json, type JsonObject } from '../../support/json';
import { jsonOf } from './body';
import { STATE_KEYS, type Body, type HttpMessage, type Interaction, type Message } from './model';
import { readPactLazily } from './read';

/** What an interaction is known by in another version of its pact, whichever way that is written. */
export type Likeness = Record<'description' | 'states' | 'target' | 'sent' | 'answer', string>;

/** By an interaction's index. One that cannot be read is known by how it is written. */
export function likenessesIn(pact: JsonObject): (index: number, written: Json) => Likeness {
  const readers = unlessRefused(() => readPactLazily(pact, 'The pact').interactions);
  return (index, written) => {
    const interaction = unlessRefused(() => readers?.[index]?.());
    const { description, states, target, sent, answer } =
      interaction === undefined || interaction.kind === 'unsupported' ? asWritten(written) : asRead(interaction);
    return {
      description: canonicalJson(description),
      states: canonicalJson(states),
      target: canonicalJson(target),
      sent: canonicalJson(sent),
      answer: canonicalJson(answer),
    };
  };
}

type Traits = Record<keyof Likeness, Json>;

function asRead(interaction: Exclude<Interaction, { kind: 'unsupported' }>): Traits {
  const { description } = interaction;
  const states = interaction.states.map(({ name, params }) => [name, params]);
  if (interaction.kind === 'message') {
    const messages = [interaction.request ?? [], interaction.messages].flat();
    const sent = messages.map(({ contents }: Message) => contentOf(contents));
    return { description, states, target: 'message', sent, answer: messages.map(({ metadata }) => metadata) };
  }
  const { request, response } = interaction;
  return {
    description,
    states,
    target: [request.method, request.path],
    sent: [request.query, traitsOf(request)],
    answer: [response.status, traitsOf(response)],
  };
}

function traitsOf({ headers, body }: HttpMessage): Json {
  const folded = Object.entries(headers).map(([name, values]) => [name.toLowerCase(), values.join(', ')] as const);
  return [Object.fromEntries(folded), contentOf(body)];
}

function contentOf(body: Body | undefined): Json {
  return body === undefined ? null : (jsonOf(body) ?? toLatin1(body.bytes));
}

function asWritten(written: Json): Traits {
  const pick = (...keys: string[]): Json[] => keys.map((key) => (isObject(written) && own(written, key)) || null);
  const [description = null] = pick('description');
  return {
    description,
    states: pick(...STATE_KEYS),
    target: null,
    sent: pick('request', 'contents'),
    answer: pick('response'),
  };
}

function unlessRefused<T>(read: () => T): T | undefined {
  const result = resultOrError(read);
  return result instanceof HandfastError ? undefined : result;
}
