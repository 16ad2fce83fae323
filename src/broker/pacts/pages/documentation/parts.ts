import { STATUS_CODES } from 'node:http';
import { messageTree } from '../../../../core/match/message';
import { cut } from '../../../../core/match/mismatch';
import { requestTree } from '../../../../core/match/request';
import { responseTree } from '../../../../core/match/response';
import type { ExpectedMessage, HttpInteraction, Interaction, MessageInteraction } from '../../../../core/pact/model';
import type { Secrets } from '../../../../core/pact/secrets';
import type { Check, Layer } from '../../../../core/schema/layer';
import { readLayer } from '../../../../core/schema/read-layer';
import { messageOf } from '../../../../support/errors';
import { stringifyJson, type Json } from '../../../../support/json';
import { concealed } from '../../../server/pages/parts/credentials';
import { bodyLines, MAX_VALUE, noteFor, type Line } from './body-lines';
import { Requirements } from './requirements';

/** A request, a response or a message. */
export interface Part {
  title: string;
  blocks: [label: string, lines: Line[]][];
}

export interface Documentation {
  parts: Part[];
  /** Why Handfast cannot verify it. */
  problem?: string;
}

export function documentationOf(interaction: Interaction, secrets: Secrets): Documentation {
  if (interaction.kind === 'unsupported') return { parts: [], problem: interaction.reason };
  let problem: string | undefined;
  const compile: Compile = (work) => {
    try {
      return work();
    } catch (error) {
      problem ??= secrets.hideIn(messageOf(error));
      return undefined;
    }
  };
  const partsBy = (layer?: Layer): Part[] =>
    interaction.kind === 'http'
      ? httpParts(interaction, layer, compile, secrets)
      : messageParts(interaction, layer, compile, secrets);
  try {
    return { parts: partsBy(readLayer(interaction)), problem };
  } catch (error) {
    return { parts: partsBy(), problem: `${secrets.hideIn(messageOf(error))} Only its matching rules are shown.` };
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
  const target = cut(`${method.toUpperCase()} ${secrets.hideIn(path)}`, MAX_VALUE);
  const pathNote = noteFor('', asked.of('path', undefined, path), secrets);
  const statusLine = `${status} ${STATUS_CODES[status] ?? ''}`.trim();
  return [
    {
      title: 'Request',
      blocks: [
        ['Path', [{ place: 'path', value: target, note: pathNote }]],
        ['Query', namedLines('query', request.query, asked, secrets)],
        ['Headers', namedLines('header', request.headers, asked, secrets)],
        ['Body', bodyLines(request, asked, secrets)],
      ],
    },
    {
      title: 'Response',
      blocks: [
        ['Status', [{ place: 'status', value: statusLine, note: answered.of('status', undefined, status) }]],
        ['Headers', namedLines('header', response.headers, answered, secrets)],
        ['Body', bodyLines(response, answered, secrets)],
      ],
    },
  ];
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
        ['Metadata', namedLines('metadata', message.metadata, requirements, secrets)],
        ['Contents', bodyLines({ headers: {}, body: message.contents }, requirements, secrets)],
      ],
    };
  };
  if (request === undefined) return [partOf('Message', messages[0], layer?.response)];
  const replies = messages.map((reply, index) => partOf(`Reply ${index + 1}`, reply, layer?.response));
  return [partOf('Request', request, layer?.request), ...replies];
}

function namedLines(
  category: string,
  values: Record<string, Json>,
  requirements: Requirements,
  secrets: Secrets,
): Line[] {
  return Object.entries(values).map(([name, given]) => {
    const example = category !== 'metadata' && Array.isArray(given) ? (given as string[]).join(', ') : given;
    const shown = concealed(example, name, secrets);
    return {
      place: `${category}.${name}`,
      name,
      value: cut(category !== 'metadata' && typeof shown === 'string' ? shown : stringifyJson(shown), MAX_VALUE),
      note: noteFor(name, requirements.of(category, name, example), secrets),
    };
  });
}
