import { LineCounter } from 'yaml';
import type { Offsets } from '../../support/files/yaml';
import type { Json } from '../../support/json';
import type { Key } from './place';
import { memberOf } from './values';

/** A bracket or a comma with the text that follows it, which in an object is a key; or any other text. */
const JSON_TOKEN = /([{[,]\s*)("[^"\\]*(?:\\.[^"\\]*)*")?|[}\]]|"[^"\\]*(?:\\.[^"\\]*)*"/g;

/**
 * Finds the line of a path, or of the nearest one around it. Reading YAML has left its offsets. JSON is gone through
 * again on the first call, and only then.
 */
export function lineFinder(written: string, root: Json, offsets: Offsets): (path: readonly Key[]) => number {
  const lines = new LineCounter();
  return (path) => {
    if (lines.lineStarts.length === 0) {
      const text = written.replace(/\r\n?/g, '\n');
      lines.addNewLine(0);
      for (const { index } of text.matchAll(/\n/g)) lines.addNewLine(index + 1);
      if (!offsets.has(root as object)) addJsonOffsets(text, root, offsets);
    }
    let [value, offset]: [Json | undefined, number] = [root, 0];
    for (const key of path) {
      offset = offsets.get(value as object)?.get(String(key)) ?? offset;
      value = memberOf(value, key);
    }
    return lines.linePos(offset).line;
  };
}

function addJsonOffsets(text: string, root: Json, offsets: Offsets): void {
  const open: { value: Json | undefined; isList: boolean; members: Map<string, number>; key: string }[] = [];
  for (const { 0: token, 1: start, 2: name = '""', index } of text.matchAll(JSON_TOKEN)) {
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
    inner.key = inner.isList ? String(inner.members.size) : (JSON.parse(name) as string);
    inner.members.set(inner.key, index + start.length);
  }
}
