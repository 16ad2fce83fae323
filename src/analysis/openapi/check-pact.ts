import { setImmediate } from 'node:timers/promises';
import type { HttpInteraction, Interaction, Pact } from '../../core/pact/model';
import { readLayer } from '../../core/schema/read-layer';
import { HandfastError, resultOrError } from '../../support/errors';
import { ANY_ITEM, formatPath, type Segment } from '../../support/json-path';
import { groupBy } from '../../support/lists';
import type { OpenApiDocument, Operation } from './document';
import { finding, gravestFirst, listed, type Draft, type Finding } from './finding';
import type { Call } from './http/call';
import { findOperation, missingOperation, operationFindings } from './http/operation';
import { requestFindings } from './http/request';
import { responseFindings } from './http/response';
import { comparedWith } from './newness';

/** Up to this many fields that are not required get a finding each. */
const MAX_SINGLE_FIELDS = 3;

/**
 * Compares each HTTP interaction with the document. Messages are outside its scope, and give no finding.
 * With earlier documents each finding says whether it is new, and changes are found that no document shows alone.
 */
export async function checkPact(
  document: OpenApiDocument,
  pact: Pact,
  earlier: readonly OpenApiDocument[] = [],
): Promise<Finding[]> {
  const [now, olds] = [new Checker(document, pact), earlier.map((one) => new Checker(one, pact))];
  const all: Finding[] = [];
  for (const [interactionIndex, interaction] of pact.interactions.entries()) {
    if (interaction.kind === 'message') continue;
    const runs = (olds.length === 0 ? [undefined] : olds).map((before) => findingsSince(before, now, interaction));
    for (const { severity, code, message, at, place, isNew } of joinAbsences(joinRuns(runs))) {
      all.push({
        severity,
        code,
        message,
        consumer: pact.consumer,
        interaction: interaction.description,
        interactionIndex,
        pactPlace: pactPlaceOf(at),
        documentPlace: String(place ?? document.root.place.file.name),
        ...(isNew !== undefined && { isNew }),
      });
    }
    // A broker goes on answering while it compares.
    await setImmediate();
  }
  return all;
}

function findingsSince(before: Checker | undefined, now: Checker, interaction: Exchange): Draft[] {
  const found = now.findings(interaction, before);
  if (before === undefined || found.length === 0) return found.filter(({ onlyIfNew }) => !onlyIfNew);
  return comparedWith(before.findings(interaction), found);
}

/**
 * The items of a list tend to share a finding, and the first stands for all. Where several versions are live, a consumer
 * may be talking to any of them, so a finding is new if it is new for one.
 */
function joinRuns(runs: Draft[][]): Draft[] {
  const identify = ({ message, detail, at }: Draft): string =>
    `${formatPath(at.map((step) => (typeof step === 'number' ? ANY_ITEM : step)))} ${message} ${detail}`;
  return [...groupBy(runs.flat(), identify).values()].map(([first, ...others]) =>
    others.reduce((a, b) => ({ ...(gravestFirst(b, a) < 0 ? b : a), isNew: a.isNew || b.isNew }), first),
  );
}

/** Many documents require nothing. A line for each field of an example would hide the findings that matter. */
function joinAbsences(findings: Draft[]): Draft[] {
  const isAbsence = ({ code, isFromExample, isNew, at }: Draft): boolean =>
    code === 'schema-absent' && isFromExample === true && isNew !== true && at[0] === 'response';
  const [first, ...others] = findings.filter(isAbsence);
  if (first === undefined || others.length < MAX_SINGLE_FIELDS) return findings;
  const fields = [first, ...others].map(({ at }) => formatPath(at.slice(2)));
  const message = `The document does not require ${listed(fields)}, and the pact does not show that the consumer does without them.`;
  return [...findings.filter((one) => !isAbsence(one)), { ...first, message, at: first.at.slice(0, 2) }];
}

type Exchange = Exclude<Interaction, { kind: 'message' }>;

/** One pact against one document. */
class Checker {
  private readonly statuses = new Map<Operation, number[]>();
  private readonly calls = new Map<HttpInteraction, Call | HandfastError | undefined>();

  constructor(
    private readonly document: OpenApiDocument,
    pact: Pact,
  ) {
    for (const interaction of pact.interactions) {
      if (interaction.kind !== 'http') continue;
      const call = resultOrError(() => this.callOf(interaction));
      this.calls.set(interaction, call);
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

  findings(interaction: Exchange, before?: Checker): Draft[] {
    if (interaction.kind !== 'http') return [unchecked('unsupported-interaction', interaction.reason)];
    const [found, earlier] = [this.calls.get(interaction), before?.calls.get(interaction)];
    if (found === undefined) return [missingOperation(this.document, interaction, earlier !== undefined)];
    if (found instanceof HandfastError) return [unchecked(found.code, found.message)];
    const call = { ...found, earlier: earlier instanceof HandfastError ? undefined : earlier };
    // An error in one part of the document hides no break in another.
    return [operationFindings, requestFindings, responseFindings].flatMap((compare) => {
      const findings = resultOrError(() => compare(call));
      return findings instanceof HandfastError ? unchecked(findings.code, findings.message) : findings;
    });
  }
}

function unchecked(code: string, message: string): Draft {
  return finding('unchecked', code, ['interaction'], undefined, message);
}

/** Such as `response.body.items[0].price`, or `request.header.X-Tenant`. */
function pactPlaceOf(at: Segment[]): string {
  const start = at[1] === 'body' ? 2 : 3;
  const names = at.slice(0, start).filter((step) => typeof step === 'string');
  return formatPath(at.slice(start), names.join('.'));
}
