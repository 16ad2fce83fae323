import { now, type Session } from '../../database/store';

/** Also removes those that began before `since`, so that the table stays small. */
export async function insertSignIn(session: Session, digest: string, holder: string, since: string): Promise<void> {
  await session.deleteFrom('sign_ins').where('created_at', '<', since).execute();
  await session.insertInto('sign_ins').values({ digest, holder, created_at: now() }).execute();
}

export async function findHolder(session: Session, digest: string, since: string): Promise<string | undefined> {
  const signIn = await session
    .selectFrom('sign_ins')
    .select('holder')
    .where('digest', '=', digest)
    .where('created_at', '>=', since)
    .executeTakeFirst();
  return signIn?.holder;
}

export async function removeSignIn(session: Session, digest: string): Promise<void> {
  await session.deleteFrom('sign_ins').where('digest', '=', digest).execute();
}
