import type { Target } from '../../../core/gate/question';
import { groupBy } from '../../../support/lists';
import type { Session } from '../../database/store';
import { findVersions, type StoredVersion } from '../../registry/queries/find-versions';
import { requireEnvironmentId } from '../../registry/service/lookups';
import { findDocuments, type StoredDocument } from '../queries/provider-contracts';

export interface EarlierDocument extends StoredDocument {
  version: string;
}

/** For each of these providers, the documents that a version's document would follow. */
export type FindEarlier = (session: Session, providerIds: number[]) => Promise<EarlierDocument[]>;

/**
 * In an environment, those of all that is live there. On the main branch or under a tag, the newest. A question without
 * a target replaces nothing.
 */
export function earlierIn({ environment, tag, mainBranch }: Target): FindEarlier {
  return async (session, providerIds) => {
    if (environment !== undefined) {
      const live = { environmentId: await requireEnvironmentId(session, environment) };
      return documentsOfVersions(session, await findVersions(session, providerIds, { live }));
    }
    if (tag === undefined && !mainBranch) return [];
    const heads = await documentsOfVersions(
      session,
      await findVersions(session, providerIds, { tag, mainBranch, latest: true }),
    );
    // A head has no document while its pipeline is still running.
    const others = providerIds.filter((id) => !heads.some(({ providerId }) => providerId === id));
    const older = await documentsOfVersions(session, await findVersions(session, others, { tag, mainBranch }));
    return [...heads, ...[...groupBy(older, ({ providerId }) => providerId).values()].flatMap((all) => all.slice(-1))];
  };
}

/** The oldest first. */
export async function documentsOfVersions(session: Session, versions: StoredVersion[]): Promise<EarlierDocument[]> {
  const numbers = new Map(versions.map(({ id, number }) => [id, number]));
  return (await findDocuments(session, [...numbers.keys()]))
    .map((document) => ({ ...document, version: numbers.get(document.providerVersionId) ?? '' }))
    .sort((a, b) => a.providerVersionId - b.providerVersionId);
}

/** A version that is in the target already changes nothing, so its only earlier document is its own. */
export function earlierFor(document: StoredDocument, all: EarlierDocument[]): EarlierDocument[] {
  const own = all.filter(({ providerVersionId }) => providerVersionId === document.providerVersionId);
  return own.length > 0 ? own : all.filter(({ providerId }) => providerId === document.providerId);
}
