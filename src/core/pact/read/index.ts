import type { Cache } from '../../../support/cache';
import { isObject, parseJson, stringifyJson, type Json } from '../../../support/json';
import { originOf } from '../metadata';
import type { Interaction, Pact, ProviderState } from '../model';
import { STATE_KEYS, Unsupported } from '../model';
import { schemaGapsOf } from '../schema-coverage';
import { Field } from './field';
import { readRequest, readResponse } from './http';
import { readAsynchronous, readSynchronous } from './message';

/** Reads a pact of any specification from 1 to 4, in the spellings that Pact's implementations have used. */
export function readPact(text: string, source: string, shared?: Cache<Interaction>): Pact {
  const { interactions, ...names } = readPactLazily(parseJson(text, source), source, shared);
  return { ...names, interactions: interactions.map((read) => read()) };
}

/**
 * Each interaction is read when it is called, so that a server can do other work in between.
 * Pacts that are read with one `shared` cache read the interactions that they have in common once.
 */
export function readPactLazily(
  json: Json,
  source: string,
  shared?: Cache<Interaction>,
): Omit<Pact, 'interactions'> & { interactions: (() => Interaction)[] } {
  const root = new Field(json, source);
  root.object();
  const [interactions, messages] = [root.get('interactions'), root.get('messages')];
  const names = partiesOf(root);
  if (interactions.isAbsent && messages.isAbsent) throw interactions.mustBe('a list');
  // Beside one list, a misspelt other would go unverified.
  const lists = root.entries().flatMap(([key, { value }]) => (Array.isArray(value) ? [[key, value] as const] : []));
  root.with(Object.fromEntries(lists)).refuseMisspelt(['interactions', 'messages']);
  const version = specificationOf(root.get('metadata'));
  const origin =
    originOf(json) === 'foreign' ? {} : { recordedAs: version === 2 || version === 3 ? (3 as const) : (4 as const) };
  const reader = (field: Field, type: string) => (): Interaction => {
    const read = (): Interaction => ({ ...interactionAt(field, version, type), ...origin });
    return (
      shared?.get(stringifyJson([version ?? 0, origin.recordedAs ?? 0, type, field.value ?? null]), read) ?? read()
    );
  };
  return {
    ...names,
    ...schemaGapsOf(root.object()),
    interactions: [
      ...interactions.items().map((field) => reader(field, HTTP)),
      ...messages.items().map((field) => reader(field, ASYNCHRONOUS)),
    ],
  };
}

export function readInteraction(value: Json, version: number, source: string): Interaction {
  return interactionAt(new Field(value, source), version);
}

/** Who a pact is between, however broken the rest of it is. */
export function readParties(text: string, source: string): Omit<Pact, 'interactions'> {
  return partiesOf(new Field(parseJson(text, source), source));
}

function partiesOf(root: Field): Omit<Pact, 'interactions'> {
  return { consumer: nameOf(root.get('consumer')), provider: nameOf(root.get('provider')) };
}

function nameOf(application: Field): string {
  const name = application.get('name');
  if (name.text().trim() === '') throw name.invalid('is blank');
  return name.text();
}

/** The major version, or 1.1, which reads a query in another way than 1. */
function specificationOf(metadata: Field): number | undefined {
  const nested = metadata.get('pactSpecification', 'pact-specification', 'pact_specification');
  const field = nested.isAbsent ? metadata.get('pactSpecificationVersion') : nested.get('version');
  if (field.isAbsent) return undefined;
  const number = /^"?[vV]?(1\.1|[1-4])\b/.exec(stringifyJson(field.value ?? null))?.[1];
  if (number === undefined) throw field.invalid(`is ${stringifyJson(field.value ?? null)}, but Handfast knows 1 to 4`);
  return Number(number);
}

const HTTP = 'Synchronous/HTTP';
const ASYNCHRONOUS = 'Asynchronous/Messages';
const MESSAGE_READERS = new Map([
  [ASYNCHRONOUS, readAsynchronous],
  ['Synchronous/Messages', readSynchronous],
]);

function interactionAt(field: Field, version: number | undefined, defaultType = HTTP): Interaction {
  field.refuseMisspelt(
    ['providerStates', 'providerState', 'comments'],
    ['provider_state', 'provider_states', 'comment', 'contents', 'type', 'key', 'description', 'request', 'response'],
  );
  const { value: id } = field.get('_id');
  const described = {
    description: field.get('description').text(),
    states: statesOf(field),
    ...(field.get('pending').value === true && { pending: true }),
    ...(typeof id === 'string' && { id }),
  };
  const type = field.get('type');
  try {
    const typeName = type.isAbsent ? defaultType : type.text();
    checkNoPlugin(field);
    const isV4 = version === undefined ? !type.isAbsent : version === 4;
    const comments = field.get('comments');
    if (!comments.isAbsent) comments.refuseMisspelt(['handfast']);
    const stray = field.get('comment');
    if (isObject(stray.value) && 'handfast' in stray.value) throw stray.invalid('should be "comments"');
    const common = { ...described, ...(!comments.isAbsent && { comments: comments.object() }) };
    const readMessages = MESSAGE_READERS.get(typeName);
    if (readMessages !== undefined) return { kind: 'message', ...common, ...readMessages(field, isV4) };
    checkIsHttp(field, typeName);
    return {
      kind: 'http',
      ...common,
      request: readRequest(field.get('request'), isV4, version === 1),
      response: readResponse(field.get('response'), isV4),
    };
  } catch (error) {
    if (error instanceof Unsupported) return { kind: 'unsupported', ...described, reason: error.message };
    throw error;
  }
}

function checkNoPlugin(interaction: Field): void {
  const plugins = interaction
    .get('pluginConfiguration')
    .entries()
    .map(([name]) => name);
  if (plugins.length > 0)
    throw new Unsupported(`It needs the Pact plugin ${plugins.join(', ')}, and Handfast runs no plugins.`);
}

function checkIsHttp(interaction: Field, type: string): void {
  if (type !== HTTP) throw new Unsupported(`Its type is "${type}", which Handfast does not know.`);
  const transport = interaction.get('transport');
  if (!transport.isAbsent && !/^(https?|)$/.test(transport.text())) {
    throw new Unsupported(`It travels over ${transport.text()}, and Handfast verifies only HTTP.`);
  }
}

function statesOf(interaction: Field): ProviderState[] {
  const field = interaction.get(...STATE_KEYS);
  const states = Array.isArray(field.value) ? field.items() : field.isAbsent ? [] : [field];
  return states
    .map((state) => {
      if (!isObject(state.value)) return { name: state.text(), params: {} };
      state.refuseMisspelt(['params']);
      const params = state.get('params');
      return { name: state.get('name').text(), params: params.isAbsent ? {} : params.object() };
    })
    .filter(({ name }) => name !== '');
}

/** Stands in for a pact that cannot be read, so that it is reported and does not just drop out. */
export function unreadablePact(parties: Omit<Pact, 'interactions'>, reason: string): Pact {
  return { ...parties, interactions: [{ kind: 'unsupported', description: 'the whole pact', states: [], reason }] };
}
