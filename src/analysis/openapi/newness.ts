/** Whether a finding comes from a change to the document. An old doubt must never hide a new one at the same place. */
import { resultOrError } from '../../support/errors';
import { GapSearch } from './compare/search';
import { identityOf, isAtOrBelow, isError, type Draft } from './finding';
import type { Schema } from './schema/schema';

/** By the code of a document's silence, those of the doubts that are left when it says a little more. */
const LESSER_SILENCES = new Map([
  ['unlisted-error-status', ['status-by-default', 'body-removed', 'body-undocumented']],
  ['header-undocumented', ['schema-absent']],
  ['body-undocumented', ['field-undocumented']],
]);

/** Marks each finding as new or not, by those that the earlier document gave for the same interaction. */
export function comparedWith(known: Draft[], found: Draft[]): Draft[] {
  // Nothing that a new operation asks for is a change.
  const isChangeable = !known.some(({ code }) => code === 'operation-removed');
  return found.flatMap((one): Draft[] => {
    const isNew = !known.some((old) => covers(old, one));
    const isChange = isNew && isChangeable;
    if (one.onlyIfNew && !isChange) return [];
    return [{ ...one, isNew, severity: one.isDoubtIfNew && isChange ? 'undecided' : one.severity }];
  });
}

/** Whether a finding of the earlier document is this one, or was at least as grave. */
function covers(old: Draft, one: Draft): boolean {
  if (isError(one) && !isError(old)) return false;
  if (LESSER_SILENCES.get(old.code)?.includes(one.code)) {
    return isAtOrBelow(one.at, old.at[1] === 'status' ? ['response'] : old.at);
  }
  const isSamePlace = old.at.length === one.at.length && isAtOrBelow(one.at, old.at);
  if (!isSamePlace || (old.severity === 'warning') !== (one.severity === 'warning')) return false;
  if (!isInNoOtherArm(one.arms, old.arms)) return false;
  if (old.code === one.code && old.message === one.message && old.detail === one.detail) return true;
  return resultOrError(() => isNoWorse(one, old)) === true;
}

/** Arms without a tag all have the same label, so they are counted. */
function isInNoOtherArm(now: string[] | undefined, before: string[] | undefined): boolean {
  if (now === undefined || before === undefined) return before === undefined;
  const left = [...before];
  return now.every((label) => {
    const index = left.findIndex((other) => label === other || label.startsWith(`${other}\n`));
    return index !== -1 && left.splice(index, 1).length > 0;
  });
}

/** Asks of the two documents what is otherwise asked of a document and a consumer. */
function isNoWorse({ at, documented: now, dependsOn }: Draft, { documented: before }: Draft): boolean {
  if (now === undefined || before === undefined) return false;
  const [sent, accepted] = at[0] === 'response' ? [now, before] : [before, now];
  const gapsTo = (receiver: Schema[]): Draft[] =>
    new GapSearch('response')
      .gaps(sent, receiver)
      .filter((gap) => gap.severity !== 'warning' && (gap.at.length === 0 || dependsOn?.(gap.at)));
  const gaps = gapsTo(accepted);
  // A schema with a condition leaves a doubt even beside itself.
  const inevitable = new Set(gaps.length === 0 ? [] : gapsTo(sent).map(identityOf));
  return gaps.every((gap) => gap.severity !== 'unchecked' && inevitable.has(identityOf(gap)));
}
