import { createHash, createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { digestOf } from '../../core/pact/content-identity';
import type { Store } from '../database/store';
import type { Scope } from '../database/tables';
import { Refusal } from '../server/refusal';
import type { BasicUser, ServerSettings } from '../server/settings';
import type { SignInCookie } from './cookie';
import { SIGN_IN_SECONDS } from './cookie';
import { findHolder, insertSignIn, removeSignIn } from './queries/sign-ins';
import { findValidTokenById, hasTokens, type Token } from './queries/tokens';
import { Throttle } from './throttle';
import { recogniseToken } from './tokens';

export interface Caller {
  /** For the log. */
  name: string;
  scope: Scope;
  limitedTo?: string;
  /** It came with a browser's cookie. */
  isSignedIn?: boolean;
}

/** Whoever reaches a server that has no authentication. */
export const ANYONE: Caller = { name: 'anyone', scope: 'write' };

/** Whoever gives no credentials to a server that lets anyone read. */
export const PUBLIC_READER: Caller = { name: 'stranger', scope: 'read' };

export const WRONG_CREDENTIALS = 'The credentials are wrong, or the token was revoked.';

type Holder = BasicUser | Token;

export class Authenticator {
  private isLocked: boolean;
  private readonly users: BasicUser[];
  private nextCheck?: Promise<boolean>;
  private readonly throttle = new Throttle();

  constructor(
    private readonly store: Store,
    private readonly settings: Pick<ServerSettings, 'users' | 'publicRead'>,
  ) {
    this.users = settings.users;
    this.isLocked = this.users.length > 0;
  }

  /** Another process may create the first token at any moment. After that, the server never opens again. */
  async isRequired(): Promise<boolean> {
    if (this.isLocked) return true;
    // Requests share one query, but only until it begins, so none gets an answer that is older than itself.
    this.nextCheck ??= this.store
      .read((session) => ((this.nextCheck = undefined), hasTokens(session)))
      .catch((error: unknown) => {
        this.nextCheck = undefined;
        throw error;
      });
    if (await this.nextCheck) this.isLocked = true;
    return this.isLocked;
  }

  async identify(request: IncomingMessage, cookies: SignInCookie[] = []): Promise<Caller> {
    const { authorization } = request.headers;
    if (!(await this.isRequired())) return ANYONE;
    const holder =
      authorization === undefined
        ? undefined
        : await this.throttle.attempt(request, authorization, () => this.recognise(authorization));
    if (holder !== undefined) return callerOf(holder);
    for (const { key } of cookies) {
      const signedIn = await this.holderOfKey(key);
      if (signedIn !== undefined) return { ...callerOf(signedIn), scope: 'read', isSignedIn: true };
    }
    if (authorization === undefined && this.settings.publicRead) return PUBLIC_READER;
    if (authorization === undefined) throw new Refusal(401, 'This broker needs a token, or a username and password.');
    throw new Refusal(401, WRONG_CREDENTIALS);
  }

  /** Resolves to a random key for the browser's cookie, or to nothing when the credentials are wrong. */
  async signIn(request: IncomingMessage, username: string, secret: string): Promise<string | undefined> {
    const pair = `${username}:${secret}`;
    const holder = await this.throttle.attempt(request, pair, () => this.holderOfPair(pair));
    if (holder === undefined) return undefined;
    const key = randomBytes(32).toString('hex');
    const stored = 'id' in holder ? holder.id : passwordDigestOf(holder, key);
    await this.store.write((session) => insertSignIn(session, digestOf(key), stored, oldestValid()));
    return key;
  }

  /** Ends the sign-ins that belong to this broker, and gives the name of such a cookie. */
  async signOut(cookies: SignInCookie[]): Promise<string | undefined> {
    let ended: string | undefined;
    for (const { name, key } of cookies) {
      // A stranger's made-up key must not take the write lock.
      if ((await this.store.read((session) => findHolder(session, digestOf(key), oldestValid()))) === undefined)
        continue;
      await this.store.write((session) => removeSignIn(session, digestOf(key)));
      ended = name;
    }
    return ended;
  }

  private recognise(authorization: string): Promise<Holder | undefined> {
    const [, scheme = '', value = ''] = /^(Basic|Bearer) +(\S+)$/i.exec(authorization) ?? [];
    if (scheme.toLowerCase() !== 'basic') return recogniseToken(this.store, value);
    return this.holderOfPair(Buffer.from(value, 'base64').toString());
  }

  private async holderOfPair(pair: string): Promise<Holder | undefined> {
    const user = this.users.find(({ username, password }) => isSameSecret(pair, `${username}:${password}`));
    // Clients without bearer support give a token as the password of any user.
    return user ?? recogniseToken(this.store, pair.slice(pair.indexOf(':') + 1).trim());
  }

  private holderOfKey(key: string): Promise<Holder | undefined> {
    return this.store.read(async (session) => {
      const stored = await findHolder(session, digestOf(key), oldestValid());
      if (stored === undefined) return undefined;
      return this.users.find((user) => passwordDigestOf(user, key) === stored) ?? findValidTokenById(session, stored);
    });
  }
}

function callerOf(holder: Holder): Caller {
  if (!('id' in holder)) return { name: `user ${holder.username}`, scope: holder.scope };
  return { name: `token ${holder.id}`, scope: holder.scope, limitedTo: holder.application ?? undefined };
}

/** Ties a sign-in to the password, so that changing it signs out. Only the browser has the key, so the database does not help to guess it. */
function passwordDigestOf({ username, password }: BasicUser, key: string): string {
  return createHmac('sha256', key).update(`${username}:${password}`).digest('hex');
}

function oldestValid(): string {
  return new Date(Date.now() - SIGN_IN_SECONDS * 1000).toISOString();
}

function isSameSecret(one: string, other: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(one), digest(other));
}
