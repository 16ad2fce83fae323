import { now, type Session } from '../../database/store';

export async function beginImport(session: Session, source: string): Promise<void> {
  await session
    .insertInto('imports')
    .values({ source, created_at: now() })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** Also those of other addresses: a first try may have reached the same broker by another name. */
export async function finishImports(session: Session): Promise<void> {
  await session.updateTable('imports').set({ finished_at: now() }).execute();
}

/** The address of a broker whose first copy has begun and not ended. */
export async function findUnfinishedImport(session: Session): Promise<string | undefined> {
  return (await session.selectFrom('imports').select('source').where('finished_at', 'is', null).executeTakeFirst())
    ?.source;
}
