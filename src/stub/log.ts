import { cut, type Mismatch } from '../core/match/mismatch';
import { shownTargetOf, type ActualRequest, type HttpInteraction, type Pact } from '../core/pact/model';
import { Secrets } from '../core/pact/secrets';
import { groupBy } from '../support/lists';
import { isSecretName } from '../support/secret-names';
import { plural, printable } from '../support/text';

interface Miss {
  nearest: { interaction: HttpInteraction; mismatches: Mismatch[] }[];
}

export interface MissReport {
  request: string;
  states: string[];
  nearest: { description: string; states: string[]; request: string; mismatches: Mismatch[] }[];
  /** Left out of the above. */
  moreMismatches?: number;
}

const MAX_MISMATCHES = 10;
const MAX_TARGET = 300;

/** Why nothing matched, with the credentials of the request and of the examples hidden. */
export function reportMiss(request: ActualRequest, states: string[], { nearest }: Miss): MissReport {
  const secrets = secretsOf([request, ...nearest.map(({ interaction }) => interaction.request)]);
  const more = nearest.reduce((sum, { mismatches }) => sum + Math.max(0, mismatches.length - MAX_MISMATCHES), 0);
  return {
    request: requestLine(request, secrets),
    states,
    nearest: nearest.map(({ interaction, mismatches }) => ({
      description: interaction.description,
      states: interaction.states.map(({ name }) => name),
      request: requestLine(interaction.request, secrets),
      mismatches: mismatches.slice(0, MAX_MISMATCHES).map((found) => secrets.hideInMismatch(found)),
    })),
    ...(more > 0 && { moreMismatches: more }),
  };
}

export function describeMiss(request: ActualRequest, states: string[], miss: Miss): string[] {
  const report = reportMiss(request, states, miss);
  return [
    `No interaction matches ${report.request}${given(states)}.`,
    ...report.nearest.flatMap((near) => [
      `  Nearest: ${near.request} ("${near.description}"${given(near.states)})`,
      ...near.mismatches.map(({ path, message }) => `    ${path}: ${message}`),
    ]),
    ...(report.moreMismatches ? [`  And ${plural(report.moreMismatches, 'more difference')}.`] : []),
  ].map(printable);
}

export function describeServed(request: ActualRequest, interaction: HttpInteraction): string {
  return `${requestLine(request, secretsOf([request]))}: ${titleOf(interaction)}`;
}

export function describeTie(request: ActualRequest, served: HttpInteraction, tiedWith: HttpInteraction[]): string[] {
  return [
    `Several interactions match ${requestLine(request, secretsOf([request]))} equally well.`,
    `  Served: ${titleOf(served)}`,
    ...tiedWith.map((other) => `  Not served: ${titleOf(other)}`),
    '  The stub server takes a state in X-Pact-Provider-State, and a description in X-Handfast-Interaction.',
  ];
}

/** One line for each pact and reason. */
export function describeSkipped(
  skipped: { pact: Pact; interaction: { description: string }; reason: string }[],
): string[] {
  const groups = groupBy(skipped, ({ pact, reason }) => JSON.stringify([pact.consumer, pact.provider, reason]));
  return [...groups.values()].map(([{ pact, interaction, reason }, ...others]) => {
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    return `Skipped "${interaction.description}"${more} between ${pact.consumer} and ${pact.provider}. ${reason}`;
  });
}

function titleOf({ description, states, response }: HttpInteraction): string {
  return `${response.status} "${description}"${given(states.map(({ name }) => name))}`;
}

function given(states: string[]): string {
  return states.length === 0 ? '' : ` given ${states.map((state) => `"${state}"`).join(' and ')}`;
}

function requestLine(request: ActualRequest, secrets: Secrets): string {
  return `${request.method} ${cut(secrets.hideIn(shownTargetOf(request)), MAX_TARGET)}`;
}

function secretsOf(requests: ActualRequest[]): Secrets {
  const secrets = new Secrets();
  const fields = requests.flatMap(({ headers, query }) => [...Object.entries(headers), ...Object.entries(query)]);
  for (const [name, values] of fields) if (isSecretName(name)) values.forEach((value) => secrets.addExample(value));
  return secrets;
}
