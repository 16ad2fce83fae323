import { setImmediate } from 'node:timers/promises';
import type { HttpInteraction, Pact } from '../../core/pact/model';
import { readLayer } from '../../core/schema/read-layer';
import { HandfastError } from '../../support/errors';
import type { Segment } from '../../support/json-path';
import { ANY_ITEM, formatPath } from '../../support/json-path';
import { groupBy } from '../../support/lists';
import { isNoWorse } from './compare';
import type { OpenApiDocument, Operation } from './document';
import type { Finding } from './finding';
import type { Exchange } from './http/exchange';
import { findOperation, missingOperation, operationIssues } from './http/operation';
import { requestIssues } from './http/request';
import { responseIssues } from './http/response';
import type { Issue } from './issue';
import { isAtOrBelow, issue } from './issue';

/**
 * Compares each HTTP interaction with the document. Messages are outside its scope, and give no finding.
 * With an earlier document each finding says whether it is new, and changes are found that neither shows alone.
 */
export async function checkPact(document: OpenApiDocument, pact: Pact, earlier?: OpenApiDocument): Promise<Finding[]> {
  const [now, before] = [new Checker(document, pact), earlier && new Checker(earlier, pact)];
  const findings: Finding[] = [];
  for (const [interactionIndex, interaction] of pact.interactions.entries()) {
    if (interaction.kind === 'message') continue;
    const issuesIn = (checker: Checker, other?: Checker): Issue[] =>
      interaction.kind === 'http'
        ? checker.issues(interaction, other)
        : [unchecked('unsupported-interaction', interaction.reason)];
    const known = before && issuesIn(before);
    // Nothing that a new operation asks for is a change.
    const isChangeable = known !== undefined && !known.some(({ code }) => code === 'operation-removed');

    for (const one of withoutRepeats(issuesIn(now, before))) {
      const isNew = known && !known.some((old) => covers(old, one));
      if (one.onlyIfNew && !(isNew && isChangeable)) continue;
      findings.push({
        severity: one.severity,
        code: one.code,
        message: one.message,
        consumer: pact.consumer,
        interaction: interaction.description,
        interactionIndex,
        pactPlace: pactPlaceOf(one.at),
        documentPlace: String(one.place ?? document.root.place.file.name),
        ...(isNew !== undefined && { isNew }),
      });
    }
    // A broker goes on answering while it compares.
    await setImmediate();
  }
  return findings;
}

/** One pact against one document. */
class Checker {
  private readonly statuses = new Map<Operation, number[]>();
  private readonly exchanges = new Map<HttpInteraction, Exchange | HandfastError | undefined>();

  constructor(
    private readonly document: OpenApiDocument,
    pact: Pact,
  ) {
    for (const interaction of pact.interactions) {
      if (interaction.kind === 'http')
        this.exchanges.set(
          interaction,
          caught(() => this.exchangeOf(interaction)),
        );
    }
  }

  private exchangeOf(interaction: HttpInteraction): Exchange | undefined {
    const match = findOperation(this.document, interaction.request);
    if (match === undefined) return undefined;
    const statuses = this.statuses.get(match.operation) ?? [];
    statuses.push(interaction.response.status);
    this.statuses.set(match.operation, statuses);
    return { ...match, document: this.document, interaction, layer: readLayer(interaction) ?? {}, statuses };
  }

  issues(interaction: HttpInteraction, before?: Checker): Issue[] {
    const [found, earlier] = [this.exchanges.get(interaction), before?.exchanges.get(interaction)];
    if (found === undefined) return [missingOperation(this.document, interaction)];
    if (found instanceof HandfastError) return [unchecked(found.code, found.message)];
    const exchange = { ...found, earlier: earlier instanceof HandfastError ? undefined : earlier };
    // A fault in one part of the document hides no break in another.
    return [operationIssues, requestIssues, responseIssues].flatMap((compare) => {
      const issues = caught(() => compare(exchange));
      return issues instanceof HandfastError ? unchecked(issues.code, issues.message) : issues;
    });
  }
}

function caught<T>(work: () => T): T | HandfastError {
  try {
    return work();
  } catch (error) {
    if (error instanceof HandfastError) return error;
    throw error;
  }
}

function unchecked(code: string, message: string): Issue {
  return issue('unchecked', code, ['interaction'], undefined, message);
}

/** Whether an issue of the earlier document is this one, or was at least as grave. */
function covers(old: Issue, one: Issue): boolean {
  if (
    old.at.length !== one.at.length ||
    !isAtOrBelow(one.at, old.at) ||
    (old.severity === 'warning') !== (one.severity === 'warning')
  )
    return false;
  if (old.code === one.code && old.message === one.message && old.detail === one.detail) return true;
  const [now, before] = [one.documented, old.documented];
  return now !== undefined && before !== undefined && caught(() => isNoWorse(now, before)) === true;
}

/** Such as `response.body.items[0].price`, or `request.header.X-Tenant`. */
function pactPlaceOf(at: Segment[]): string {
  const start = at[1] === 'body' ? 2 : 3;
  return formatPath(
    at.slice(start),
    at
      .slice(0, start)
      .filter((step) => typeof step === 'string')
      .join('.'),
  );
}

/** The items of a list tend to share a fault, and the first stands for all. */
function withoutRepeats(issues: Issue[]): Issue[] {
  const identify = ({ severity, message, detail, at }: Issue): string =>
    JSON.stringify([severity, message, detail, at.map((step) => (typeof step === 'number' ? ANY_ITEM : step))]);
  return [...groupBy(issues, identify).values()].map(([first]) => first);
}
