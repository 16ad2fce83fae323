import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import { isMap, isScalar, isSeq, LineCounter, parseAllDocuments, type Pair, type ParsedNode } from 'yaml';
import type { Key } from './place';

type Finder = (path: readonly Key[]) => number;

/** Finds the line of a path, or of the nearest one around it. The text is parsed on the first call, and only then. */
export function lineFinder(written: string): Finder {
  let find: Finder | undefined;
  return (path) => (find ??= index(written.replace(/\r\n?/g, '\n')))(path);
}

function index(text: string): Finder {
  const lines = new LineCounter();
  lines.addNewLine(0);
  for (const { index: end } of text.matchAll(/\n/g)) lines.addNewLine(end + 1);
  const offsetOf = /^\s*\{\s*"/.test(text) ? jsonOffsets(text) : yamlOffsets(text);
  return (path) => lines.linePos(offsetOf(path)).line;
}

function jsonOffsets(text: string): Finder {
  const root = parseTree(text);
  return (path) => {
    const nodes = path.map((_, length) => root && findNodeAtLocation(root, path.slice(0, length + 1)));
    const node = nodes.findLast((found) => found !== undefined);
    return (node?.parent?.type === 'property' ? node.parent : node)?.offset ?? 0;
  };
}

function yamlOffsets(text: string): Finder {
  const documents = parseAllDocuments(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
  const root = documents.map(({ contents }) => contents).find((contents) => isMap(contents) || isSeq(contents));
  return (path) => {
    let node: ParsedNode | null | undefined = root;
    let offset = 0;
    for (const step of path) {
      const pair: Pair<ParsedNode, ParsedNode | null> | undefined = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && key.value === step)
        : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      offset = (pair?.key ?? node)?.range[0] ?? offset;
    }
    return offset;
  };
}
