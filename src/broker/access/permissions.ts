import { Refusal } from '../server/refusal';
import type { Call, Route } from '../server/route';
import type { Caller } from './authenticator';

export function checkScope({ scope }: Caller, { needs }: Route): void {
  if (needs === 'write' && scope !== 'write') throw new Refusal(403, 'These credentials may only read.');
}

export async function checkApplication(call: Call, { about }: Pick<Route, 'about'>): Promise<void> {
  const { limitedTo } = call;
  if (limitedTo === undefined || about === 'nobody') return;
  if (about !== 'everybody' && (await about(call)).includes(limitedTo)) return;
  throw new Refusal(403, `This token is limited to the application "${limitedTo}".`);
}
