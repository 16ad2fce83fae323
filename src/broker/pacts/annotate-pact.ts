import { createScanner } from 'jsonc-parser';
import { INTERACTION_LISTS } from '../../core/pact/content-identity';
import { parseJson } from '../../support/json';
import { interactionIdOf } from './pact-document';

/**
 * A stored pact with a broker's own fields, and an `_id` in each interaction, in place of any that it was sent with.
 * The text is edited and not written anew, so numbers, escapes and the order of keys stay as they were.
 */
export function annotatePact(text: string, fields: Record<string, unknown>): string {
  const members = membersOf(text).map((member) => {
    const { key, valueStart } = headOf(member);
    const list = member.slice(valueStart);
    if (!INTERACTION_LISTS.some((name) => name === key) || !list.trimStart().startsWith('[')) return member;
    return `${member.slice(0, valueStart)}[${membersOf(list).map(withId).join(',')}]`;
  });
  return objectOf(members, fields);
}

function withId(interaction: string): string {
  // Of two lists under one key, the first was never checked.
  if (!interaction.trimStart().startsWith('{')) return interaction;
  return objectOf(membersOf(interaction), { _id: interactionIdOf(parseJson(interaction, 'An interaction')) });
}

function objectOf(members: string[], fields: Record<string, unknown>): string {
  const kept = members.filter((member) => !Object.hasOwn(fields, headOf(member).key));
  return `{${[...kept, JSON.stringify(fields).slice(1, -1)].join(',')}}`;
}

/** The texts between the commas of a valid JSON object or list. */
function membersOf(text: string): string[] {
  const scanner = createScanner(text, true);
  const members: string[] = [];
  let [depth, start] = [0, 0];
  do {
    scanner.scan();
    const offset = scanner.getTokenOffset();
    const token = text.charAt(offset);
    if (token === '}' || token === ']') depth -= 1;
    const isEnd = depth === 0 ? start > 0 : depth === 1 && token === ',';
    if (isEnd) members.push(text.slice(start, offset));
    if (isEnd || depth === 0) start = offset + 1;
    if (token === '{' || token === '[') depth += 1;
  } while (depth > 0 && scanner.getPosition() < text.length);
  return members.filter((member) => member.trim() !== '');
}

function headOf(member: string): { key: string; valueStart: number } {
  const scanner = createScanner(member, true);
  scanner.scan();
  return { key: scanner.getTokenValue(), valueStart: member.indexOf(':', scanner.getPosition()) + 1 };
}
