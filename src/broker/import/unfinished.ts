import { codedError } from '../../support/errors';
import type { Session } from '../database/store';
import { findUnfinishedImport } from './queries/runs';

/** Half a history lacks failures and live versions, so it would give a yes that the whole one does not. */
export async function refuseDuringImport(session: Session): Promise<void> {
  const source = await findUnfinishedImport(session);
  if (source === undefined) return;
  throw codedError(
    'import-unfinished',
    `The import from ${source} has not ended, so the history is not whole. Wait for it, or run "handfast import-broker" again.`,
  );
}
