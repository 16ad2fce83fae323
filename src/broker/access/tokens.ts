import { randomBytes } from 'node:crypto';
import { checkOptionalName } from '../../core/gate/names';
import { digestOf } from '../../core/pact/content-identity';
import { codedError } from '../../support/errors';
import { findTokens, findValidToken, insertToken, markRevoked, type Token } from './queries/tokens';
import type { Store } from '../database/store';
import type { Scope } from '../database/tables';

export interface Grant {
  scope: Scope;
  application?: string;
  description?: string;
}

/** The prefix lets a secret scanner find one, and the id lets its finder revoke it. */
const TOKEN = /^hf_([\da-f]{8})_[\da-f]{48}$/;

/** Only a digest is stored. With 192 random bits to guess, it needs no salt and no slow hash. */
export async function createToken(store: Store, grant: Grant): Promise<{ id: string; secret: string }> {
  checkOptionalName(grant.application, 'The name of the application');
  checkOptionalName(grant.description, 'The description');
  const { scope, application = null, description = null } = grant;
  const id = randomBytes(4).toString('hex');
  const secret = `hf_${id}_${randomBytes(24).toString('hex')}`;
  await store.write((session) => insertToken(session, digestOf(secret), { id, scope, application, description }));
  return { id, secret };
}

export function listTokens(store: Store): Promise<Token[]> {
  return store.read(findTokens);
}

export async function recogniseToken(store: Store, secret: string): Promise<Token | undefined> {
  return TOKEN.test(secret) ? store.read((session) => findValidToken(session, digestOf(secret))) : undefined;
}

/** Takes an id or a whole token, and resolves to the id. */
export async function revokeToken(store: Store, idOrSecret: string): Promise<string> {
  const id = TOKEN.exec(idOrSecret)?.[1] ?? idOrSecret;
  if (await store.write((session) => markRevoked(session, id))) return id;
  // What was given may be a mistyped secret, so it is not repeated.
  throw codedError('unknown-token', 'There is no such token. "handfast token list" shows their ids.');
}
