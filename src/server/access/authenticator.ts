import { createHash, timingSafeEqual } from 'node:crypto';
import { recogniseToken } from '../../broker/tokens';
import type { Store } from '../../store/store';
import type { Scope } from '../../store/tables';
import { hasTokens } from '../../store/tokens';
import { Refusal } from '../refusal';
import type { BasicUser } from '../settings';

export interface Caller {
  /** For the log. */
  name: string;
  scope: Scope;
  limitedTo?: string;
}

/** Whoever reaches a server that has no authentication. */
export const ANYONE: Caller = { name: 'anyone', scope: 'write' };

export class Authenticator {
  private isLocked: boolean;

  constructor(
    private readonly store: Store,
    private readonly users: BasicUser[],
  ) {
    this.isLocked = users.length > 0;
  }

  /** Another process may create the first token at any moment. After that, the server never opens again. */
  async isRequired(): Promise<boolean> {
    if (!this.isLocked && (await this.store.read(hasTokens))) this.isLocked = true;
    return this.isLocked;
  }

  async identify(authorization: string | undefined): Promise<Caller> {
    if (!(await this.isRequired())) return ANYONE;
    if (authorization === undefined) throw new Refusal(401, 'This broker needs a token, or a username and password.');
    const caller = await this.recognise(authorization);
    if (caller === undefined) throw new Refusal(401, 'The credentials are wrong, or the token was revoked.');
    return caller;
  }

  private async recognise(authorization: string): Promise<Caller | undefined> {
    const [, scheme = '', value = ''] = /^(Basic|Bearer) +(\S+)$/i.exec(authorization) ?? [];
    if (scheme.toLowerCase() !== 'basic') return this.holderOf(value);
    const pair = Buffer.from(value, 'base64').toString();
    const user = this.users.find(({ username, password }) => isSameSecret(pair, `${username}:${password}`));
    if (user !== undefined) return { name: `user ${user.username}`, scope: user.scope };
    // Clients without bearer support give a token as the password of any user.
    return this.holderOf(pair.slice(pair.indexOf(':') + 1));
  }

  private async holderOf(secret: string): Promise<Caller | undefined> {
    const token = await recogniseToken(this.store, secret);
    return token && { name: `token ${token.id}`, scope: token.scope, limitedTo: token.application ?? undefined };
  }
}

function isSameSecret(one: string, other: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(one), digest(other));
}
