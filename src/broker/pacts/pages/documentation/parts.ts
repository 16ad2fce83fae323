import { STATUS_CODES } from 'node:http';
import { messageTree } from '../../../../core/match/message';
import { decodePath } from '../../../../core/match/path';
import { requestTree } from '../../../../core/match/request';
import { responseTree } from '../../../../core/match/response';
import type {
  ExpectedMessage,
  HttpInteraction,
  Interaction,
  MessageInteraction,
  MultiMap,
} from '../../../../core/pact/model';
import type { Secrets } from '../../../../core/pact/secrets';
import type { Check, Layer } from '../../../../core/schema/layer';
import { readLayer } from '../../../../core/schema/read-layer';
import { messageOf } from '../../../../support/errors';
import type { JsonObject } from '../../../../support/json';
import { stringifyJson } from '../../../../support/json';
import { concealed } from '../../../server/pages/parts/credentials';
import { bodyItems } from './body-items';
import { fieldItem, foldHeader } from './field-items';
import { noteFor, type Item } from './items';
import { Requirements } from './requirements';

/** A request, a response or a message. */
export interface Part {
  title: string;
  blocks: [label: string, items: Item[]][];
}

export interface Documentation {
  parts: Part[];
  /** Why Handfast cannot verify it. */
  cause?: string;
}

export function documentationOf(interaction: Interaction, secrets: Secrets): Documentation {
  if (interaction.kind === 'unsupported') return { parts: [], cause: interaction.reason };
  let cause: string | undefined;
  const compile: Compile = (work) => {
    try {
      return work();
    } catch (error) {
      cause ??= secrets.hideIn(messageOf(error));
      return undefined;
    }
  };
  const partsBy = (layer?: Layer): Part[] =>
    interaction.kind === 'http'
      ? httpParts(interaction, layer, compile, secrets)
      : messageParts(interaction, layer, compile, secrets);
  try {
    return { parts: partsBy(readLayer(interaction)), cause };
  } catch (error) {
    return { parts: partsBy(), cause: `${secrets.hideIn(messageOf(error))} Only its matching rules are shown.` };
  }
}

/** Gives undefined where a rule cannot be read, so that the example is shown all the same. */
type Compile = <T>(work: () => T) => T | undefined;

function httpParts(
  { request, response, recordedAs }: HttpInteraction,
  layer: Layer | undefined,
  compile: Compile,
  secrets: Secrets,
): Part[] {
  const asked = new Requirements(
    compile(() => requestTree(request, { checks: layer?.request, recordedAs })),
    request.generators,
  );
  const answered = new Requirements(
    compile(() => responseTree(response, { checks: layer?.response, recordedAs })),
    response.generators,
  );
  const { method, path } = request;
  const { status } = response;
  const pathItem = {
    key: 'path',
    place: 'path',
    example: [method, decodePath(path)],
    value: `${method} ${secrets.hideIn(path)}`,
    note: noteFor('', asked.of('path', path), secrets),
  };
  const statusItem = {
    key: 'status',
    place: 'status',
    example: status,
    value: status === 0 ? '(no example)' : `${status} ${STATUS_CODES[status] ?? ''}`.trim(),
    note: answered.of('status', status),
  };
  return [
    {
      title: 'Request',
      blocks: [
        ['Path', [pathItem]],
        ['Query', queryItems(request.query, asked, secrets)],
        ['Headers', headerItems(request.headers, asked, secrets)],
        ['Body', bodyItems(request, asked, secrets)],
      ],
    },
    {
      title: 'Response',
      blocks: [
        ['Status', [statusItem]],
        ['Headers', headerItems(response.headers, answered, secrets)],
        ['Body', bodyItems(response, answered, secrets)],
      ],
    },
  ];
}

function queryItems(query: MultiMap, requirements: Requirements, secrets: Secrets): Item[] {
  const whole = requirements.wholeQuery;
  if (whole !== undefined) {
    const { text, words } = whole;
    return [{ key: '', place: 'query', example: text, value: secrets.hideIn(text), note: noteFor('', words, secrets) }];
  }
  return Object.entries(query).map(([name, values]) =>
    fieldItem({ key: name, place: `query.${name}`, name }, requirements.ofField('query', name, values), secrets),
  );
}

function headerItems(headers: MultiMap, requirements: Requirements, secrets: Secrets): Item[] {
  return Object.entries(headers).map(([name, values]) =>
    fieldItem(
      { key: name.toLowerCase(), place: `header.${name}`, name },
      requirements.ofField('header', name, values),
      secrets,
      (text) => foldHeader(name, text),
    ),
  );
}

function messageParts(
  { request, messages, recordedAs }: MessageInteraction,
  layer: Layer | undefined,
  compile: Compile,
  secrets: Secrets,
): Part[] {
  const partOf = (title: string, message: ExpectedMessage, checks?: Check[]): Part => {
    const requirements = new Requirements(
      compile(() => messageTree(message, { checks, recordedAs })),
      message.generators,
    );
    return {
      title,
      blocks: [
        ['Metadata', metadataItems(message.metadata, requirements, secrets)],
        ['Contents', bodyItems({ headers: {}, body: message.contents }, requirements, secrets)],
      ],
    };
  };
  if (request === undefined) return [partOf('Message', messages[0], layer?.response)];
  const replies = messages.map((reply, index) => partOf(`Reply ${index + 1}`, reply, layer?.response));
  return [partOf('Request', request, layer?.request), ...replies];
}

function metadataItems(metadata: JsonObject, requirements: Requirements, secrets: Secrets): Item[] {
  return Object.entries(metadata).map(([name, example]) => ({
    key: name,
    place: `metadata.${name}`,
    example,
    name,
    value: stringifyJson(concealed(example, name, secrets)),
    note: noteFor(name, requirements.inMetadata(name, example), secrets),
  }));
}
