import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { DOMParser } from '@xmldom/xmldom';
import type { Json, JsonObject } from '../../../src/support/json';

export interface Payload {
  bytes: Buffer;
  contentType?: string;
}

const TYPES: Record<string, string> = { '.json': 'application/json', '.jpg': 'image/jpeg', '.pdf': 'application/pdf' };

/** Reads the suite's notations for bodies, rules and generators, which may name its files. */
export class Fixtures {
  constructor(private readonly folder: string) {}

  /** `file: NAME`, `JSON: TEXT`, `XML: TEXT`, `EMPTY`, or a text of no stated type. */
  payload(notation: string): Payload {
    const [, kind, rest = ''] = /^(file|JSON|XML): *(.*)$/s.exec(notation) ?? [];
    if (kind === undefined) return { bytes: Buffer.from(notation === 'EMPTY' ? '' : notation) };
    if (kind !== 'file') return { bytes: Buffer.from(rest), contentType: `application/${kind.toLowerCase()}` };
    const bytes = readFileSync(join(this.folder, rest));
    return rest.endsWith('-body.xml') ? unwrap(bytes.toString()) : { bytes, contentType: TYPES[extname(rest)] };
  }

  /** `JSON: TEXT`, or the name of a file. */
  object(notation: string): JsonObject {
    const { bytes } = this.payload(notation.startsWith('JSON:') ? notation : `file: ${notation}`);
    return JSON.parse(bytes.toString()) as JsonObject;
  }
}

/** Such a file holds a body of any type, and says how it is written. */
function unwrap(xml: string): Payload {
  const document = new DOMParser().parseFromString(xml, 'text/xml');
  const [type, contents] = ['contentType', 'contents'].map((name) => document.getElementsByTagName(name)[0]);
  const text = contents?.textContent?.trim() ?? '';
  const lines = contents?.getAttribute('eol') === 'CRLF' ? `${text}\n`.replaceAll('\n', '\r\n') : text;
  return {
    bytes: Buffer.from(lines, contents?.getAttribute('encoding') === 'base64' ? 'base64' : 'utf8'),
    contentType: type?.textContent ?? undefined,
  };
}

/** A value of a message's metadata: `JSON: TEXT`, or a text. */
export function metadataValue(notation: string): Json {
  return notation.startsWith('JSON:') ? (JSON.parse(notation.slice('JSON:'.length)) as Json) : notation;
}
