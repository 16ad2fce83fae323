import { setImmediate } from 'node:timers/promises';
import { HandfastError } from '../errors';
import { groupBy } from '../group-by';
import type { HttpInteraction, Pact } from '../pact/model';
import type { Issue } from './by-example/issue';
import { deprecationIssues, missingOperation } from './by-example/operation';
import { requestIssues } from './by-example/request';
import { responseIssues } from './by-example/response';
import { schemaFindings } from './by-schema';
import type { OpenApiDocument } from './document';
import type { Finding } from './finding';

type Found = Omit<Finding, 'consumer' | 'interaction'>;

/** Compares each HTTP interaction with the document. Messages are outside its scope, and give no finding. */
export async function checkPact(document: OpenApiDocument, { consumer, interactions }: Pact): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [interactionIndex, interaction] of interactions.entries()) {
    if (interaction.kind === 'message') continue;
    const found =
      interaction.kind === 'http'
        ? checkInteraction(document, interaction)
        : [unchecked(document, 'unsupported-interaction', interaction.reason)];
    for (const one of withoutRepeats(found)) {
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
    add(requestIssues(document, match, interaction));
    add(responseIssues(document, match.operation, interaction));
    // Where the example breaks already, the consumer's schema would only say so again.
    const broken = new Set(found.filter(({ severity }) => severity === 'error').map(placeInAnyItem));
    const bySchema = schemaFindings(document, match.operation, interaction);
    return found.concat(bySchema.filter((one) => !broken.has(placeInAnyItem(one))));
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    return [...found, unchecked(document, error.code, error.message)];
  }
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
