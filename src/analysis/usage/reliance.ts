import { contentsAsBody, metadataAsBody } from '../../core/pact/message';
import type {
  Expectations,
  ExpectedMessage,
  HttpInteraction,
  HttpMessage,
  Interaction,
  MultiMap,
  Pact,
} from '../../core/pact/model';
import { schemaChecks, type Check, type Layer } from '../../core/schema/layer';
import { readLayer } from '../../core/schema/read-layer';
import { HandfastError } from '../../support/errors';
import { parsePath } from '../../support/json-path';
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
    const { request, messages } = interaction;
    return [
      ...(request === undefined ? [] : messageParts(request, layer?.request, 'request', 'request metadata')),
      ...messages.flatMap((message) => messageParts(message, layer?.response, 'message', 'metadata')),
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

function httpParts({ request, response }: HttpInteraction, layer?: Layer): PartOutlines[] {
  return [
    { part: 'query', outlines: [namesOutline(request.query, request.rules.query, asWritten)] },
    { part: 'request header', outlines: [namesOutline(request.headers, request.rules.header, lowerCase)] },
    { part: 'request', outlines: withSchemas(request, layer?.request, 'body') },
    { part: 'status', outlines: [outlineOfNames([String(response.status)])] },
    { part: 'response header', outlines: [namesOutline(response.headers, response.rules.header, lowerCase)] },
    { part: 'response', outlines: withSchemas(response, layer?.response, 'body') },
  ];
}

function messageParts(message: ExpectedMessage, checks: Check[] | undefined, body: Part, meta: Part): PartOutlines[] {
  const metadata = Object.keys({ ...message.metadata, ...message.rules.metadata });
  return [
    { part: body, outlines: withSchemas(contentsAsBody(message), checks, 'body') },
    { part: meta, outlines: metadata.length === 0 ? [] : withSchemas(metadataAsBody(message), checks, 'metadata') },
  ];
}

function withSchemas(message: HttpMessage & Expectations, checks: Check[] | undefined, root: string): Outline[] {
  const own = schemaChecks(checks).filter(({ at }) => at[0] === root);
  const hasSchema = own.some(({ at }) => at.length === 1);
  return [...own.map(checkOutline), bodyOutline(message, hasSchema)];
}

const asWritten = (name: string): string => name;
const lowerCase = (name: string): string => name.toLowerCase();

/** A rule may be keyed as `name`, `name[0]` or `$.name`. */
function namesOutline(values: MultiMap, rules: object = {}, spell: (name: string) => string): Outline {
  const tree: Outline = { members: [] };
  for (const [name, texts] of Object.entries(values)) {
    addTexts(tree, spell(name), texts);
    addCookies(tree, spell(name), texts);
  }
  for (const key of Object.keys(rules).filter((name) => !Object.hasOwn(values, name))) {
    const [first] = parsePath(key) ?? [];
    grow(tree, spell(typeof first === 'string' ? first : key.replace(/\[(\d+|\*)\]$/, '')));
  }
  return tree;
}
