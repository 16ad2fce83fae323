import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { codedError, HandfastError, messageOf } from '../../support/errors';
import { isObject } from '../../support/json';
import { NEWEST_SCHEMA } from '../database/migrate';
import type { Value } from './queries/rows';

/**
 * An export is lines of JSON: a header; for each table a heading and then an array for each row; and last a checksum
 * of all that. Later releases must go on reading this format, so any change to it needs a new number.
 */
const FORMAT = 1;
const OPENING = '{"handfastExport":';
const NEWLINE = 0x0a;

export interface Heading {
  table: string;
  columns: string[];
  /** Ids are never reused, not even those of deleted rows. */
  lastId: number;
}

export type Entry = { schema: number } | Heading | { row: Value[]; characters: number };

export function headerOf(schema: number): object {
  return { handfastExport: FORMAT, schema, exportedAt: new Date().toISOString() };
}

export async function* toText(pages: AsyncIterable<object[]>): AsyncGenerator<string> {
  const hash = createHash('sha256');
  for await (const page of pages) {
    const text = page.map((line) => `${JSON.stringify(line)}\n`).join('');
    hash.update(text);
    yield text;
  }
  yield `${JSON.stringify({ sha256: hash.digest('hex') })}\n`;
}

/** The checksum comes last, so the file is known to be whole only once all of it has been read. */
export async function* readExport(file: string): AsyncGenerator<Entry> {
  const hash = createHash('sha256');
  let [number, isWhole] = [0, false];
  let columns: number | undefined;
  for await (const bytes of linesOf(file)) {
    number += 1;
    const line = parse(bytes);
    if (isWhole) throw damaged(file, `line ${number} comes after its end`);
    if (number === 1) {
      yield { schema: schemaOf(line, file) };
    } else if (Array.isArray(line) && line.length === columns && line.every(isValue)) {
      yield { row: line, characters: bytes.length };
    } else if (isHeading(line)) {
      columns = line.columns.length;
      yield { table: line.table, columns: line.columns, lastId: line.lastId };
    } else if (fieldsOf(line).sha256 === undefined) {
      throw damaged(file, `line ${number} cannot be read`);
    } else {
      isWhole = fieldsOf(line).sha256 === hash.copy().digest('hex');
      if (!isWhole) throw damaged(file, 'its checksum does not match');
    }
    hash.update(bytes);
  }
  if (!isWhole) throw damaged(file, 'its end is missing');
}

export function damaged(file: string, cause: string): HandfastError {
  return codedError('damaged-export', `${file} is damaged: ${cause}. Nothing was restored.`);
}

export async function beginsLikeExport(file: string): Promise<boolean> {
  let opening = '';
  for await (const chunk of createReadStream(file, { end: OPENING.length - 1 })) opening += String(chunk);
  return opening === OPENING;
}

async function* linesOf(file: string): AsyncGenerator<Buffer> {
  let pieces: Buffer[] = [];
  try {
    for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
      let start = 0;
      for (let end; (end = chunk.indexOf(NEWLINE, start) + 1) > 0; start = end) {
        yield Buffer.concat([...pieces, chunk.subarray(start, end)]);
        pieces = [];
      }
      if (start < chunk.length) pieces.push(chunk.subarray(start));
    }
  } catch (error) {
    throw unreadable(file, error);
  }
  if (pieces.length > 0) throw damaged(file, 'its end is missing');
}

export function unreadable(file: string, error: unknown): HandfastError {
  return codedError('unreadable-file', `Cannot read ${file}: ${messageOf(error)}`);
}

function parse(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    // The parser's message would quote the line, which may hold a secret.
    return undefined;
  }
}

function schemaOf(header: unknown, file: string): number {
  const { handfastExport: format, schema } = fieldsOf(header);
  const isNewer = isCount(format) && (format > FORMAT || (isCount(schema) && schema > NEWEST_SCHEMA));
  if (isNewer) {
    const message = `${file} was exported by a newer Handfast. Nothing was restored. Upgrade Handfast to restore it.`;
    throw codedError('newer-export', message);
  }
  if (format !== FORMAT || !isCount(schema) || schema === 0) throw damaged(file, 'line 1 cannot be read');
  return schema;
}

function isHeading(line: unknown): line is Heading {
  const { table, columns, lastId } = fieldsOf(line);
  const hasColumns = Array.isArray(columns) && columns.every((column) => typeof column === 'string');
  return typeof table === 'string' && hasColumns && isCount(lastId);
}

function isValue(value: unknown): value is Value {
  return value === null || typeof value === 'string' || typeof value === 'number';
}

function isCount(value: unknown): value is number {
  return typeof value === 'number' && Number.isSafeInteger(value) && value >= 0;
}

function fieldsOf(line: unknown): Record<string, unknown> {
  return isObject(line) ? line : {};
}
