import { setImmediate } from 'node:timers/promises';
import { codeOf } from '../../support/errors';
import type { Session, Store } from './store';

interface Waiting {
  work: (session: Session) => Promise<unknown>;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

const LARGEST_BATCH = { read: 12, write: 50 };

/**
 * For a busy server. Beginning and committing cost more than most work does, so work that arrives together shares a
 * transaction. It begins after all of that work has arrived, so nobody sees less than they would alone.
 */
export function withSharedTransactions(store: Store): Store {
  return { read: queueOf(store, 'read'), write: queueOf(store, 'write'), close: () => store.close() };
}

function queueOf(store: Store, kind: 'read' | 'write'): Store['read'] {
  const queue: Waiting[] = [];
  let isDraining = false;
  const drain = async (): Promise<void> => {
    isDraining = true;
    await setImmediate();
    while (queue.length > 0) {
      const done = runBatch(store, kind, queue.splice(0, LARGEST_BATCH[kind]));
      // Writers take turns anyway, and those that arrive meanwhile make the next batch.
      if (kind === 'write') await done;
    }
    isDraining = false;
  };
  return <T>(work: (session: Session) => Promise<T>) =>
    new Promise<T>((resolve, reject) => {
      queue.push({ work, resolve, reject });
      if (!isDraining) void drain();
    });
}

async function runBatch(store: Store, kind: 'read' | 'write', batch: Waiting[]): Promise<void> {
  try {
    const answers = await store[kind](async (session) => {
      const settled: (() => void)[] = [];
      for (const one of batch) {
        // Each gets its own session object, because `readWithChecks` keeps its state in a map by session.
        const answer = one.work(session.withoutPlugins()).then((value) => () => one.resolve(value));
        // A failed read does not affect the others. A failed write may have changed something, so all roll back.
        settled.push(
          await (kind === 'read' && batch.length > 1
            ? answer.catch((error: unknown) => () => one.reject(error))
            : answer),
        );
      }
      return settled;
    });
    for (const settle of answers) settle();
  } catch (error) {
    if (batch.length === 1 || codeOf(error) === 'database-outcome-unknown') batch.forEach((one) => one.reject(error));
    // Nothing was saved, so each can try alone, and only the one that caused the error fails.
    else await Promise.all(batch.map((one) => runBatch(store, kind, [one])));
  }
}
