import { HandfastError, reworded } from '../../support/errors';
import { Refusal } from '../server/refusal';
import type { Call, Route } from '../server/route';
import { PUBLIC_READER, type Caller } from './authenticator';

export function checkScope(caller: Caller, { needs }: Route): void {
  // Some clients send their credentials only once they are asked for them.
  if (needs === 'write' && caller === PUBLIC_READER)
    throw new Refusal(401, 'This needs a token, or a username and password.');
  if (needs === 'write' && caller.scope !== 'write') throw new Refusal(403, 'These credentials may only read.');
}

export async function checkApplication(call: Call, { about }: Pick<Route, 'about'>): Promise<void> {
  const { limitedTo } = call;
  if (limitedTo === undefined || about === 'nobody') return;
  if (about !== 'everybody' && (await about(call)).includes(limitedTo)) return;
  throw new Refusal(403, `This token is limited to the application "${limitedTo}".`);
}

/** A refusal's suggestion would show a limited token which other applications there are. */
export function withoutOtherNames(error: unknown): unknown {
  if (!(error instanceof HandfastError)) return error;
  const message = error.message
    .replace(/(no application "[^]*"\.) The nearest is "[^]*"\./, '$1')
    .replace(/which resembles "[^]*"\. Nothing/, 'which resembles another. Nothing');
  if (message === error.message) return error;
  return error instanceof Refusal ? new Refusal(error.status, message) : reworded(error, message);
}
