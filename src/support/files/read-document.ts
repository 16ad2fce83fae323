import { findNodeAtLocation, parseTree, visit } from 'jsonc-parser';
import { codedError } from '../errors';
import { parseJson, type Json } from '../json';
import { type ValuePath } from '../json-path';
import { readTextFile } from './read-files';
import { InvalidYaml, offsetInYaml, parseYaml, type YamlOptions } from './yaml';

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
export function parseDocument(written: string, source: string, yaml?: YamlOptions): Document {
  const text = written.replace(/\r\n?/g, '\n');
  const isJson = /\.json$/i.test(source) || (!/\.ya?ml$/i.test(source) && /^\s*[{[]/.test(text));
  return {
    source,
    value: isJson ? readJson(text, source) : readYaml(text, source, yaml),
    lineOf: (path) => lineAt(text, (isJson ? offsetInJson : offsetInYaml)(text, path)),
  };
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

function readYaml(text: string, source: string, options?: YamlOptions): Json {
  try {
    return parseYaml(text, options);
  } catch (error) {
    if (!(error instanceof InvalidYaml)) throw error;
    throw codedError(error.code, `${source}:${lineAt(text, error.offset)}: ${error.message}.`);
  }
}

function readJson(text: string, source: string): Json {
  const value = parseJson(text, source);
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

function offsetInJson(text: string, path: ValuePath): number {
  let node = parseTree(text);
  for (const key of path) {
    const child = node && findNodeAtLocation(node, [key]);
    if (child === undefined) break;
    node = child;
  }
  return (node?.parent?.type === 'property' ? node.parent : node)?.offset ?? 0;
}
