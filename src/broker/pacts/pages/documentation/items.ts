import { cut } from '../../../../core/match/mismatch';
import type { Secrets } from '../../../../core/pact/secrets';
import type { Json } from '../../../../support/json';
import { isSecretName } from '../../../../support/secret-names';
import { EXACT } from './rule-words';

/**
 * One value of an example, with what is required of it. Items are whole: a pact's page cuts them into lines,
 * and the page of changes compares them. Their credentials are hidden, except in `example`.
 */
export interface Item {
  /** What it is known by in another version. The items of one list share theirs. */
  key: string;
  /** Such as `$.items[0].price`. */
  place: string;
  /** Equal for values that mean the same. It is compared, and never shown. */
  example: Json;
  name?: string;
  /** If it has members, what opens them. */
  value: string;
  /** What is required of it. */
  note?: string;
  /** The consumer's schema reads it, and the example does not show it. */
  isAbsent?: boolean;
  members?: { kind: 'object' | 'list' | 'element'; list: () => Item[]; close: string };
  /** Stands in for an item that is too large for a page. */
  summary?: string;
}

export interface Line extends Pick<Item, 'name' | 'value' | 'note' | 'isAbsent'> {
  depth: number;
  /** What follows the value and is no part of it. */
  comma?: boolean;
}

const MAX_LINES = 200;
export const MAX_VALUE = 2000;

export function linesOf(items: Item[]): Line[] {
  const lines: Line[] = [];
  const writeAll = (all: Item[], depth: number, hasCommas: boolean): void => {
    const last = all.findLastIndex(({ isAbsent }) => !isAbsent);
    for (const [index, item] of all.entries()) {
      if (lines.length >= MAX_LINES) return void lines.push({ depth, value: `… and ${all.length - index} more` });
      write(item, depth, hasCommas && index < last);
    }
  };
  const write = ({ name, value, note, isAbsent, members, summary }: Item, depth: number, comma: boolean): void => {
    if (summary !== undefined) return void lines.push({ depth, value: summary, note: 'too large to show here' });
    const start = { depth, name, value: cut(value, MAX_VALUE), note: note && cut(note, MAX_VALUE), isAbsent };
    const inner = members?.list() ?? [];
    if (members === undefined || inner.length === 0)
      return void lines.push({ ...start, value: start.value + (members?.close ?? ''), comma });
    lines.push(start);
    writeAll(inner, depth + 1, members.kind !== 'element');
    lines.push({ depth, value: members.close, comma });
  };
  writeAll(items, 0, false);
  return lines;
}

/** A rule may spell out the credential that it is about. */
export function noteFor(name: string, words: string | undefined, secrets: Secrets): string | undefined {
  if (words === undefined || words === EXACT) return words;
  return secrets.hideIn(isSecretName(name) ? words.replace(/".*"/s, '(hidden)') : words);
}
