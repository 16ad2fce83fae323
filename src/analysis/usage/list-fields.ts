import { ANY_ITEM, ANY_KEY } from '../../support/json-path';
import { groupBy } from '../../support/lists';
import { formatField, type Member, type Outline, type Step } from './outlines/outline';
import type { Part } from './report';

export interface ListedField {
  path: string;
  optional: boolean;
  remark?: string;
}

/** Schemas that refer to each other have more paths than anyone could read. A question has no such limit. */
export const MAX_LISTED = 2000;

/** Level by level, so that the limit cuts off the deepest. A list's items get a line only if there is more to say. */
export function listFields(part: Part, roots: readonly Outline[]): ListedField[] {
  const fields: ListedField[] = [];
  const queue = [{ at: [] as Step[], outlines: roots, optional: false, above: new Map<Outline, string>() }];
  for (const { at, outlines, optional, above } of queue) {
    const path = formatField(part, at);
    const members = outlines.flatMap((outline) => outline.members).filter(({ isAlias }) => !isAlias);
    const origins = members.map((member) => above.get(member.outline));
    const repeated = origins.includes(undefined) ? undefined : origins[0];
    const isCut = members.length > 0 && at.length > 0 && queue.length > MAX_LISTED;
    const unknown = outlines.find((outline) => outline.unknown !== undefined)?.unknown?.reason;
    const remark =
      repeated === undefined ? (isCut ? 'has more fields than are listed' : unknown) : `repeats ${repeated}`;
    if (remark !== undefined) fields.push({ path, optional, remark });
    else if (at.length > 0 && at.at(-1) !== ANY_ITEM) fields.push({ path, optional });
    if (repeated !== undefined || isCut) continue;

    const passed = new Map([...members.map((member) => [member.outline, path] as const), ...above]);
    for (const [step, group] of byStep(members, outlines)) {
      const said = group.flatMap((member) => member.optional ?? []);
      queue.push({
        at: [...at, step],
        outlines: [...new Set(group.map(({ outline }) => outline))],
        optional: said.length > 0 && !said.includes(false),
        above: passed,
      });
    }
  }
  return fields;
}

/** The keys that an example gives a record go under `*`. */
function byStep(members: Member[], outlines: readonly Outline[]): Map<Step, Member[]> {
  if (!outlines.some(({ isRecord }) => isRecord)) return groupBy(members, ({ step }) => step);
  const inSchema = new Set(members.filter(({ optional }) => optional !== undefined).map(({ step }) => step));
  return groupBy(members, ({ step }) => (typeof step === 'string' && !inSchema.has(step) ? ANY_KEY : step));
}
