import type { Alias, Document, ParsedNode, Scalar, YAMLError, YAMLMap, YAMLSeq } from 'yaml';
import { isAlias, isMap, isScalar, isSeq, parseAllDocuments } from 'yaml';
import type { ErrorCode } from '../error-codes';
import { ExactNumber, isObject, type Json, type JsonObject } from '../json';

const MAX_NESTING = 100;
/** In characters, for the text and again for what its aliases add. */
const MAX_SIZE = 16 * 2 ** 20;
const SIZE_OF_A_VALUE = 16;
/** Text copied from a web page has these for spaces, and YAML takes them for letters. */
const NO_BREAK_SPACE = '\u00a0';

export class InvalidYaml extends Error {
  constructor(
    message: string,
    readonly offset: number,
    readonly code: ErrorCode = 'invalid-yaml',
  ) {
    super(message);
  }
}

/** For each object and list that was read, where its members start in the text. */
export type Offsets = WeakMap<object, Map<string, number>>;

export interface YamlOptions {
  /** In characters. */
  maxSize?: number;
  /** Filled while reading, for a text that is too large to parse a second time. */
  offsets?: Offsets;
}

/** One YAML 1.2 document as JSON. What JSON cannot hold, or YAML's versions disagree on as a number, is refused. */
export function parseYaml(text: string, { maxSize = MAX_SIZE, offsets }: YamlOptions = {}): Json {
  if (text.length > maxSize) throw tooLarge('the file is larger than', 0, maxSize);
  const documents = documentsOf(text);
  const [error] = documents.flatMap(({ errors, warnings }) => [...errors, ...warnings]);
  if (error !== undefined) throw explain(error, text);
  const [first, second] = documents.filter(hasContent);
  if (first === undefined) throw new InvalidYaml('the file is empty', 0);
  if (second !== undefined) {
    throw new InvalidYaml('a second YAML document starts here. Use one list, or a file for each', second.range[0]);
  }
  if (first.directives.yaml.version !== '1.2') {
    throw new InvalidYaml('only YAML 1.2 is read, in which yes, no, on and off are text. Remove the %YAML line', 0);
  }
  return new Converter(offsets).convert(first.contents, 0);
}

/** A path below an alias or a merge key gets the offset of the nearest key that is written out. */
export function offsetInYaml(text: string, path: readonly (string | number)[]): number {
  let node = documentsOf(text).find(hasContent)?.contents;
  let offset = node?.range[0] ?? 0;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    node = isSeq(node) && typeof step === 'number' ? node.items[step] : pair?.value;
    offset = (pair?.key ?? node)?.range[0] ?? offset;
  }
  return offset;
}

function documentsOf(text: string): Document.Parsed[] {
  // The library's own search for repeated keys and for anchors is quadratic, so the converter does both.
  const options = { stringKeys: true, uniqueKeys: false, resolveKnownTags: false, prettyErrors: false };
  return parseAllDocuments(text, options);
}

function hasContent({ contents }: Document.Parsed): boolean {
  return contents !== null && contents.range[1] > contents.range[0];
}

/** The library's words are kept only where they quote no more than a character, as the text may hold secrets. */
function explain({ code, message, pos: [offset] }: YAMLError, text: string): InvalidYaml {
  if (code === 'RESOURCE_EXHAUSTION') return tooDeep(offset);
  const [line = ''] = text.slice(text.lastIndexOf('\n', offset) + 1).split('\n', 1);
  if (line.includes(NO_BREAK_SPACE)) return noBreakSpace(offset);
  const causes: Partial<Record<typeof code, string>> = {
    TAB_AS_INDENT: 'a tab indents this line. YAML takes only spaces',
    TAG_RESOLVE_FAILED: 'JSON has nothing for this tag. Remove it, or quote a text that starts with "!"',
    NON_STRING_KEY: 'a key must be text. Quote one that starts with "[", "{" or "*"',
    BAD_DQ_ESCAPE: 'a backslash in double quotes starts an escape. Put a pattern in single quotes',
    BLOCK_AS_IMPLICIT_KEY: 'this is not valid YAML. Check the indentation, and quote a text that holds ": "',
    UNEXPECTED_TOKEN: 'this is not valid YAML. Check the indentation, and quote a text that holds brackets',
  };
  return new InvalidYaml(causes[code] ?? `this is not valid YAML: ${message.replace(/: .*/s, '')}`, offset);
}

function noBreakSpace(offset: number): InvalidYaml {
  return new InvalidYaml('this line has a no-break space (U+00A0). Type a plain space in its place', offset);
}

function tooDeep(offset: number): InvalidYaml {
  return new InvalidYaml(`this is nested more than ${MAX_NESTING} levels deep`, offset, 'too-deep');
}

function tooLarge(what: string, offset: number, limit = MAX_SIZE): InvalidYaml {
  return new InvalidYaml(`${what} the limit of ${limit / 2 ** 20} MB for YAML`, offset, 'too-large');
}

class Converter {
  private readonly anchors = new Map<string, ParsedNode>();
  private readonly targets = new Map<Alias, ParsedNode | undefined>();
  private readonly open = new Set<ParsedNode>();
  private outermostAlias: Alias.Parsed | undefined;
  private addedByAliases = 0;

  constructor(private readonly offsets?: Offsets) {}

  convert(node: ParsedNode | null, depth: number): Json {
    if (node === null) return null;
    if (isAlias(node)) return this.expand(node, depth);
    this.enter(node);
    if (isScalar(node)) return scalarOf(node);
    if (depth >= MAX_NESTING) throw tooDeep(node.range[0]);
    this.open.add(node);
    const value = isSeq(node) ? node.items.map((item) => this.convert(item, depth + 1)) : this.objectOf(node, depth);
    this.open.delete(node);
    this.offsets?.set(value, offsetsOfMembers(node));
    return value;
  }

  private enter(node: Exclude<ParsedNode, Alias>): void {
    if (this.outermostAlias !== undefined) {
      this.addedByAliases += SIZE_OF_A_VALUE + (isScalar(node) ? node.source.length : 0);
      if (this.addedByAliases > MAX_SIZE) throw tooLarge('the aliases add more than', this.outermostAlias.range[0]);
    } else if (node.anchor !== undefined) this.anchors.set(node.anchor, node);
  }

  private expand(alias: Alias.Parsed, depth: number): Json {
    // A name may be given again further down, so an alias keeps what it meant where it was written.
    if (!this.targets.has(alias)) this.targets.set(alias, this.anchors.get(alias.source));
    const target = this.targets.get(alias);
    const [offset] = alias.range;
    if (target === undefined)
      throw new InvalidYaml('this alias has no anchor above it. Quote a text that starts with "*"', offset);
    if (this.open.has(target)) throw new InvalidYaml('this alias is inside the value that it stands for', offset);
    const outer = this.outermostAlias;
    this.outermostAlias ??= alias;
    const value = this.convert(target, depth);
    this.outermostAlias = outer;
    return value;
  }

  private objectOf({ items }: YAMLMap.Parsed, depth: number): JsonObject {
    const members = new Map<string, Json>();
    let merged: JsonObject[] | undefined;
    for (const { key, value } of items) {
      const name = this.convert(key, depth) as string;
      const isMerge = name === '<<' && isScalar(key) && key.type === 'PLAIN';
      if (isMerge ? merged : members.has(name)) {
        throw new InvalidYaml(`the key ${JSON.stringify(name)} is there twice`, key.range[0]);
      }
      const member = this.convert(value, depth + 1);
      if (isMerge) merged = mergeSources(member, key.range[0]);
      else members.set(name, member);
    }
    for (const [name, member] of (merged ?? []).flatMap((source) => Object.entries(source))) {
      if (!members.has(name)) members.set(name, member);
    }
    return Object.fromEntries(members);
  }
}

function offsetsOfMembers(node: YAMLMap.Parsed | YAMLSeq.Parsed): Map<string, number> {
  return new Map(
    isSeq(node)
      ? node.items.map((item, index) => [String(index), item.range[0]])
      : node.items.map(({ key }) => [isScalar(key) ? String(key.value) : '', key.range[0]]),
  );
}

function mergeSources(value: Json, offset: number): JsonObject[] {
  const sources = Array.isArray(value) ? value : [value];
  if (sources.every((source) => isObject(source))) return sources;
  throw new InvalidYaml('"<<" merges an object or a list of objects, and nothing else', offset);
}

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/;

function scalarOf({ value, source, range, type }: Scalar.Parsed): Json {
  if (type === 'PLAIN' && source.startsWith(NO_BREAK_SPACE)) throw noBreakSpace(range[0]);
  if (typeof value !== 'number') return (value ?? null) as Json;
  const text = source.replace(/^(-?)\.(?=\d)/, '$10.').replace(/\.$/, '.0');
  if (JSON_NUMBER.test(text)) return String(value) === text ? value : new ExactNumber(text);
  throw new InvalidYaml(
    'YAML reads a value here as a number that JSON spells otherwise or not at all, such as 012, +1, 0x1F or .inf. ' +
      'Quote it if it is text, or write the number in plain digits',
    range[0],
  );
}
