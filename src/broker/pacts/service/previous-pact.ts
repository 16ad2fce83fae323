import { findPreviousDistinct } from '../queries/history';
import type { Session } from '../../database/store';
import { readPactBy, type PactInHand } from './served-pacts';

/** A version's pact, and the last one before it that has another content. */
export async function readWithPrevious(
  session: Session,
  name: Record<'provider' | 'consumer' | 'version', string>,
): Promise<{ current: PactInHand; previous?: PactInHand }> {
  const current = await readPactBy(session, name);
  const version = await findPreviousDistinct(session, current.pact);
  return { current, previous: version === undefined ? undefined : await readPactBy(session, { ...name, version }) };
}
