import { embeddedGate } from '.';
import type { GateAnswer } from '../../../core/gate/answer';
import { HandfastError } from '../../../support/errors';
import type { Page } from '../../database/page';
import type { Store } from '../../database/store';
import { findRecordHistory, type EnvironmentRecord } from '../../registry/queries/deployments';
import type { Found } from '../../registry/queries/search-versions';
import { requireApplication, requireEnvironmentId } from '../../registry/service/lookups';
import { requireVersion } from '../../registry/service/versions';
import type { GateRules } from './integrations';

export interface HistoryFilter {
  application: string;
  version?: string;
  environment?: string;
}

export interface HistoryEntry extends EnvironmentRecord {
  /** Whether the version may go back there today. A record that is live has none. */
  rollback?: GateAnswer | HandfastError;
}

/** What was live, the most recent first. */
export async function listDeploymentHistory(
  store: Store,
  { application, version, environment }: HistoryFilter,
  page: Page,
  rules: GateRules,
): Promise<Found<HistoryEntry>> {
  const { items, total } = await store.read(async (session) => {
    const filter = {
      application_id: (await requireApplication(session, application)).id,
      ...(version !== undefined && { version_id: (await requireVersion(session, { application, version })).id }),
      ...(environment !== undefined && { environment_id: await requireEnvironmentId(session, environment) }),
    };
    return findRecordHistory(session, filter, page);
  });
  const entries: HistoryEntry[] = [];
  for (const record of items) {
    const same = entries.find(
      (one) => one.rollback && one.version === record.version && one.environment === record.environment,
    );
    const rollback =
      record.endedAt === undefined ? undefined : (same?.rollback ?? (await askAbout(store, record, rules)));
    entries.push({ ...record, rollback });
  }
  return { items: entries, total };
}

/** The gate's answer without its hints, or why it has none, as during an import. */
export function askAbout(
  store: Store,
  { application, version, environment }: Required<HistoryFilter>,
  { strict, missingPacts }: GateRules,
): Promise<GateAnswer | HandfastError> {
  const question = { selectors: [{ application, version }], ignore: [], target: { environment }, strict, missingPacts };
  return embeddedGate(store)
    .askGate(question, { rowsOnly: true })
    .catch((error: unknown) => {
      if (error instanceof HandfastError) return error;
      throw error;
    });
}
