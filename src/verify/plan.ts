import { createHash } from 'node:crypto';
import type { Mismatch } from '../core/match/mismatch';
import { targetOf, type Body, type Interaction } from '../core/pact/model';
import { codedError, invalidOption } from '../support/errors';
import { stringifyJson, type JsonObject } from '../support/json';
import type { LoadedPact } from './load-pacts';
import type { Filter } from './options';
import type { ReportedError } from './report';

/** Passed if it has no error and no mismatch. */
export interface JobResult {
  mismatches: Mismatch[];
  /** How many further mismatches were only counted. */
  more?: number;
  error?: ReportedError;
  notices?: string[];
  /** As it was sent, such as `GET /orders/7`. */
  request?: string;
}

/** An interaction to replay once, for all the pacts that have it. */
export interface Job {
  interaction: Interaction;
  result?: JobResult;
}

/** An interaction in one pact. */
export interface Entry {
  from: LoadedPact;
  interaction: Interaction;
  isPending: boolean;
  /** Undefined if the filter leaves it out. */
  job?: Job;
}

export function isFiltered({ consumers = [], description, state }: Filter = {}): boolean {
  return consumers.length > 0 || description !== undefined || state !== undefined;
}

export function plan(pacts: readonly LoadedPact[], filter: Filter = {}, skipsMissing = false): Entry[] {
  const isWanted = matcherOf(filter);
  const jobs = new Map<Interaction | string, Job>();
  const jobFor = (interaction: Interaction): Job => {
    if (pacts.length === 1) return { interaction };
    const known = jobs.get(interaction);
    if (known !== undefined) return known;
    const identity = identityOf(interaction);
    const job = jobs.get(identity) ?? { interaction };
    jobs.set(identity, job).set(interaction, job);
    return job;
  };
  const entries = pacts.flatMap((from) =>
    from.pact.interactions.map((interaction) => ({
      from,
      interaction,
      isPending: from.pending === true || interaction.pending === true,
      job: isWanted(from.pact.consumer, interaction) ? jobFor(interaction) : undefined,
    })),
  );
  const [absent] = skipsMissing ? [] : absentConsumers(pacts, filter);
  if (isFiltered(filter) && (absent !== undefined || entries.every(({ job }) => job === undefined))) {
    const what =
      absent === undefined
        ? `None of the ${entries.length} interactions matches the filter`
        : `No pact is from the consumer "${absent}"`;
    throw codedError(
      'filter-matches-nothing',
      `${what}. Check the --filter flags, and variables such as PACT_DESCRIPTION.`,
    );
  }
  return entries;
}

/** The consumers that the filter names, and that have no pact. */
export function absentConsumers(pacts: readonly LoadedPact[], { consumers = [] }: Filter = {}): string[] {
  return consumers.filter((name) => !pacts.some(({ pact }) => pact.consumer === name));
}

function matcherOf({
  consumers = [],
  description,
  state,
}: Filter): (consumer: string, interaction: Interaction) => boolean {
  if (state !== undefined && typeof state !== 'string') throw invalidOption('The option filter.state must be a text.');
  const pattern = typeof description === 'string' ? asPattern(description) : description;
  return (consumer, { description: text, states }) =>
    (consumers.length === 0 || consumers.includes(consumer)) &&
    (description === undefined || description === text || (pattern !== undefined && text.search(pattern) !== -1)) &&
    (state === undefined || (state === '' ? states.length === 0 : states.some(({ name }) => name === state)));
}

/** A description such as "a list (empty" is no pattern, and can still be asked for as it is. */
function asPattern(text: string): RegExp | undefined {
  try {
    return new RegExp(text);
  } catch {
    return undefined;
  }
}

/** All that decides what is sent and what is accepted. The broker's id and the pending mark do not. */
function identityOf(interaction: Interaction): string {
  const hash = createHash('sha256');
  const add = (value: JsonObject): unknown => hash.update(stringifyJson(value));
  const addBody = (body: Body | undefined): void => {
    add({ type: body?.contentType ?? null, length: body?.bytes.length ?? null });
    hash.update(body?.bytes ?? '');
  };
  add({
    recordedAs: interaction.recordedAs ?? null,
    description: interaction.description,
    states: interaction.states.map(({ name, params }) => [name, params]),
  });
  if (interaction.kind === 'unsupported') return hash.update(interaction.reason).digest('base64');

  if (interaction.kind === 'message') {
    const { request, messages, comments = {} } = interaction;
    add({ hasRequest: request !== undefined, comments });
    for (const { contents, metadata, rules, generators } of request ? [request, ...messages] : messages) {
      add({ metadata, rules, generators });
      addBody(contents);
    }
    return hash.digest('base64');
  }
  const { request, response, comments = {} } = interaction;
  add({ method: request.method, target: targetOf(request), status: response.status, comments });
  for (const { headers, body, rules, generators } of [request, response]) {
    add({ headers, rules, generators });
    addBody(body);
  }
  return hash.digest('base64');
}
