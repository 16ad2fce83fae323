/** A commit may be named by its first characters, as in git. */
import { codedError } from '../../../support/errors';
import { listUpTo } from '../../../support/text';
import type { Session } from '../../database/store';
import { findNumbersStartingWith } from '../queries/find-versions';

const MAX_CANDIDATES = 20;
/** With a letter or at full length, since the build number 1234 is no short form of 12345678. */
const COMMIT = /^(?=.*[a-f]|.{32})[\da-f]{7,}$/i;

export function isCommitPrefix(text: string): boolean {
  return /^[\da-f]{4,}$/i.test(text);
}

/** The version of this number, else the one commit that starts with it, else the text as it is. */
export async function completeVersion(session: Session, application: string, prefix: string): Promise<string> {
  const numbers = await findNumbersStartingWith(session, application, prefix, MAX_CANDIDATES);
  const commits = numbers.filter((number) => COMMIT.test(number));
  if (numbers.includes(prefix) || commits.length === 0) return prefix;
  if (commits.length === 1 && numbers.length < MAX_CANDIDATES) return commits[0] ?? prefix;
  throw codedError(
    'ambiguous-version',
    `Several versions of ${application} start with ${prefix}: ${listUpTo(5, numbers)}. Give more of the number.`,
  );
}
