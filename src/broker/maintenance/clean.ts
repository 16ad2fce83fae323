import { setTimeout as pause } from 'node:timers/promises';
import { chunksOf } from '../../support/lists';
import { pruneVersions } from './queries/prune';
import { findExpired, listAllVersionIds, type NamedVersion, type Retention } from './queries/retention';
import {
  findActivity,
  findContentIds,
  findPassWitnesses,
  findProgress,
  findHistoryWitnesses,
  type Progress,
} from './queries/witnesses';
import type { Session, Store } from '../database/store';

const VERSIONS_AT_A_TIME = 50;

export interface CleanPlan {
  retention: Retention;
  /** Oldest first. */
  versions: NamedVersion[];
  progress: Progress;
}

/** What is old and is needed by nothing that stays. Writers go on meanwhile. */
export function planClean(store: Store, retention: Retention): Promise<CleanPlan> {
  return store.read(async (session) => {
    const expired = await findExpired(session, retention);
    const doomed = new Set(expired.map(({ id }) => id));
    const kept = (await listAllVersionIds(session)).filter((id) => !doomed.has(id));
    await spare(session, doomed, kept, []);
    return { retention, versions: expired.filter(({ id }) => doomed.has(id)), progress: await findProgress(session) };
  });
}

/** In short transactions, each of which first spares what has been put to use since the plan. Gives what was removed. */
export async function carryOut(store: Store, plan: CleanPlan): Promise<NamedVersion[]> {
  const doomed = new Set(plan.versions.map(({ id }) => id));
  let { progress } = plan;
  for (const batch of chunksOf([...doomed], VERSIONS_AT_A_TIME)) {
    const began = performance.now();
    progress = await store.write(async (session) => {
      const expired = new Set((await findExpired(session, plan.retention, batch)).map(({ id }) => id));
      const activity = await findActivity(session, progress);
      const used = [...batch.filter((id) => !expired.has(id)), ...activity.map(({ versionId }) => versionId)];
      await spare(
        session,
        doomed,
        used,
        activity.flatMap(({ contentId }) => contentId ?? []),
      );
      await pruneVersions(
        session,
        batch.filter((id) => doomed.has(id)),
      );
      return findProgress(session);
    });
    // SQLite has no queue for its lock, so other writers need a gap.
    await pause(Math.min(performance.now() - began, 1000));
  }
  return plan.versions.filter(({ id }) => doomed.has(id));
}

/** Takes the versions off the list, with all that their answers rest on, and so on. */
async function spare(session: Session, doomed: Set<number>, versionIds: number[], contentIds: number[]): Promise<void> {
  const seenContents = new Set<number>();
  for (let kept = versionIds; kept.length > 0;) {
    for (const id of kept) doomed.delete(id);
    const contents = [...contentIds, ...(await findContentIds(session, kept))].filter((id) => !seenContents.has(id));
    for (const id of contents) seenContents.add(id);
    const needed = [...(await findPassWitnesses(session, contents)), ...(await findHistoryWitnesses(session, kept))];
    kept = needed.filter((id) => doomed.has(id));
  }
}
