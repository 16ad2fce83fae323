/** Results together with what the gate makes of them. Both functions need `readWithChecks`. */
import type { GateRow } from '../../../core/gate/answer';
import type { Session } from '../../database/store';
import type { GateRules } from '../../gate/service/integrations';
import { findCurrentVersions, judge, judgeContent, worstFirst } from '../../gate/service/integrations';
import type { ContentKey } from '../../paths';
import { findVersions } from '../../registry/queries/find-versions';
import { findDecidingResults, type ResultSummary } from '../queries/history';
import { findNewestWithContent, findVersionsWithContent } from '../queries/listings';
import type { StoredPact } from '../queries/publications';
import { findPacts, readPactText } from '../queries/publications';
import type { StoredResult } from '../queries/results';
import { labelVersions, type LabelledVersion } from './labelled-versions';
import { readResultWithContent } from './results';

const RECENT_RESULTS = 5;

export interface PactVerdict {
  row: GateRow;
  provider?: LabelledVersion;
}

/** The gate's rows, the worst first: for the provider's live and current versions, and those that replayed it last. */
export async function listVerdicts(session: Session, pact: StoredPact, rules: GateRules): Promise<PactVerdict[]> {
  const ids = [pact.providerId];
  const versions = [...(await findVersions(session, ids, { live: {} })), ...(await findCurrentVersions(session, ids))];
  for (const { providerVersion } of await findDecidingResults(session, pact.contentId, { limit: RECENT_RESULTS }))
    versions.push(...(await findVersions(session, ids, { version: providerVersion })));
  if (versions.length === 0) return [];
  const labelled = await labelVersions(session, versions);
  const rows = (await judge(session, [pact.consumer], versions, ids, rules)).sort(worstFirst);
  return rows.map((row) => ({ row, provider: labelled.find(({ version }) => version === row.providerVersion) }));
}

export interface Verification {
  result: StoredResult;
  /** The result that counts for its provider version. */
  deciding?: ResultSummary;
  row?: GateRow;
  provider?: LabelledVersion;
  /** A result is for a content. These have it: the newest version, the live ones and the head of the main branch. */
  consumers: LabelledVersion[];
  /** The pact's. There is none once every version with the content is deleted. */
  text?: string;
}

export async function readVerification(
  session: Session,
  key: ContentKey,
  id: number,
  rules: GateRules,
): Promise<Verification> {
  const { result, content } = await readResultWithContent(session, key, id);
  const only = { limit: 1, providerVersion: result.providerVersion };
  const [deciding] = await findDecidingResults(session, content.id, only);
  const providers = await findVersions(session, [content.providerId], { version: result.providerVersion });
  const newest = await findNewestWithContent(session, content);
  const consumerIds = newest.map(({ applicationId }) => applicationId);
  const inUse = [
    ...(await findVersions(session, consumerIds, { live: {} })),
    ...(await findVersions(session, consumerIds, { mainBranch: true, latest: true })),
  ].map((version) => version.id);
  const [pact] = await findPacts(session, newest, [content.providerId]);
  return {
    result,
    deciding,
    row: await judgeContent(session, key, result.providerVersion, rules),
    provider: (await labelVersions(session, providers))[0],
    consumers: await labelVersions(session, [...newest, ...(await findVersionsWithContent(session, content, inUse))]),
    text: pact && (await readPactText(session, pact.documentId)),
  };
}
