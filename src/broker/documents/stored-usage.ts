/** Field usage by what a broker holds. The command and the page both come through here, so they cannot differ. */
import type { OpenApiDocument } from '../../analysis/openapi/document';
import type { UsedPact } from '../../analysis/usage/reliance';
import type { UsageReport } from '../../analysis/usage/report';
import { reportUsage, standIn, type UsageQuestion } from '../../analysis/usage/usage';
import { blocks, type MissingPact } from '../../core/gate/missing-pacts';
import type { Pact } from '../../core/pact/model';
import { readPact, readParties, unreadablePact } from '../../core/pact/read';
import { codedError, HandfastError } from '../../support/errors';
import { describeMissingPact } from '../gate/wording/evidence';
import { environmentsOf } from '../registry/client/live-versions';
import type { LiveVersion } from '../registry/interface';
import type { CurrentDocument } from './interface';

interface StoredPact extends Pick<UsedPact, 'versions'> {
  source: string;
  text: string;
  /** As the broker files it, if that is known. Otherwise the text says. */
  consumer?: string;
}

/** What a broker says, or why it would not. */
export type OrRefusal<Answer> = Answer | { refusal: string };

export interface UsageSources {
  provider: string;
  pacts: StoredPact[];
  missing: OrRefusal<MissingPact[]>;
  liveVersions: OrRefusal<LiveVersion[]>;
  document?: CurrentDocument;
}

/** `document` is that of the sources, once it is read, or one that the user gave in its place. */
export function storedUsage(sources: UsageSources, question: UsageQuestion, document?: OpenApiDocument): UsageReport {
  const { provider, missing, liveVersions } = sources;
  const lacking = 'refusal' in missing ? [] : missing;
  const isBlocking = (pact: MissingPact): boolean => blocks(pact, { strict: question.strict });
  const pacts = [
    ...sources.pacts.map((stored) => ({ pact: readOrStandIn(stored), versions: stored.versions })),
    ...lacking.filter(isBlocking).map(standInFor),
  ].map((used) => ('refusal' in liveVersions ? used : withEnvironments(used, liveVersions)));
  if (pacts.length === 0)
    throw codedError(
      'no-pacts',
      `There is no pact with the provider "${provider}". Check the names and the selectors.`,
    );
  const consumers = [...new Set(pacts.map(({ pact }) => pact.consumer))];
  const live =
    'refusal' in liveVersions ? [] : liveVersions.filter(({ application }) => consumers.includes(application));
  const untied = live.filter((one) => !isTied(one, pacts));
  const unseen = [
    ...('refusal' in missing
      ? consumers.map((name) => standIn(name, provider, `Missing pacts could not be looked for: ${missing.refusal}`))
      : []),
    ...(question.strict ? untied.map((one) => standIn(one.application, provider, untiedWarning([one]))) : []),
  ];
  const notes = [
    'refusal' in liveVersions
      ? `The broker could not say what is in which environment: ${liveVersions.refusal}`
      : live.length === 0 && 'The broker knows of no deployment or release of these consumers.',
    !question.strict && untied.length > 0 && untiedWarning(untied),
    ...lacking.filter((pact) => !isBlocking(pact) && pact.cause !== 'ended').map(describeMissingPact),
    sources.document && `The OpenAPI document is that of ${provider} ${sources.document.version}.`,
  ].filter((note) => typeof note === 'string');
  return reportUsage({ provider, pacts: [...pacts, ...unseen], document, notes }, question);
}

/** A pact that cannot be read may rely on anything. */
function readOrStandIn({ text, source, consumer }: StoredPact): Pact {
  const named = consumer === undefined ? {} : { consumer };
  try {
    return { ...readPact(text, source), ...named };
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    return unreadablePact({ ...readParties(text, source), ...named }, error.message);
  }
}

/** A missing pact may rely on anything, as an unreadable one may. */
function standInFor(missing: MissingPact): UsedPact {
  const { consumer, consumerVersion, provider, cause } = missing;
  const drop = cause === 'unpublished' ? '' : `, or run handfast drop-provider if it no longer uses ${provider}`;
  return {
    ...standIn(consumer, provider, describeMissingPact(missing)),
    versions: [{ number: consumerVersion, environments: [] }],
    advice: `Record and publish all pacts of ${consumer} ${consumerVersion}${drop}.`,
  };
}

/** The environments that come with a broker's pacts are empty both when nothing is live and when it would not tell. */
function withEnvironments(used: UsedPact, liveVersions: LiveVersion[]): UsedPact {
  const versions = used.versions.map(({ number }) => ({
    number,
    environments: environmentsOf(liveVersions, used.pact.consumer, number),
  }));
  return { ...used, versions };
}

function isTied({ application, version }: LiveVersion, pacts: UsedPact[]): boolean {
  return pacts.some(
    ({ pact, versions }) => pact.consumer === application && versions.some((v) => v.number === version),
  );
}

function untiedWarning(untied: LiveVersion[]): string {
  const names = untied.map((one) => `${one.application} ${one.version} in ${one.environment}`);
  return `The broker tied none of these pacts to ${[...new Set(names)].sort().join(', ')}.`;
}
