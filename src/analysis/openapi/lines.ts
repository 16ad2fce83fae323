import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import { LineCounter } from 'yaml';
import type { Offsets } from '../../support/files/yaml';
import { isObject, own, type Json } from '../../support/json';
import type { Key } from './place';

type Finder = (path: readonly Key[]) => number;

/**
 * Finds the line of a path, or of the nearest one around it. Reading YAML has left its offsets. JSON is parsed again on
 * the first call, and only then.
 */
export function lineFinder(written: string, value: Json, offsets: Offsets): Finder {
  let find: Finder | undefined;
  return (path) => (find ??= index(written.replace(/\r\n?/g, '\n'), value, offsets))(path);
}

function index(text: string, value: Json, offsets: Offsets): Finder {
  const lines = new LineCounter();
  lines.addNewLine(0);
  for (const { index: end } of text.matchAll(/\n/g)) lines.addNewLine(end + 1);
  const offsetOf = offsets.has(value as object) ? yamlOffsets(value, offsets) : jsonOffsets(text);
  return (path) => lines.linePos(offsetOf(path)).line;
}

function jsonOffsets(text: string): Finder {
  const root = parseTree(text);
  return (path) => {
    let node = root;
    for (const key of path) {
      const member = node && findNodeAtLocation(node, [key]);
      if (member === undefined) break;
      node = member;
    }
    return (node?.parent?.type === 'property' ? node.parent : node)?.offset ?? 0;
  };
}

function yamlOffsets(root: Json, offsets: Offsets): Finder {
  return (path) => {
    let value: Json | undefined = root;
    let offset = 0;
    for (const key of path) {
      if (!isObject(value) && !Array.isArray(value)) break;
      offset = offsets.get(value)?.get(String(key)) ?? offset;
      value = Array.isArray(value) ? value[Number(key)] : own(value, String(key));
    }
    return offset;
  };
}
