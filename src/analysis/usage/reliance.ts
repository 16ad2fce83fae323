import type { Origin } from '../../core/match/expected-body';
import { messageTree } from '../../core/match/message';
import { requestTree } from '../../core/match/request';
import { responseTree } from '../../core/match/response';
import type { IdleRule, Node } from '../../core/match/tree';
import { jsonBody } from '../../core/pact/body';
import type { ExpectedMessage, HttpInteraction, HttpMessage, Interaction, MultiMap, Pact } from '../../core/pact/model';
import { schemaChecks, type Check, type Layer } from '../../core/schema/layer';
import { readLayer } from '../../core/schema/read-layer';
import { HandfastError } from '../../support/errors';
import type { Segment } from '../../support/json-path';
import type { OpenApiDocument } from '../openapi/document';
import { addCookies, addTexts, bodyOutline } from './example-outline';
import { checkOutline } from './layer-outline';
import { mentionsIn, type Mention } from './mentions';
import { documentedName, messageName, OperationNames } from './operation-names';
import { grow, outlineOfNames, type Outline, type PartOutlines } from './outline';
import type { Part } from './report';

export interface UsedPact {
  pact: Pact;
  versions: { number: string; environments: string[] }[];
}

/** All that one interaction relies on. */
export interface Reliance {
  consumer: string;
  versions: UsedPact['versions'];
  interaction: string;
  /** None if the interaction is not supported. */
  operation?: string;
  /** Such as `GET /products/1`. */
  example?: string;
  status?: number;
  parts: PartOutlines[];
  mentions?: Mention[];
  /** Why it may rely on more than `parts` says. */
  unread?: string;
}

export function reliancesOf(pacts: readonly UsedPact[], document?: OpenApiDocument): Reliance[] {
  const read = pacts.flatMap(({ pact: { consumer, interactions }, versions }) =>
    interactions.map((source) => ({ source, consumer, versions, ...readInteraction(source) })),
  );
  const names = new OperationNames(
    read.flatMap(({ source, layer }) => (source.kind === 'http' ? [{ ...source.request, template: layer?.path }] : [])),
    document,
  );
  return read.map(({ source, layer, ...rest }) => ({
    ...rest,
    interaction: source.description,
    ...(source.kind === 'message' && { operation: messageName(source.description) }),
    ...(source.kind === 'http' && {
      operation: names.of({ ...source.request, template: layer?.path }),
      example: documentedName({ method: source.request.method, template: source.request.path }),
      status: source.response.status,
      mentions: mentionsIn(source.request),
    }),
  }));
}

function readInteraction(interaction: Interaction): Pick<Reliance, 'parts' | 'unread'> & { layer?: Layer } {
  if (interaction.kind === 'unsupported') return { parts: [], unread: interaction.reason };
  const partsWith = (layer?: Layer): PartOutlines[] => {
    if (interaction.kind === 'http') return httpParts(interaction, layer);
    const { request, messages, recordedAs } = interaction;
    return [
      ...(request === undefined
        ? []
        : messageParts(request, { checks: layer?.request, recordedAs }, 'request', 'request metadata')),
      ...messages.flatMap((message) =>
        messageParts(message, { checks: layer?.response, recordedAs }, 'message', 'metadata'),
      ),
    ];
  };
  try {
    const layer = readLayer(interaction);
    return { layer, parts: partsWith(layer) };
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    return { parts: [], unread: error.message };
  }
}

function httpParts({ request, response, recordedAs }: HttpInteraction, layer?: Layer): PartOutlines[] {
  const asked = requestTree(request, { checks: layer?.request, recordedAs });
  const answered = responseTree(response, { checks: layer?.response, recordedAs });
  return [
    { part: 'query', outlines: [namesOutline(request.query, idleIn(asked, 'query'), asWritten)] },
    { part: 'request header', outlines: [namesOutline(request.headers, idleIn(asked, 'header'), lowerCase)] },
    { part: 'request', outlines: withSchemas(request, asked.body?.tree?.root, asked, 'body') },
    { part: 'status', outlines: [outlineOfNames([String(response.status)])] },
    { part: 'response header', outlines: [namesOutline(response.headers, idleIn(answered, 'header'), lowerCase)] },
    { part: 'response', outlines: withSchemas(response, answered.body?.tree?.root, answered, 'body') },
  ];
}

function messageParts(message: ExpectedMessage, origin: Origin, body: Part, meta: Part): PartOutlines[] {
  const tree = messageTree(message, origin);
  const hasMetadata = Object.keys(message.metadata).length + idleIn(tree, 'metadata').length > 0;
  const metadata = { headers: {}, body: jsonBody(message.metadata) };
  return [
    { part: body, outlines: withSchemas({ headers: {}, body: message.contents }, tree.body?.tree?.root, tree, 'body') },
    { part: meta, outlines: hasMetadata ? withSchemas(metadata, tree.metadata, tree, 'metadata') : [] },
  ];
}

interface Compiled {
  checks: Check[];
  idleRules: IdleRule[];
}

function idleIn({ idleRules }: Compiled, wanted: IdleRule['part']): Segment[][] {
  return idleRules.flatMap(({ part, path }) => (part === wanted ? [path] : []));
}

function withSchemas(
  message: HttpMessage,
  root: Node | undefined,
  tree: Compiled,
  part: 'body' | 'metadata',
): Outline[] {
  const own = schemaChecks(tree.checks).filter(({ at }) => at[0] === part);
  const hasSchema = own.some(({ at }) => at.length === 1);
  return [...own.map(checkOutline), bodyOutline(message, { root, idle: idleIn(tree, part) }, hasSchema)];
}

const asWritten = (name: string): string => name;
const lowerCase = (name: string): string => name.toLowerCase();

function namesOutline(values: MultiMap, idle: Segment[][], spell: (name: string) => string): Outline {
  const tree: Outline = { members: [] };
  for (const [name, texts] of Object.entries(values)) {
    addTexts(tree, spell(name), texts);
    addCookies(tree, spell(name), texts);
  }
  for (const [name] of idle) if (typeof name === 'string') grow(tree, spell(name));
  return tree;
}
