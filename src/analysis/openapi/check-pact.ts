import { setImmediate } from 'node:timers/promises';
import type { HttpInteraction, Pact } from '../../core/pact/model';
import { readLayer } from '../../core/schema/read-layer';
import { HandfastError } from '../../support/errors';
import { groupBy } from '../../support/lists';
import { isError, type Issue } from './by-example/issue';
import { deprecationIssues, missingOperation, placeholderIssues } from './by-example/operation';
import { requestIssues } from './by-example/request';
import { responseIssues } from './by-example/response';
import { schemaFindings } from './by-schema';
import { otherRequestIssues } from './by-schema/other-requests';
import type { OpenApiDocument } from './document';
import type { Finding } from './finding';

type Found = Omit<Finding, 'consumer' | 'interaction'>;

/** Compares each HTTP interaction with the document. Messages are outside its scope, and give no finding. */
export async function checkPact(
  document: OpenApiDocument,
  { consumer, interactions }: Pact,
  earlier?: OpenApiDocument,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [interactionIndex, interaction] of interactions.entries()) {
    if (interaction.kind === 'message') continue;
    const found =
      interaction.kind === 'http'
        ? checkInteraction(document, interaction)
        : [unchecked(document, 'unsupported-interaction', interaction.reason)];
    const before = earlier && interaction.kind === 'http' ? checkInteraction(earlier, interaction) : [];
    const known = new Set(before.map(identityOf));
    for (const one of withoutRepeats(found)) {
      if (earlier) one.isNew = !known.has(identityOf(one));
      findings.push({ ...one, consumer, interaction: interaction.description, interactionIndex });
    }
    // A broker goes on answering while it compares.
    await setImmediate();
  }
  return findings;
}

function checkInteraction(document: OpenApiDocument, interaction: HttpInteraction): Found[] {
  let found: Found[] = [];
  const add = (issues: Issue[]): void => {
    found = found.concat(issues.map(({ place, ...rest }) => ({ ...rest, documentPlace: String(place) })));
  };
  try {
    const match = document.match(interaction.request.method, interaction.request.path);
    if (match === undefined) {
      add([missingOperation(document, interaction)]);
      return found;
    }
    add(deprecationIssues(match.operation));
    const ofRequest = requestIssues(document, match, interaction);
    add(ofRequest);
    const { path, request: sends = [], response: reads = [] } = readLayer(interaction) ?? {};
    add(placeholderIssues(document, match, path));
    if (!ofRequest.some(isError)) add(otherRequestIssues(document, match, interaction, sends));
    add(responseIssues(document, match.operation, interaction, reads));
    const bySchema = schemaFindings(document, match.operation, interaction.response, reads);
    return found.concat(bySchema.filter((one) => !found.some((earlier) => repeats(one, earlier))));
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    return [...found, unchecked(document, error.code, error.message)];
  }
}

/** Where the example breaks already, the consumer's schema would only say so again, there and below. */
function repeats(bySchema: Found, byExample: Found): boolean {
  const [place, earlier] = [placeInAnyItem(bySchema), placeInAnyItem(byExample)];
  if (byExample.severity === 'warning') return place === earlier && bySchema.code === byExample.code;
  if (byExample.severity === 'undecided') return place === earlier && bySchema.severity === 'undecided';
  return place === earlier || place.startsWith(`${earlier}.`) || place.startsWith(`${earlier}[`);
}

function unchecked(document: OpenApiDocument, code: string, message: string): Found {
  return {
    severity: 'unchecked',
    code,
    message,
    pactPlace: 'interaction',
    documentPlace: document.root.place.file.name,
  };
}

/** The items of a list tend to share a fault, and the first stands for all. */
function withoutRepeats(found: Found[]): Found[] {
  const identify = (one: Found): string => JSON.stringify({ ...one, pactPlace: placeInAnyItem(one) });
  return [...groupBy(found, identify).values()].map(([first]) => first);
}

function placeInAnyItem({ pactPlace }: Found): string {
  return pactPlace.replace(/\[\d+\]/g, '[*]');
}

/** The same in two documents, wherever it stands in them. */
function identityOf({ severity, code, message, pactPlace }: Found): string {
  return JSON.stringify([severity, code, message, pactPlace]);
}
