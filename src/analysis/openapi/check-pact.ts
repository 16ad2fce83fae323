import { setImmediate } from 'node:timers/promises';
import type { HttpInteraction, Pact } from '../../core/pact/model';
import { readLayer } from '../../core/schema/read-layer';
import { HandfastError, resultOrError } from '../../support/errors';
import { ANY_ITEM, formatPath, type Segment } from '../../support/json-path';
import { groupBy } from '../../support/lists';
import { isNoWorse } from './compare';
import type { OpenApiDocument, Operation } from './document';
import { finding, isAtOrBelow, type Draft, type Finding } from './finding';
import type { Call } from './http/call';
import { findOperation, missingOperation, operationFindings } from './http/operation';
import { requestFindings } from './http/request';
import { responseFindings } from './http/response';

/**
 * Compares each HTTP interaction with the document. Messages are outside its scope, and give no finding.
 * With an earlier document each finding says whether it is new, and changes are found that neither shows alone.
 */
export async function checkPact(document: OpenApiDocument, pact: Pact, earlier?: OpenApiDocument): Promise<Finding[]> {
  const [now, before] = [new Checker(document, pact), earlier && new Checker(earlier, pact)];
  const all: Finding[] = [];
  for (const [interactionIndex, interaction] of pact.interactions.entries()) {
    if (interaction.kind === 'message') continue;
    const findingsIn = (checker: Checker, other?: Checker): Draft[] =>
      interaction.kind === 'http'
        ? checker.findings(interaction, other)
        : [unchecked('unsupported-interaction', interaction.reason)];
    const found = withoutRepeats(findingsIn(now, before));
    // The earlier document only says which findings are new, so it is not compared when there are none.
    const known = before && (found.length === 0 ? [] : findingsIn(before));
    // Nothing that a new operation asks for is a change.
    const isChangeable = known !== undefined && !known.some(({ code }) => code === 'operation-removed');

    for (const one of found) {
      const isNew = known && !known.some((old) => covers(old, one));
      if (one.onlyIfNew && !(isNew && isChangeable)) continue;
      all.push({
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
  return all;
}

/** One pact against one document. */
class Checker {
  private readonly statuses = new Map<Operation, number[]>();
  private readonly calls = new Map<HttpInteraction, Call | HandfastError | undefined>();

  constructor(
    private readonly document: OpenApiDocument,
    pact: Pact,
  ) {
    for (const interaction of pact.interactions) {
      if (interaction.kind === 'http')
        this.calls.set(
          interaction,
          resultOrError(() => this.callOf(interaction)),
        );
    }
  }

  private callOf(interaction: HttpInteraction): Call | undefined {
    const match = findOperation(this.document, interaction.request);
    if (match === undefined) return undefined;
    const statuses = this.statuses.get(match.operation) ?? [];
    statuses.push(interaction.response.status);
    this.statuses.set(match.operation, statuses);
    return { ...match, document: this.document, interaction, layer: readLayer(interaction) ?? {}, statuses };
  }

  findings(interaction: HttpInteraction, before?: Checker): Draft[] {
    const [found, earlier] = [this.calls.get(interaction), before?.calls.get(interaction)];
    if (found === undefined) return [missingOperation(this.document, interaction)];
    if (found instanceof HandfastError) return [unchecked(found.code, found.message)];
    const call = { ...found, earlier: earlier instanceof HandfastError ? undefined : earlier };
    // A fault in one part of the document hides no break in another.
    return [operationFindings, requestFindings, responseFindings].flatMap((compare) => {
      const findings = resultOrError(() => compare(call));
      return findings instanceof HandfastError ? unchecked(findings.code, findings.message) : findings;
    });
  }
}

function unchecked(code: string, message: string): Draft {
  return finding('unchecked', code, ['interaction'], undefined, message);
}

/** Whether a finding of the earlier document is this one, or was at least as grave. */
function covers(old: Draft, one: Draft): boolean {
  if (
    old.at.length !== one.at.length ||
    !isAtOrBelow(one.at, old.at) ||
    (old.severity === 'warning') !== (one.severity === 'warning')
  )
    return false;
  if (old.code === one.code && old.message === one.message && old.detail === one.detail) return true;
  const [now, before] = [one.documented, old.documented];
  return now !== undefined && before !== undefined && resultOrError(() => isNoWorse(now, before)) === true;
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
function withoutRepeats(findings: Draft[]): Draft[] {
  const identify = ({ severity, message, detail, at }: Draft): string =>
    JSON.stringify([severity, message, detail, at.map((step) => (typeof step === 'number' ? ANY_ITEM : step))]);
  return [...groupBy(findings, identify).values()].map(([first]) => first);
}
