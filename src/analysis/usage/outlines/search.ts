import { distance } from 'fastest-levenshtein';
import { ANY_ITEM, ANY_KEY } from '../../../support/json-path';
import { groupBy } from '../../../support/lists';
import type { Reading } from '../field-query';
import type { Field } from '../report';
import { UNKNOWN, type Unknown } from '../unknowns';
import { formatField, outlinesOf, type Member, type Outline, type PartOutlines, type Step } from './outline';

export interface Found {
  /** Where the field is named. */
  named: (Field & { steps: Step[]; member?: Member })[];
  /** Where it could be without being named, and what is left to find of it there. */
  open: (Field & { unknown: Unknown; steps: Step[]; rest: Reading; except?: string[] })[];
}

type Comparison = (asked: string, known: string) => boolean;

/** Follows cycles, so a field is found at any depth of a recursive schema. */
export function search(parts: readonly PartOutlines[], readings: readonly Reading[], compare?: Comparison): Found {
  const found: Found = { named: [], open: [] };
  for (const reading of readings) {
    const meant = parts.filter(({ part }) => reading.parts?.includes(part) ?? true);
    for (const part of reading.isAnchored ? meant : joined(meant)) walk(part, reading, found, compare);
  }
  return found;
}

/** A name at any depth takes a walk through all schemas, and the operations of a document share those. */
function joined(parts: PartOutlines[]): PartOutlines[] {
  return [...groupBy(parts, ({ part }) => part)].map(([part, all]) => ({ part, outlines: outlinesOf(all, part) }));
}

function walk({ part, outlines }: PartOutlines, reading: Reading, found: Found, compare?: Comparison): void {
  const { steps, isAnchored } = reading;
  const isSame: Comparison = compare ?? ((a, b) => a === b || (part.endsWith('header') && a.toLowerCase() === b));
  const queue: { outline: Outline; index: number; at: Step[] }[] = [];
  const seen = steps.map(() => new Set<Outline>());
  const visit = (outline: Outline, index: number, at: Step[], member?: Member): void => {
    if (index === steps.length) {
      const isThere = at.length > 0 || outline.members.length > 0 || outline.unknown !== undefined;
      if (isThere) found.named.push({ part, path: formatField(part, at), steps: at, member });
    } else if (!seen[index]?.has(outline)) {
      seen[index]?.add(outline);
      queue.push({ outline, index, at });
    }
  };
  for (const outline of outlines) visit(outline, 0, []);

  for (const { outline, index, at } of queue) {
    const asked = steps[index];
    const leaveOpen = (unknown: Unknown, except?: string[]): void => {
      const rest = { steps: steps.slice(index), isAnchored: isAnchored || index > 0 };
      found.open.push({ part, path: formatField(part, at), unknown, steps: at, rest, except });
    };
    if (outline.unknown !== undefined) leaveOpen(outline.unknown);
    // Lists are optional on both sides, so that `items.price` and `items[*].price` cannot get different answers.
    if (asked === ANY_ITEM) visit(outline, index + 1, at);
    for (const member of outline.members) {
      const { step, outline: inner } = member;
      const mayGoOn = (step === ANY_ITEM || (index === 0 && !isAnchored)) && !seen[index]?.has(inner);
      if (mayGoOn) visit(inner, index, [...at, step]);
      if (typeof asked !== 'string') {
        if (asked === ANY_KEY || typeof step !== 'string' || /^\d+$/.test(step)) visit(inner, index + 1, [...at, step]);
      } else if (step === ANY_KEY) {
        if (member.except?.includes(asked)) continue;
        leaveOpen(UNKNOWN.anyKey, member.except);
        if (index + 1 < steps.length) visit(inner, index + 1, [...at, step]);
      } else if (typeof step === 'string' ? isSame(asked, step) : /^\d+$/.test(asked) && index > 0) {
        visit(inner, index + 1, [...at, step], member);
      }
    }
  }
}

/** Another case, other separators, one slip of the fingers, or one part of a name such as `filter[status]`. */
export function isNearMiss(asked: string, known: string): boolean {
  const [ours = '', theirs = ''] = [asked, known].map((name) => name.toLowerCase().replace(/[\s_-]/g, ''));
  if (ours === theirs || theirs.split(/[.[\]]/).includes(ours)) return true;
  if (Math.max(ours.length, theirs.length) < 4) return false;
  const letters = (name: string): string => name.split('').sort().join('');
  const slips = distance(ours, theirs);
  return slips === 1 || (slips === 2 && letters(ours) === letters(theirs));
}
