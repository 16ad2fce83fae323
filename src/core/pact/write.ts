import { NO_BYTES, toBase64, toText } from '../../support/bytes';
import { codedError } from '../../support/errors';
import { isObject, mapValues, stringifyJson, type Json, type JsonObject } from '../../support/json';
import { bodyKind, jsonOf } from './body';
import { contentTypeIn, contentTypeOf, isJsonType, kindOf } from './body/media-type';
import type {
  Expectations,
  ExpectedMessage,
  HttpInteraction,
  HttpMessage,
  HttpRequest,
  HttpResponse,
  MessageInteraction,
} from './model';
import { queryTextOf, type ByCategory } from './model';

export type Specification = 2 | 3 | 4;

/** Leaves out what is undefined or has no keys. */
function compact(fields: Record<string, Json | undefined>): JsonObject {
  const isWorthWriting = (entry: [string, Json | undefined]): entry is [string, Json] =>
    entry[1] !== undefined && (typeof entry[1] !== 'object' || entry[1] === null || Object.keys(entry[1]).length > 0);
  return Object.fromEntries(Object.entries(fields).filter(isWorthWriting));
}

export type RecordedInteraction = HttpInteraction | MessageInteraction;

/** The oldest specification that can say what the interaction asks of a provider, but for its schemas. */
export function oldestSpecificationFor(interaction: RecordedInteraction): Specification {
  if (interaction.kind === 'message') return interaction.request ? 4 : 3;
  const [state, ...others] = interaction.states;
  const hasPlainState = others.length === 0 && Object.keys(state?.params ?? {}).length === 0;
  return hasPlainState && flatRules(interaction.request.rules) && flatRules(interaction.response.rules) ? 2 : 3;
}

/** For a file whose interactions ask for these. Only V4 holds both HTTP and messages. */
export function commonSpecification(
  asked: readonly Specification[],
  interactions: readonly JsonObject[],
): Specification {
  const isMixed = interactions.some(isMessage) && !interactions.every(isMessage);
  return isMixed ? 4 : asked.reduce((highest, one) => (one > highest ? one : highest), 2);
}

function isMessage(written: JsonObject): boolean {
  return !('request' in written);
}

export function writeInteraction(interaction: RecordedInteraction, specification: Specification): JsonObject {
  const { description, states, comments, pending = false } = interaction;
  const messageType = interaction.request ? 'Synchronous/Messages' : 'Asynchronous/Messages';
  const type = interaction.kind === 'http' ? 'Synchronous/HTTP' : messageType;
  const described = compact({
    ...(specification === 4 && { type, pending, comments }),
    description,
    ...(specification === 2
      ? { providerState: states[0]?.name }
      : { providerStates: states.map(({ name, params }) => compact({ name, params })) }),
  });
  if (interaction.kind === 'message') {
    const { request, messages } = interaction;
    if (request === undefined) return { ...described, ...writeMessageParts(messages[0], specification) };
    const response = messages.map((reply) => writeMessageParts(reply, specification));
    return { ...described, request: writeMessageParts(request, specification), response };
  }
  return {
    ...described,
    request: writeRequest(interaction.request, specification),
    response: writeResponse(interaction.response, specification),
  };
}

export function writeMessageParts(message: ExpectedMessage, specification: Specification): JsonObject {
  const { contents, metadata, rules, generators } = message;
  const { body, ...expectations } = writeMessage({ headers: {}, body: contents, rules, generators }, specification);
  // V3 has no other place for the content type.
  const contentType = contentTypeIn(metadata) === undefined ? contents?.contentType : undefined;
  return {
    ...expectations,
    ...compact(specification === 4 ? { metadata } : { metaData: { ...metadata, ...compact({ contentType }) } }),
    ...(body !== undefined && { contents: body }),
  };
}

function writeRequest(request: HttpRequest, specification: Specification): JsonObject {
  const { method, path, query } = request;
  return {
    ...compact({ method, path, query: specification === 2 ? queryTextOf(request) || undefined : query }),
    ...writeMessage(request, specification),
  };
}

function writeResponse(response: HttpResponse, specification: Specification): JsonObject {
  return { status: response.status, ...writeMessage(response, specification) };
}

function writeMessage(message: HttpMessage & Expectations, specification: Specification): JsonObject {
  const { headers, body, rules, generators } = message;
  return {
    ...compact({
      headers: specification === 4 ? headers : mapValues(headers, (values) => values.join(', ')),
      matchingRules: specification === 2 ? flatRules(rules) : compact(rules),
      // V2 has none. The examples are then sent as they are.
      generators: specification === 2 ? undefined : compact(generators),
    }),
    ...(body && { body: specification === 4 ? bodyForV4(message) : bodyForV3(message) }),
  };
}

function contentOf(message: HttpMessage): { content: Json; encoded: Json } {
  const bytes = message.body?.bytes ?? NO_BYTES;
  const type = contentTypeOf(message);
  const json = isJsonType(type) ? jsonOf(message.body) : undefined;
  if (json !== undefined && (kindOf(type) === 'json' || isObject(json))) return { content: json, encoded: false };
  const kind = bodyKind(message);
  if (kind === 'text' || kind === 'form' || bytes.length === 0) return { content: toText(bytes), encoded: false };
  return { content: toBase64(bytes), encoded: 'base64' };
}

/** A string under a JSON content type is read as JSON text where it can be, and null or "" as "no body". */
function bodyForV3(message: HttpMessage): Json {
  const { content } = contentOf(message);
  const isAmbiguous = (content === null || typeof content === 'string') && bodyKind(message) === 'json';
  return isAmbiguous ? stringifyJson(content) : content;
}

function bodyForV4(message: HttpMessage): JsonObject {
  const { content, encoded } = contentOf(message);
  const type = compact({ contentType: message.body?.contentType });
  // Written as they are, these two JSON values would be read as "no body".
  const isAmbiguous = (content === null || content === '') && bodyKind(message) === 'json';
  return isAmbiguous ? { ...type, content: stringifyJson(content), encoded: 'json' } : { ...type, content, encoded };
}

export function writePact(
  { consumer, provider }: { consumer: string; provider: string },
  interactions: JsonObject[],
  specification: Specification,
): JsonObject {
  const messages = specification === 3 ? interactions.filter(isMessage) : [];
  if (messages.length > 0 && messages.length < interactions.length) {
    throw codedError(
      'mixed-v3-pact',
      `${consumer} has both HTTP interactions and messages with ${provider}, and a V3 pact holds only one kind. ` +
        'Write V4, or give the messages a provider name of their own. No pact was written.',
    );
  }
  return {
    consumer: { name: consumer },
    provider: { name: provider },
    [messages.length > 0 ? 'messages' : 'interactions']: interactions,
    // No version of Handfast here, so that an upgrade changes no file.
    metadata: {
      handfast: { format: 1 },
      pactSpecification: { version: specification === 4 ? '4.0' : `${specification}.0.0` },
    },
  };
}

const ROOTS: Record<string, string | undefined> = { body: '$.body', header: '$.headers', query: '$.query' };

/** V2's rules: one matcher for each path, such as `$.body.id`. Undefined if the rules need more than that. */
function flatRules({ path, ...byKey }: ByCategory): JsonObject | undefined {
  const flat: JsonObject = {};
  const rules = Object.entries(byKey).flatMap(([category, keyed]) =>
    Object.entries(keyed).map(([key, rule]): [string | undefined, Json] => [pathOf(ROOTS[category], key), rule]),
  );
  for (const [key, rule] of path ? [...rules, ['$.path', path] as const] : rules) {
    const matcher = onlyMatcherOf(rule);
    if (key === undefined || matcher === undefined) return undefined;
    flat[key] = matcher;
  }
  return flat;
}

function pathOf(root: string | undefined, key: string): string | undefined {
  if (/^\$($|[.[])/.test(key)) return root && root + key.slice(1);
  return root && (/^[\w-]+$/.test(key) ? `${root}.${key}` : `${root}['${key}']`);
}

/** A `like` around a list's matcher, or around a pattern, adds nothing to it. */
function onlyMatcherOf(rule: Json): JsonObject | undefined {
  if (!isObject(rule) || !Array.isArray(rule.matchers) || rule.combine === 'OR') return undefined;
  const matchers = rule.matchers.filter((one) => isObject(one));
  const [telling, ...others] = matchers.filter((one) => one.match !== 'type' || Object.keys(one).length > 1);
  return others.length === 0 ? (telling ?? matchers[0]) : undefined;
}

/** A pact, or a part of one, in the layout of a file. Equal values give equal text. */
export function layOut(value: JsonObject): string {
  return stringifyJson(value, { sortKeys: true, indent: '  ' });
}
