import { missingPactsOf, type MissingPact, type PactHistory } from '../../../core/gate/missing-pacts';
import { checkName } from '../../../core/gate/names';
import type { Session } from '../../database/store';
import { findApplication } from '../../registry/queries/applications';
import { findVersions } from '../../registry/queries/find-versions';
import { unknownVersion } from '../../registry/refusals';
import { requireVersion } from '../../registry/service/versions';
import type { Drop } from '../interface';
import { checkDrop } from '../interface';
import { addProviderNames, findHistories, findKnownConsumers } from '../queries/histories';

type VersionName = Pick<PactHistory, 'application' | 'version'>;

export async function describeHistory(session: Session, name: VersionName): Promise<PactHistory> {
  const [history] = await findHistories(session, [await requireVersion(session, name)]);
  if (history === undefined) throw unknownVersion(name);
  const { versionId: _, predecessorId: __, ...plain } = history;
  return plain;
}

export async function dropProvider(session: Session, drop: Drop): Promise<void> {
  checkName(drop.provider, 'The name of the provider');
  const name = { application: drop.consumer, version: drop.version };
  checkDrop(drop, await describeHistory(session, name));
  await addProviderNames(session, 'dropped_providers', await requireVersion(session, name), [drop.provider]);
}

/** Of the consumer versions that are live, or at the head of a main branch. */
export async function listMissingPacts(session: Session, provider: string): Promise<MissingPact[]> {
  const application = await findApplication(session, provider);
  const ids = (await findKnownConsumers(session, application ? [application.id] : [])).map(({ id }) => id);
  const versions = [
    ...(await findVersions(session, ids, { live: {} })),
    ...(await findVersions(session, ids, { mainBranch: true, latest: true })),
  ];
  return (await findHistories(session, versions)).flatMap(missingPactsOf).filter((pact) => pact.provider === provider);
}
