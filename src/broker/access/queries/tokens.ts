import type { SelectQueryBuilder } from 'kysely';
import { now, type Session } from '../../database/store';
import type { Scope, Tables } from '../../database/tables';

export interface Token {
  /** Names it in lists and logs. It is no secret. */
  id: string;
  scope: Scope;
  application: string | null;
  description: string | null;
  createdAt: string;
  revokedAt: string | null;
}

function selectTokens(session: Session): SelectQueryBuilder<Tables, 'tokens', Token> {
  return session
    .selectFrom('tokens')
    .select(['public_id as id', 'scope', 'application', 'description'])
    .select(['created_at as createdAt', 'revoked_at as revokedAt']);
}

export function findTokens(session: Session): Promise<Token[]> {
  return selectTokens(session).orderBy('tokens.id').execute();
}

export function findValidToken(session: Session, digest: string): Promise<Token | undefined> {
  return selectTokens(session).where('digest', '=', digest).where('revoked_at', 'is', null).executeTakeFirst();
}

export function findValidTokenById(session: Session, id: string): Promise<Token | undefined> {
  return selectTokens(session).where('public_id', '=', id).where('revoked_at', 'is', null).executeTakeFirst();
}

/** Revoked tokens count too, so that revoking the last one does not open the server. */
export async function hasTokens(session: Session): Promise<boolean> {
  return (await session.selectFrom('tokens').select('id').limit(1).executeTakeFirst()) !== undefined;
}

export async function insertToken(
  session: Session,
  digest: string,
  { id, ...grant }: Omit<Token, 'createdAt' | 'revokedAt'>,
): Promise<void> {
  await session
    .insertInto('tokens')
    .values({ ...grant, public_id: id, digest, created_at: now() })
    .execute();
}

/** Whether there is such a token. One that was revoked before keeps its date. */
export async function markRevoked(session: Session, id: string): Promise<boolean> {
  const token = await session
    .updateTable('tokens')
    .set((row) => ({ revoked_at: row.fn.coalesce('revoked_at', row.val(now())) }))
    .where('public_id', '=', id)
    .returning('id')
    .executeTakeFirst();
  return token !== undefined;
}
