import type { SchemaCoverage } from '../../../core/pact/schema-coverage';
import { codedError } from '../../../support/errors';
import { isObject, own, stringifyJson, type Json, type JsonObject } from '../../../support/json';
import type { Session, Store } from '../../database/store';
import type { ContentKey } from '../../paths';
import type { VersionChoice } from '../../registry/interface';
import { saveVersion } from '../../registry/service/save-version';
import { requireVersion } from '../../registry/service/versions';
import { announceResult } from '../../webhooks/service/announce';
import { checkResult } from '../checks';
import { interactionIdOf, interactionsIn, readPactDocument } from '../pact-document';
import { findDecidingResults } from '../queries/history';
import type { StoredContent } from '../queries/listings';
import { findContent } from '../queries/listings';
import { findPacts, type StoredPact } from '../queries/publications';
import { findOwnResult, findResult, insertResult, type NewResult, type StoredResult } from '../queries/results';
import { isHandfast, neededSchemas, outcomesOf, UNNAMED } from '../test-results';
import type { InteractionOutcome, VerificationResult } from '../verification';
import { readContent, type Selection } from './served-pacts';

/** A result as any verifier sends it to a server. */
export interface SentResult extends Pick<VerificationResult, 'success' | 'providerVersion' | 'buildUrl'> {
  details: JsonObject & { verifiedBy?: Json; testResults?: Json };
}

export async function saveResult(
  session: Session,
  { pact, isWip, consumerVersionIds }: Selection & { pact: StoredPact },
  result: VerificationResult,
  sent?: { details: string; isByOther: boolean },
): Promise<number> {
  const { success, buildUrl, interactions } = result;
  checkResult(result);
  const version = await saveVersion(
    session,
    {
      application: pact.provider,
      version: result.providerVersion,
      branch: result.providerBranch,
      tags: result.providerTags,
    },
    { isTagging: true },
  );
  const key = { contentId: pact.contentId, providerVersionId: version.id };
  const { details, isByOther = false } = sent ?? {};
  const outrankedBy = await findFullerResult(session, pact, { ...key, success, isByOther });
  const stored = { ...key, success, isWip, isByOther, outrankedBy, buildUrl, interactions, details };
  const resultId = await insertResult(session, stored);
  await announceResult(session, { resultId, consumerVersionIds });
  return resultId;
}

/** Another verifier cannot see the schemas, so its pass takes away neither a fuller pass nor what they found. */
export async function findFullerResult(
  session: Session,
  { schemas }: Pick<SchemaCoverage, 'schemas'>,
  { success, isByOther, ...key }: Pick<NewResult, 'contentId' | 'providerVersionId' | 'success' | 'isByOther'>,
): Promise<number | undefined> {
  const fuller = success && isByOther && schemas === 'carried' ? await findOwnResult(session, key) : undefined;
  return fuller && (fuller.success || neededSchemas(fuller.interactions)) ? fuller.id : undefined;
}

export async function receiveResult(
  store: Store,
  key: ContentKey,
  selection: Selection,
  { details, ...sent }: SentResult,
): Promise<StoredResult> {
  const { pact, text, versions } = await store.read((session) => readContent(session, key, selection));
  const outcomes = outcomesOf(details.testResults);
  const descriptions = descriptionsById(text);
  const interactions = outcomes.map((outcome) => ({
    ...outcome,
    description: descriptions.get(outcome.id) ?? outcome.description,
  }));
  // Refusing a result that contradicts itself would leave an earlier pass standing.
  const success = sent.success && interactions.every((interaction) => interaction.success);
  if (success) refusePartialPass(outcomes, descriptions, details);

  const subject = { pact, isWip: selection.isWip, consumerVersionIds: versions.map(({ id }) => id) };
  const origin = { details: stringifyJson(details), isByOther: !isHandfast(details.verifiedBy) };
  return store.write(async (session) =>
    readResult(session, key, await saveResult(session, subject, { ...sent, success, interactions }, origin)),
  );
}

export async function readResult(session: Session, key: ContentKey, id: number): Promise<StoredResult> {
  return (await readResultWithContent(session, key, id)).result;
}

export async function readResultWithContent(
  session: Session,
  key: ContentKey,
  id: number,
): Promise<{ result: StoredResult; content: StoredContent }> {
  const content = await findContent(session, key);
  const result = content && (await findResult(session, content.id, id));
  if (content === undefined || result === undefined)
    throw codedError('unknown-result', 'The broker has no such result.');
  return { result, content };
}

type Descriptions = Map<string | undefined, string>;

function descriptionsById(text: string): Descriptions {
  return new Map(
    interactionsIn(readPactDocument({ source: 'The pact', text }).json).map((interaction) => {
      const description = own(interaction, 'description');
      return [interactionIdOf(interaction), typeof description === 'string' ? description : UNNAMED];
    }),
  );
}

/** The official verifiers publish a success even when a filter kept them from most of the pact. */
function refusePartialPass(
  outcomes: InteractionOutcome[],
  descriptions: Descriptions,
  { verifiedBy, testResults }: SentResult['details'],
): void {
  const tested = new Set(outcomes.map(({ id }) => id));
  const untested = [...descriptions].filter(([id]) => !tested.has(id)).map(([, description]) => description);
  // Some clients name no interaction at all. The reference engine names each one that it has run.
  const isFromEngine = isObject(verifiedBy) && own(verifiedBy, 'implementation') === 'Pact-Rust';
  const ranNothing = isFromEngine && Array.isArray(testResults) && testResults.length === 0;
  const namesNone = outcomes.every(({ id }) => id === undefined);
  if (untested.length === 0 || (namesNone && !ranNothing)) return;
  throw codedError(
    'invalid-result',
    `testResults: the result claims success, but leaves out ${untested.length} of the pact's interactions, ` +
      `such as "${untested[0]}". It was not stored. Verify the whole pact, without a filter.`,
  );
}

/** Of those that count, the one that came last. */
export async function readLatestResult(session: Session, key: ContentKey): Promise<StoredResult | undefined> {
  const content = await findContent(session, key);
  const [latest] = content ? await findDecidingResults(session, content.id, { limit: 1 }) : [];
  return latest && readResult(session, key, latest.id);
}

/** For each pact of a version. */
export async function readLatestResults(
  session: Session,
  version: VersionChoice,
): Promise<{ key: ContentKey; result?: StoredResult }[]> {
  const found = [];
  for (const { provider, hash } of await findPacts(session, [await requireVersion(session, version)])) {
    const key = { provider, consumer: version.application, hash };
    found.push({ key, result: await readLatestResult(session, key) });
  }
  return found;
}
