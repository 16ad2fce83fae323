import type { Interaction, Pact, ProviderState } from '../../core/pact/model';
import { escapeRegex } from '../../core/pact/rules';
import { countSchemas, type SchemaCount } from '../../core/pact/schema-coverage';
import type { Secrets } from '../../core/pact/secrets';
import { HandfastError, messageOf } from '../../support/errors';
import { stringifyJson } from '../../support/json';
import { shellWord } from '../../support/text';
import type { Entry, JobResult } from '../plan';
import type { InteractionResult, InteractionStatus, ReportedError } from './index';

export function toReportedError(error: unknown): ReportedError {
  return { code: error instanceof HandfastError ? error.code : 'unexpected', message: messageOf(error) };
}

function hasPassed(result: JobResult): boolean {
  return result.error === undefined && result.mismatches.length === 0;
}

function statusOf({ job, isPending }: Entry): InteractionStatus {
  const result = job?.result;
  if (result === undefined) return 'skipped';
  if (hasPassed(result)) return 'passed';
  if (isPending) return 'pending';
  return result.error === undefined ? 'failed' : 'error';
}

/** Tells the user how to run one interaction again. */
export type RerunCommand = (
  only: { consumer: string; description: string; state?: string },
  secrets: Secrets,
) => string;

export const rerunByVariables: RerunCommand = ({ consumer, description, state }) => {
  const variables = [`PACT_CONSUMER=${shellWord(consumer)}`, `PACT_DESCRIPTION=${shellWord(description)}`];
  if (state === '') variables.push('PACT_PROVIDER_NO_STATE=true');
  else if (state !== undefined) variables.push(`PACT_PROVIDER_STATE=${shellWord(state)}`);
  return `set ${variables.join(' ')} for the same command`;
};

/** Everything that is shown, written or published passes through here, and has its credentials hidden. */
export function resultOf(entry: Entry, secrets: Secrets, rerunCommand: RerunCommand): InteractionResult {
  const { from, interaction, job } = entry;
  const { mismatches = [], more, error, request } = job?.result ?? {};
  const status = statusOf(entry);
  const { unchecked } = schemasOf(interaction);
  return {
    consumer: from.pact.consumer,
    description: interaction.description,
    status,
    mismatches: mismatches.map((found) => secrets.hideInMismatch(found)),
    ...(more ? { moreMismatches: more } : {}),
    ...(unchecked > 0 && { uncheckedParts: unchecked }),
    states: interaction.states.map((state) => describeState(state, secrets)),
    source: secrets.hideIn(from.source),
    consumerVersions: from.consumerVersions,
    ...(request !== undefined && { request: secrets.hideIn(request) }),
    ...(error && { error: { ...error, message: secrets.hideIn(error.message) } }),
    ...(status !== 'passed' && status !== 'skipped' && { rerun: rerunCommand(filterFor(entry), secrets) }),
  };
}

export function schemasOf(interaction: Interaction | undefined): SchemaCount {
  return countSchemas([interaction?.kind === 'unsupported' ? undefined : interaction?.comments]);
}

export function describeState({ name, params }: ProviderState, secrets: Secrets): string {
  return Object.keys(params).length === 0 ? name : `${name} ${stringifyJson(secrets.hideInValue(params))}`;
}

/** Counted once for each pact, since every interaction of a large one may fail. */
const counts = new WeakMap<Pact, Map<string, number>>();

/** How many of the pact's interactions have this description, and this state if one is named. */
function countOf(pact: Pact, ...descriptionAndState: string[]): number {
  let counted = counts.get(pact);
  if (counted === undefined) {
    counts.set(pact, (counted = new Map<string, number>()));
    for (const { description, states } of pact.interactions) {
      const keys = [[description], ...states.map(({ name }) => [description, name])].map((key) => JSON.stringify(key));
      for (const key of new Set(keys)) counted.set(key, (counted.get(key) ?? 0) + 1);
    }
  }
  return counted.get(JSON.stringify(descriptionAndState)) ?? 0;
}

/** The state is named only where another interaction has the same description. */
function filterFor({ from: { pact }, interaction: { description, states } }: Entry): Parameters<RerunCommand>[0] {
  const state = states.length === 0 ? '' : states.find(({ name }) => countOf(pact, description, name) === 1)?.name;
  return {
    consumer: pact.consumer,
    description: `^${escapeRegex(description)}$`,
    ...(countOf(pact, description) > 1 && { state }),
  };
}
