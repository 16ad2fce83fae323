import { statSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { codedError, HandfastError, messageOf } from '../../support/errors';
import { parseDocument } from '../../support/files/read-document';
import { readTextFile } from '../../support/files/read-files';
import type { Offsets } from '../../support/files/yaml';
import { isObject } from '../../support/json';
import { MAX_DOCUMENT_BYTES, tooLargeDocument } from './limits';
import { lineFinder } from './lines';
import type { SourceFile } from './place';

const MAX_FILES = 5000;
/** What a relative `$self` is relative to, in a document that came as text. */
const NOWHERE = 'handfast://document/';

export function isRemote({ protocol }: URL): boolean {
  return protocol === 'http:' || protocol === 'https:';
}

/** Without the parts that may hold a credential. */
export function shownUrl({ origin, pathname }: URL): string {
  return origin + pathname;
}

/** The files of one document. A local file is read when a reference first leads to it. */
export class Sources {
  readonly root: SourceFile;
  private readonly files = new Map<string, SourceFile | HandfastError>();
  private size = 0;

  constructor(
    readonly text: string,
    name: string,
    url?: URL,
  ) {
    this.root = this.parse(text, name, url);
    if (url !== undefined) this.files.set(url.href, this.root);
  }

  /** The file that the part of a reference before its `#` names. */
  open(address: string, from: SourceFile): SourceFile {
    if (address === '') return from;
    const named = this.namedBySelf(address, from);
    if (named !== undefined) return named;
    if (from.url === undefined) throw codedError('external-ref', 'this document came without other files');
    if (!URL.canParse(address, from.url.href)) throw codedError('dangling-ref', 'it is not an address');
    const url = new URL(address, from.url);
    if (!isRemote(url) && (url.protocol !== 'file:' || url.host !== '' || isRemote(from.url))) {
      throw codedError('external-ref', 'only local files may name local files, and other addresses are http(s)');
    }
    if (!this.has(url)) {
      if (isRemote(url)) throw codedError('remote-ref', 'it is remote. Fetch it with --allow-remote-refs');
      this.add(url, () => readLocal(this.nameOf(url)));
    }
    const file = this.files.get(url.href) as SourceFile | HandfastError;
    if (file instanceof HandfastError) throw file;
    return file;
  }

  /** In OpenAPI 3.2 a document may give its own address in `$self`, and references may call it by that. */
  namedBySelf(address: string, from: SourceFile): SourceFile | undefined {
    const base = selfOf(from) ?? from.url?.href ?? NOWHERE;
    if (!URL.canParse(address, base)) return undefined;
    const { href } = new URL(address, base);
    return [from, this.root].find((file) => selfOf(file) === href);
  }

  has(url: URL): boolean {
    return this.files.has(url.href);
  }

  /** An error in the file is kept for the moment when something needs the file. */
  add(url: URL, read: () => string): void {
    if (this.files.size >= MAX_FILES) {
      throw codedError('too-large', `${this.root.name} has more than the limit of ${MAX_FILES} files.`);
    }
    try {
      this.files.set(url.href, this.parse(read(), this.nameOf(url), url));
    } catch (error) {
      const isOurs = error instanceof HandfastError;
      this.files.set(url.href, isOurs ? error : codedError('unreadable-file', messageOf(error)));
    }
  }

  private nameOf(url: URL): string {
    if (isRemote(url)) return shownUrl(url);
    return isAbsolute(this.root.name) ? fileURLToPath(url) : relative('', fileURLToPath(url));
  }

  private parse(text: string, name: string, url: URL | undefined): SourceFile {
    this.size += Buffer.byteLength(text);
    if (this.size > MAX_DOCUMENT_BYTES) throw tooLargeDocument(`With ${name}, the document`);
    const offsets: Offsets = new WeakMap();
    const { value } = parseDocument(text, name, { maxSize: MAX_DOCUMENT_BYTES, offsets });
    return { name, url, value, lineOf: lineFinder(text, value, offsets) };
  }
}

function selfOf({ value, url }: SourceFile): string | undefined {
  const [self, base] = [isObject(value) ? value.$self : undefined, url?.href ?? NOWHERE];
  return typeof self === 'string' && URL.canParse(self, base) ? new URL(self, base).href : undefined;
}

function readLocal(file: string): string {
  // Reading a pipe or a device might never end.
  if (statSync(file, { throwIfNoEntry: false })?.isFile() === false) {
    throw codedError('unreadable-file', `${file} is not a file.`);
  }
  return readTextFile(file);
}
