import { statSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { codedError, HandfastError, messageOf } from '../../support/errors';
import { parseDocument } from '../../support/files/read-document';
import { readTextFile } from '../../support/files/read-files';
import { lineFinder } from './lines';
import type { SourceFile } from './place';

const MAX_FILES = 5000;
export const MAX_TOTAL_SIZE = 64 * 2 ** 20;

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

  constructor(text: string, name: string, url?: URL) {
    this.root = this.parse(text, name, url);
    if (url !== undefined) this.files.set(url.href, this.root);
  }

  /** The file that the part of a reference before its `#` names. */
  open(address: string, from: SourceFile): SourceFile {
    if (address === '') return from;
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

  has(url: URL): boolean {
    return this.files.has(url.href);
  }

  /** A fault in the file is kept for the moment when something needs the file. */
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
    this.size += text.length;
    if (this.size > MAX_TOTAL_SIZE) {
      const limit = `${MAX_TOTAL_SIZE / 2 ** 20} MB`;
      throw codedError('too-large', `With ${name}, the document is larger than the limit of ${limit}.`);
    }
    return { name, url, value: parseDocument(text, name).value, lineOf: lineFinder(text) };
  }
}

function readLocal(file: string): string {
  // Reading a pipe or a device might never end.
  if (statSync(file, { throwIfNoEntry: false })?.isFile() === false) {
    throw codedError('unreadable-file', `${file} is not a file.`);
  }
  return readTextFile(file);
}
