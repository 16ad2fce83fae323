/** Whether a finding comes from a change to the document. An old doubt must never hide a new one at the same place. */
import { resultOrError } from '../../support/errors';
import { GapSearch } from './compare/search';
import { forerunnersOf } from './compare/tags';
import { identityOf, isAtOrBelow, isError, type Draft, type GivingArms } from './finding';
import { Budget } from './limits';
import type { Arm } from './schema/arm';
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
  const isSame =
    old.code === one.code && old.detail === one.detail && (old.message === one.message || isOnlyReworded(old, one));
  const isCovered = (): boolean =>
    (isSame || isNoWorse(one, old)) && isInNoOtherArm(one.union, old.union, new Budget());
  return resultOrError(isCovered) === true;
}

/** The message lists what else the document has, or no longer says that another success lacks the body. */
function isOnlyReworded(old: Draft, one: Draft): boolean {
  return (
    ['operation-removed', 'content-type-removed'].includes(one.code) || (one.code === 'status-added' && !old.onlyIfNew)
  );
}

/** Whether each arm that gives a finding now gave it before. */
function isInNoOtherArm(now: GivingArms | undefined, before: GivingArms | undefined, budget: Budget): boolean {
  if (before === undefined || before.arms.every((arm) => before.giving.has(arm) && !before.giving.get(arm)))
    return true;
  if (now?.depth !== before.depth) return false;
  return [...now.giving].every(([arm, inner]) => {
    const forerunners = forerunnersOf(arm, before.arms, budget);
    const gaveIt = (other: Arm): boolean =>
      before.giving.has(other) && isInNoOtherArm(inner, before.giving.get(other), budget);
    // Arms that nothing tells apart can only be counted.
    const isAmongTwins = forerunners.length > 1 && forerunnersOf(arm, now.arms, budget).length > 1;
    if (isAmongTwins)
      return forerunnersOf(arm, [...now.giving.keys()], budget).length <= forerunners.filter(gaveIt).length;
    return forerunners.length > 0 && forerunners.every(gaveIt);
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
