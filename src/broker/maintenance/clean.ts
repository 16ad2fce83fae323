import { setTimeout as pause } from 'node:timers/promises';
import { chunksOf } from '../../support/lists';
import type { Session, Store } from '../database/store';
import {
  findActivity,
  findContentIds,
  findLastIds,
  findNeededForHistory,
  findNeededForPending,
  type LastIds,
} from './queries/needed-versions';
import { pruneVersions } from './queries/prune';
import { findExpired, listAllVersionIds, type NamedVersion, type Retention } from './queries/retention';

const VERSIONS_AT_A_TIME = 50;

export interface CleanPlan {
  retention: Retention;
  /** Oldest first. */
  versions: NamedVersion[];
  lastIds: LastIds;
}

/** Finds the old versions that no kept version needs. It only reads, so it blocks no writer. */
export function planClean(store: Store, retention: Retention): Promise<CleanPlan> {
  return store.read(async (session) => {
    const expired = await findExpired(session, retention);
    const toRemove = new Set(expired.map(({ id }) => id));
    const kept = (await listAllVersionIds(session)).filter((id) => !toRemove.has(id));
    await keepWithAllNeeded(session, toRemove, kept, []);
    return { retention, versions: expired.filter(({ id }) => toRemove.has(id)), lastIds: await findLastIds(session) };
  });
}

/** Removes the versions in short transactions, but keeps any that have been used since the plan. Resolves to those removed. */
export async function applyCleanPlan(store: Store, plan: CleanPlan): Promise<NamedVersion[]> {
  const toRemove = new Set(plan.versions.map(({ id }) => id));
  let { lastIds } = plan;
  for (const batch of chunksOf([...toRemove], VERSIONS_AT_A_TIME)) {
    const began = performance.now();
    lastIds = await store.write(async (session) => {
      const expired = new Set((await findExpired(session, plan.retention, batch)).map(({ id }) => id));
      const activity = await findActivity(session, lastIds);
      const used = [...batch.filter((id) => !expired.has(id)), ...activity.map(({ versionId }) => versionId)];
      await keepWithAllNeeded(
        session,
        toRemove,
        used,
        activity.flatMap(({ contentId }) => contentId ?? []),
      );
      await pruneVersions(
        session,
        batch.filter((id) => toRemove.has(id)),
      );
      return findLastIds(session);
    });
    // SQLite has no queue for its lock, so other writers need a gap.
    await pause(Math.min(performance.now() - began, 1000));
  }
  return plan.versions.filter(({ id }) => toRemove.has(id));
}

/** Takes the versions out of `toRemove`, then those that their verdicts rest on, and so on until none is left. */
async function keepWithAllNeeded(
  session: Session,
  toRemove: Set<number>,
  versionIds: number[],
  contentIds: number[],
): Promise<void> {
  const seenContents = new Set<number>();
  for (let kept = versionIds; kept.length > 0;) {
    for (const id of kept) toRemove.delete(id);
    const contents = [...contentIds, ...(await findContentIds(session, kept))].filter((id) => !seenContents.has(id));
    for (const id of contents) seenContents.add(id);
    const needed = [...(await findNeededForPending(session, contents)), ...(await findNeededForHistory(session, kept))];
    kept = needed.filter((id) => toRemove.has(id));
  }
}
