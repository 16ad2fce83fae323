/** Reads from each interaction all that its consumer relies on. */
import type { MatchContext } from '../../core/match/expected-body';
import { readKeyedRules } from '../../core/match/matchers';
import { messageTree } from '../../core/match/message';
import { requestTree } from '../../core/match/request';
import { responseTree } from '../../core/match/response';
import type { IdleRule, Node } from '../../core/match/tree';
import { jsonOf } from '../../core/pact/body';
import {
  headerValues,
  type ExpectedMessage,
  type HttpInteraction,
  type HttpRequest,
  type HttpResponse,
  type Interaction,
  type MessageInteraction,
  type Pact,
} from '../../core/pact/model';
import { BESIDE_A_SCHEMA, schemaChecks, type Check, type Layer } from '../../core/schema/layer';
import { readLayer } from '../../core/schema/read-layer';
import { HandfastError } from '../../support/errors';
import { isObject, stringifyJson } from '../../support/json';
import type { Segment } from '../../support/json-path';
import { groupBy } from '../../support/lists';
import type { OpenApiDocument } from '../openapi/document';
import { addAliases } from './aliases';
import { addSelections, graphQLOf, settleEnvelope } from './graphql';
import { messageMentions, requestMentions, type Mention } from './mentions';
import { documentedName, messageName, OperationNames } from './operation-names';
import { DocumentOutlines } from './outlines/from-document';
import { bodyOutlines, fillBlanks, jsonOutlines, namesOutlines, type Expected } from './outlines/from-example';
import { outlineOfNames, outlinesOf, type Outline, type PartOutlines } from './outlines/outline';
import type { Part } from './report';
import { UNKNOWN } from './unknowns';

export interface UsedPact {
  pact: Pact;
  versions: { number: string; environments: string[] }[];
  /** What to do, if it only stands in for a pact that is missing. */
  advice?: string;
}

/** All that one interaction relies on. */
export interface Reliance extends Omit<UsedPact, 'pact'> {
  consumer: string;
  interaction: string;
  /** None if the interaction is not supported. */
  operation?: string;
  /** Such as `GET /products/1`. */
  example?: string;
  status?: number;
  /** In each, the outline of the example comes first. */
  parts: PartOutlines[];
  /** Worked out on demand, since a plain list of usage needs none. */
  mentions?: () => Mention[];
  /** Why it may rely on more than `parts` says. */
  unread?: string;
}

type Read = Pick<Reliance, 'parts' | 'mentions' | 'unread'> & { layer?: Layer };

export function reliancesOf(pacts: readonly UsedPact[], document?: OpenApiDocument): Reliance[] {
  const read = pacts.flatMap(({ pact, ...rest }, index) =>
    pact.interactions.map((source) => ({
      ...rest,
      ...readInteraction(source, pact.lostSchemas === true),
      consumer: pact.consumer,
      source,
      index,
    })),
  );
  const names = new OperationNames(
    read.flatMap(({ source, layer }) => (source.kind === 'http' ? [{ ...source.request, template: layer?.path }] : [])),
    document,
  );
  const outlines = document && new DocumentOutlines(document);
  const all = read.map(({ source, layer, index, ...rest }) => {
    if (source.kind === 'http') addAliases(rest.parts, source, outlines);
    const reliance: Reliance = {
      ...rest,
      interaction: source.description,
      ...(source.kind === 'message' && { operation: messageName(source.description) }),
      ...(source.kind === 'http' && {
        operation: names.of({ ...source.request, template: layer?.path }),
        example: documentedName({ method: source.request.method, template: source.request.path }),
        status: source.response.status,
      }),
    };
    const procedure = source.kind === 'http' ? procedureOf(source.request) : '';
    return { reliance, call: JSON.stringify([index, reliance.operation, reliance.status, procedure]) };
  });
  // A test of "no products" leaves nothing unknown if another test of that call shows a product.
  for (const group of groupBy(all, ({ call }) => call).values()) {
    const parts = group.flatMap(({ reliance }) => reliance.parts);
    for (const [part, alike] of groupBy(parts, (one) => one.part)) {
      const others = outlinesOf(alike, part);
      for (const [example] of alike.map(({ outlines }) => outlines)) if (example) fillBlanks(example, others);
    }
  }
  return all.map(({ reliance }) => reliance);
}

/** What tells the calls apart where one address serves many, as in JSON-RPC. */
function procedureOf({ query, headers, body }: HttpRequest): string {
  const json = jsonOf(body);
  const fields = [query, headers, isObject(json) ? json : {}].flatMap((all) => Object.entries(all));
  return stringifyJson(fields.filter(([key]) => PROCEDURE_KEYS.test(key)));
}

const PROCEDURE_KEYS = /^(method|action|type|kind|command|cmd|op|operation(name)?|x-amz-target)$/i;

function readInteraction(interaction: Interaction, hasLostSchemas: boolean): Read {
  if (interaction.kind === 'unsupported') return { parts: [], unread: interaction.reason };
  try {
    const layer = readLayer(interaction);
    const lost = hasLostSchemas ? [{ members: [], unknown: UNKNOWN.lostSchemas }] : [];
    const read =
      interaction.kind === 'http' ? readHttp(interaction, layer, lost) : readMessages(interaction, layer, lost);
    return { ...read, layer };
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    return { parts: [], unread: error.message };
  }
}

/** `lost` stands for the schemas that the provider's answer may have had. */
function readHttp({ request, response, recordedAs }: HttpInteraction, layer: Layer | undefined, lost: Outline[]): Read {
  const asked = requestTree(request, { checks: layer?.request, recordedAs });
  const answered = responseTree(response, { checks: layer?.response, recordedAs });
  const sent = {
    query: namesOutlines(request.query, expectedOf(asked, 'query')),
    request: bodyOutlines(request, expectedOf(asked, 'body', asked.body?.tree?.root)),
  };
  const hasType = !/^(GET|HEAD|DELETE)$/.test(asked.method) && headerValues(request.headers, 'content-type');
  if (asked.body === undefined && hasType) sent.request[0].unknown = UNKNOWN.unshownBody;

  const expected = expectedOf(answered, 'body', answered.body?.tree?.root);
  const received = bodyOutlines(response, { ...expected, idle: [...expected.idle, ...mapPathsOf(response)] });
  const graphQL = graphQLOf(request);
  if (graphQL !== undefined) {
    settleEnvelope(sent[graphQL.part][0], graphQL);
    addSelections(received[0], graphQL);
  } else if (answered.body?.tree !== undefined) received.push(...lost);
  return {
    parts: [
      { part: 'query', outlines: sent.query },
      { part: 'request header', outlines: namesOutlines(request.headers, expectedOf(asked, 'header'), true) },
      { part: 'request', outlines: sent.request },
      { part: 'status', outlines: [outlineOfNames([String(response.status)])] },
      { part: 'response header', outlines: namesOutlines(response.headers, expectedOf(answered, 'header'), true) },
      { part: 'response', outlines: received },
    ],
    mentions: () => requestMentions(request, asked, graphQL),
  };
}

/** Pact JVM marks a map with a rule for `$.name.*`. Others write `$.list[*].*` for the fields of any list's items. */
function mapPathsOf({ rules }: HttpResponse): Segment[][] {
  const isMap = (path: Segment[]): boolean => {
    const [outer = '', last] = [path.at(-2), path.at(-1)];
    return typeof last === 'object' && last.any === 'key' && typeof outer === 'string';
  };
  return readKeyedRules(rules.body)
    .map(({ path }) => path)
    .filter(isMap);
}

function readMessages(interaction: MessageInteraction, layer: Layer | undefined, lost: Outline[]): Read {
  const { request, messages, recordedAs } = interaction;
  const received = messages.flatMap((message) =>
    messageParts(message, { checks: layer?.response, recordedAs }, 'message', 'metadata'),
  );
  for (const { outlines } of received) if (outlines.length > 0) outlines.push(...lost);
  if (request === undefined) return { parts: received };
  const origin = { checks: layer?.request, recordedAs };
  return {
    parts: [...messageParts(request, origin, 'request', 'request metadata'), ...received],
    mentions: () => messageMentions({ headers: {}, body: request.contents }, messageTree(request, origin)),
  };
}

function messageParts(message: ExpectedMessage, origin: MatchContext, body: Part, metadata: Part): PartOutlines[] {
  const tree = messageTree(message, origin);
  const contents = { headers: {}, body: message.contents };
  const expected = expectedOf(tree, 'metadata', tree.metadata);
  const hasMetadata = Object.keys(message.metadata).length + expected.idle.length + expected.checks.length > 0;
  return [
    { part: body, outlines: bodyOutlines(contents, expectedOf(tree, 'body', tree.body?.tree?.root)) },
    { part: metadata, outlines: hasMetadata ? jsonOutlines(message.metadata, expected) : [] },
  ];
}

function expectedOf(tree: { checks: Check[]; idleRules: IdleRule[] }, part: IdleRule['part'], root?: Node): Expected {
  const checks = schemaChecks(tree.checks).filter(
    ({ at, unchecked }) => at[0] === part && !unchecked?.some(({ reason }) => reason === BESIDE_A_SCHEMA),
  );
  return {
    root,
    idle: tree.idleRules.filter((rule) => rule.part === part).map(({ path }) => path),
    checks: checks.map((check) => ({ ...check, at: check.at.slice(1) })),
  };
}
