import { compareText } from '../../../support/json';
import { groupBy } from '../../../support/lists';
import type { Session } from '../../database/store';
import type { StoredVersion } from '../../registry/queries/find-versions';
import { findLiveEnvironments } from '../../registry/queries/deployments';
import { describeInFull } from '../../registry/service/versions';

/** A version with what people know it by. */
export interface LabelledVersion {
  id: number;
  application: string;
  version: string;
  branches: string[];
  /** Where it is deployed or released now. */
  environments: string[];
  buildUrl?: string;
}

/** Each once, newest first. */
export async function labelVersions(session: Session, versions: StoredVersion[]): Promise<LabelledVersion[]> {
  const described = await describeInFull(session, versions);
  const ids = described.map(({ id }) => id);
  const places = groupBy(await findLiveEnvironments(session, ids), ({ versionId }) => versionId);
  return described.map(({ id, application, version, branches, buildUrl }) => {
    const environments = (places.get(id) ?? []).map(({ environment }) => environment).sort(compareText);
    return { id, application, version, branches, environments, buildUrl };
  });
}
