import type { Offsets } from '../../support/files/yaml';
import type { Json } from '../../support/json';
import type { Key } from './place';
import { memberOf } from './values';

/** A bracket or a comma with the text that follows it, which in an object is a key; or any other text. */
const JSON_TOKEN = /([{[,]\s*)("[^"]*")?|[}\]]|"[^"]*"/g;

/**
 * Finds the line of a path, or of the nearest one around it. Reading YAML has left its offsets. JSON is gone through
 * again on the first call, and only then.
 */
export function lineFinder(written: string, root: Json, offsets: Offsets): (path: readonly Key[]) => number {
  const lineStarts: number[] = [];
  return (path) => {
    if (lineStarts.length === 0) {
      const text = written.replace(/\r\n?/g, '\n');
      lineStarts.push(0);
      for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) lineStarts.push(at + 1);
      if (!offsets.has(root as object)) addJsonOffsets(text, root, offsets);
    }
    let [value, offset]: [Json | undefined, number] = [root, 0];
    for (const key of path) {
      offset = offsets.get(value as object)?.get(String(key)) ?? offset;
      value = memberOf(value, key);
    }
    return countUpTo(offset, lineStarts);
  };
}

function countUpTo(limit: number, sorted: readonly number[]): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? 0) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

function addJsonOffsets(text: string, root: Json, offsets: Offsets): void {
  const open: { value: Json | undefined; isList: boolean; members: Map<string, number>; key: string }[] = [];
  const withoutEscapes = text.replace(/\\./g, '__');
  for (const { 0: token, 1: start, 2: name, index } of withoutEscapes.matchAll(JSON_TOKEN)) {
    if (token === '}' || token === ']') open.pop();
    if (start === undefined) continue;
    if (!start.startsWith(',')) {
      const outer = open.at(-1);
      const [value, members] = [outer ? memberOf(outer.value, outer.key) : root, new Map<string, number>()];
      if (typeof value === 'object' && value !== null) offsets.set(value, members);
      open.push({ value, isList: start.startsWith('['), members, key: '' });
    }
    const inner = open.at(-1);
    if (inner === undefined) return;
    const offset = index + start.length;
    const isKey = !inner.isList && name !== undefined;
    inner.key = isKey ? (JSON.parse(text.slice(offset, offset + name.length)) as string) : String(inner.members.size);
    inner.members.set(inner.key, offset);
  }
}
