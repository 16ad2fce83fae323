import { parseBaseUrl, shownUrl } from '../client/addresses';
import { HttpClient } from '../client/client';
import { Remote } from '../client/remote';
import type { Store } from '../database/store';
import type { BrokerAccess } from '../pacts/verification';
import { copyApplications, copyEnvironments } from './applications';
import { compareVerdicts, type VerdictComparison } from './compare';
import { copyLive } from './deployments';
import { beginImport, finishImports } from './queries/runs';
import { copyResults, listPairs } from './results';
import type { Import, ImportedKind } from './source';
import { copyVersions } from './versions';
import { copyWebhooks } from './webhooks';

export interface ImportReport {
  /** What this run brought. */
  added: Record<ImportedKind, number>;
  warnings: string[];
  comparisons: VerdictComparison[];
}

/** Copies a Pact Broker or PactFlow by reading it. Each step skips what is here, so a run can be repeated at any point. */
export async function importBroker(
  store: Store,
  from: string,
  access: BrokerAccess,
  progress: (step: string, added: ImportReport['added']) => void = () => {},
): Promise<ImportReport> {
  const base = parseBaseUrl(from, '--from');
  const source = new Remote(new HttpClient(base, access), base);
  const added = {
    application: 0,
    environment: 0,
    version: 0,
    pact: 0,
    result: 0,
    deployment: 0,
    release: 0,
    webhook: 0,
  };
  const warnings = new Set<string>();
  let step = '';
  const begin = (next: string): void => progress((step = next), added);
  const run: Import = {
    source,
    store,
    note(change) {
      if (change.warning !== undefined) warnings.add(change.warning);
      if (change.added === undefined) return;
      added[change.added] += 1;
      progress(step, added);
    },
  };

  // A wrong address or password must fail before the gate is closed.
  await source.index();
  await store.write((session) => beginImport(session, shownUrl(base)));
  begin('Environments and applications');
  const environments = await copyEnvironments(run);
  const applications = await copyApplications(run);
  for (const [index, application] of applications.entries()) {
    begin(`Versions and pacts ${index + 1}/${applications.length}: ${application}`);
    await copyVersions(run, application, environments);
  }
  begin('Deployments and releases');
  const live = await copyLive(run, environments);
  const pairs = await listPairs(run);
  for (const [index, pair] of pairs.entries()) {
    begin(`Results ${index + 1}/${pairs.length}: ${pair.consumer} with ${pair.provider}`);
    await copyResults(run, pair);
  }
  begin('Webhooks');
  await copyWebhooks(run);
  await store.write(finishImports);
  begin('Comparing verdicts');
  return { added, warnings: [...warnings], comparisons: await compareVerdicts(run, live) };
}
