import { findNodeAtLocation, parseTree, visit } from 'jsonc-parser';
import { codedError } from '../errors';
import { parseJson, type Json } from '../json';
import { type ValuePath } from '../json-path';
import { readTextFile } from './read-files';
import type * as Yaml from './yaml';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- its parser is slow to load, and JSON does without it
const yaml = (): typeof Yaml => require('./yaml') as typeof Yaml;

export interface Document {
  source: string;
  value: Json;
  /** The line of a path, or of the nearest one around it that the text has. It parses again, so keep it for errors. */
  lineOf(path: ValuePath): number;
}

/** Reads a JSON or YAML file. Numbers stay as they were written, and a key that is there twice is an error. */
export function readDocument(file: string): Document {
  return parseDocument(readTextFile(file), file);
}

/** The ending of `source` names the language. Without a known one, text that starts like JSON is JSON. */
export function parseDocument(written: string, source: string, options?: Yaml.YamlOptions): Document {
  const text = written.replace(/\r\n?/g, '\n');
  const isJson = /\.json$/i.test(source) || (!/\.ya?ml$/i.test(source) && /^\s*[{[]/.test(text));
  return {
    source,
    value: isJson ? readJson(text, source) : readYaml(text, source, options),
    lineOf: (path) => lineAt(text, (isJson ? offsetInJson : yaml().offsetInYaml)(text, path)),
  };
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

function readYaml(text: string, source: string, options?: Yaml.YamlOptions): Json {
  try {
    return yaml().parseYaml(text, options);
  } catch (error) {
    if (!(error instanceof yaml().InvalidYaml)) throw error;
    throw codedError(error.code, `${source}:${lineAt(text, error.offset)}: ${error.message}.`);
  }
}

function readJson(text: string, source: string): Json {
  const value = parseJson(text, source);
  // A key that is there twice takes its colon with it. Counting them is far quicker than looking for the key.
  if (colonsIn(JSON.stringify(value)) === colonsIn(text) && !/\\u003a/i.test(text)) return value;
  const open: Set<string>[] = [];
  visit(text, {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty(key, offset) {
      const keys = open.at(-1);
      if (keys?.has(key)) {
        const cause = `the key ${JSON.stringify(key)} is there twice`;
        throw codedError('invalid-json', `${source}:${lineAt(text, offset)}: ${cause}.`);
      }
      keys?.add(key);
    },
  });
  return value;
}

function colonsIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf(':'); at !== -1; at = text.indexOf(':', at + 1)) count += 1;
  return count;
}

function offsetInJson(text: string, path: ValuePath): number {
  let node = parseTree(text);
  for (const key of path) {
    const child = node && findNodeAtLocation(node, [key]);
    if (child === undefined) break;
    node = child;
  }
  return (node?.parent?.type === 'property' ? node.parent : node)?.offset ?? 0;
}
